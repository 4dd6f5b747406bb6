// SPDX-License-Identifier: GPL-3.0-or-later
// Every parameter of a channel, and what is allowed of them together.
#pragma once

#include "checks.h"

#include <gnuradio/twdp/path.h>

#include <cstddef>

namespace gr::twdp::engine
{

inline constexpr int64_t default_ergodic_sinusoids = 255;
inline constexpr int64_t max_sinusoids = 4096;
inline constexpr int64_t max_antennas = 8;
inline constexpr size_t max_paths = 1024;
inline constexpr int64_t max_keyframes = 1 << 20;
inline constexpr double max_delay_samples = 1 << 24;
inline constexpr double max_spacing = 1e6;
inline constexpr int64_t max_threads = 256;
// Rays and sinusoids, over all paths and antenna pairs. Admits 256 paths at 8 x 8, which take about
// 250 MB.
inline constexpr int64_t max_total_sinusoids = 1 << 22;
// Frames of filtered scatter, over all paths, antenna pairs and threads: 512 MiB.
inline constexpr size_t max_frame_points = 1 << 26;
// Gains returned by one call: 8 GiB.
inline constexpr int64_t max_gains = 1 << 30;

struct antenna_array {
    int64_t size = 1;
    double spacing = 0.5; // wavelengths
    antenna_correlation correlation{};
};

struct settings {
    double samp_rate = 1;
    double max_doppler = 0;
    std::vector<path> paths;
    bool normalize = true;
    antenna_array tx{};
    antenna_array rx{};
    std::string diffuse = "auto";
    int64_t num_sinusoids = 0;
    int64_t seed = 0;
    int64_t start_sample = 0;
    std::optional<double> max_delay{};
    int64_t num_threads = 1;
    double passband = 0.8;
    bool reverse = false;
    // A batch uses each realization briefly. Its first nodes then take shortcuts, which give a
    // stream's gains to 1e-6, but not its very bits.
    bool is_batch = false;
};

inline int64_t num_inputs(const settings& channel)
{
    return channel.reverse ? channel.rx.size : channel.tx.size;
}

inline int64_t num_outputs(const settings& channel)
{
    return channel.reverse ? channel.tx.size : channel.rx.size;
}

inline bool has_two_rays(const path& given) { return !given.rays && !given.playback; }

// A path with two rays always has room for scatter, so that a slider for K never allocates.
inline bool has_scatter(const path& given)
{
    return has_two_rays(given) || given.k_factor < infinity ||
           (given.track && given.track->k_factor);
}

// The index of the first path whose `field` equals that of the path at `index`.
template <typename Field>
size_t first_with(const std::vector<path>& paths, Field path::*field, size_t index)
{
    size_t first = 0;
    while (paths[first].*field != paths[index].*field) {
        ++first;
    }
    return first;
}

settings flat_settings(double samp_rate, double max_doppler, const path& only);

// Checks everything. Resolves num_sinusoids = 0, seed = -1 and num_threads = 0, and
// diffuse = "auto" unless the paths differ in it.
settings validated(settings given);

// Whether a path's scatter is a Gaussian process, and not a sum of sinusoids.
bool is_filtered(const settings& channel, const path& given);

// The longest that the path's delay can get, in seconds.
double longest_delay(const settings& channel, const path& given);

template <typename Value>
bool is_same(const std::shared_ptr<Value>& left, const std::shared_ptr<Value>& right)
{
    return left == right || (left && right && *left == *right);
}

// `reach` is the largest Doppler shift of any ray or scatter over max_doppler.
void check_rates(double samp_rate, double max_doppler, double reach = 1);
// That nothing in the path is too fast for the sample rate.
void check_paces(const path& candidate, double samp_rate);
// For `paths` in place of the channel's own.
void check_total_sinusoids(const settings& channel, const std::vector<path>& paths);
void check_replacement_path(const settings& present, size_t index, const path& candidate);
int64_t resolved_seed(int64_t seed);

} // namespace gr::twdp::engine
