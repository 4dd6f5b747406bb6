// SPDX-License-Identifier: GPL-3.0-or-later
// Checking and measuring what takes the place of a path's two rays.
#pragma once

#include <gnuradio/twdp/rays.h>

namespace gr::twdp::engine
{

inline constexpr int64_t max_rays = 4096;             // of one path
inline constexpr int64_t max_sampled_gains = 1 << 28; // of one path, which take 2 GiB

// These two need only the shape, so they can come before a copy is made.
void check_ray_counts(int64_t num_rays, int64_t num_rx, int64_t num_tx);
void check_gain_counts(int64_t length, int64_t num_rx, int64_t num_tx);

void check_rays(const ray_set& rays);
void check_playback(const sampled_gains& playback);

// Over time and antenna pairs.
double mean_power(const ray_set& rays);
double mean_power(const sampled_gains& playback);

// The highest frequency in the interpolated gains, over their rate. Narrow ones are at least 130
// long.
inline constexpr double narrow_bandwidth = 0.25;
double bandwidth(const sampled_gains& playback, double power);

} // namespace gr::twdp::engine
