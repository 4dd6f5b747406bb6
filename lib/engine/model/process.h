// SPDX-License-Identifier: GPL-3.0-or-later
// One path of one realization, in a form that gives its gain at any sample index.
#pragma once

#include "fluctuation.h"
#include "sinusoid.h"
#include "spectrum.h"
#include "timeline.h"

#include <vector>

namespace gr::twdp::engine
{

// The rays of a path that was given no others.
inline constexpr size_t two_rays = 2;

// A link is one path between one pair of antennas, with pair = output * inputs + input. Its gain
// is the path's amplitude times
//
//   z(t) = shadowing(t) (fluctuation(t) sqrt(1 - pd) r(t) + sqrt(pd) s(t)),   pd = 1 / (1 + K).
//
// The rays r(t) and the scatter s(t) have unit power. r(t) is a sum of sinusoids, in the paper
//
//   (e^{j(phi1 + w1 t)} + gamma e^{j(phi2 + w2 t)}) / sqrt(1 + gamma^2),
//
// or else gains that are played back. s(t) is sqrt(1 / N) sum_n e^{j(2 pi fD t cos(beta_n) +
// phi_n)}, or else a Gaussian process times one sinusoid at the center of its spectrum.
struct path_process {
    double amplitude = 0;
    double ray_amplitude = 0;     // sqrt(1 - pd)
    double scatter_amplitude = 0; // sqrt(pd)

    size_t num_rays = two_rays;
    size_t link_size = 0;
    std::vector<sinusoid> sinusoids; // link_size for each pair, the rays first

    // Of given rays or gains. Their size is taken out of r(t), and goes into the amplitude.
    double given_power = 1;
    double given_scale = 1;
    double ray_reach = 1; // the largest shift over max_doppler, or a playback's over its rate
    std::shared_ptr<const std::vector<sinusoid>> given_rays; // num_rays for each pair, at rest
    grid_clock playback_clock;

    std::shared_ptr<const binned_spectrum> spectrum; // of filtered scatter only
    grid_clock clock;

    slow_factor fluctuation;
    slow_factor shadowing;

    std::shared_ptr<const timeline> motion;
    // K or gamma follow the track, so the sinusoids leave out what they do to the amplitudes.
    bool has_moving_balance = false;

    // Grows whenever z(t) may have changed.
    uint64_t revision = 0;

    const sinusoid* link(size_t pair) const { return sinusoids.data() + pair * link_size; }
    sinusoid* link(size_t pair) { return sinusoids.data() + pair * link_size; }
    size_t scatter_size() const { return link_size - num_rays; }
};

} // namespace gr::twdp::engine
