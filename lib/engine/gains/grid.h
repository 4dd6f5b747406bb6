// SPDX-License-Identifier: GPL-3.0-or-later
// Processes that live on a grid of points, between which the nodes are interpolated.
#pragma once

#include "engine/model/grid_clock.h"
#include "engine/simd/kernels.h"

#include <functional>

namespace gr::twdp::engine
{

// Where a batch of nodes lies on a grid, in the terms of simd::resample.
struct grid_batch {
    // The nodes are 2^shift samples apart, from sample `first` on.
    grid_batch(const grid_clock& clock, uint64_t first, unsigned shift)
    {
        const fixed_point start = clock.at(first);
        const fixed_point spacing = clock.speed * (uint64_t{1} << shift);
        point = start.whole;
        position = start.fraction >> 32;
        step = spacing.whole << 32 | spacing.fraction >> 32;
    }

    // The points that a kernel of so many taps reads, from `point` on.
    size_t span(size_t taps = simd::kernel_taps) const
    {
        return static_cast<size_t>((position + (nodes_per_batch - 1) * step) >> 32) + taps;
    }

    uint64_t point;
    uint64_t position;
    uint64_t step;
};

// From the weight of each tap at each fraction of the way from one point to the next.
simd::grid_kernel make_grid_kernel(const std::function<double(size_t, double)>& weight);

// For processes within a quarter of the grid's rate. Its images lie below -130 dB, and the points
// must make up for its droop, which is given over the frequency in cycles a point.
const simd::grid_kernel& smoothing_kernel();
double smoothing_droop(double frequency);

} // namespace gr::twdp::engine
