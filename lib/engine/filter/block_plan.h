// SPDX-License-Identifier: GPL-3.0-or-later
// What each way of applying many paths costs, and the cheapest way to cut a stream into blocks.
// Costs are in CPU cycles a sample, on all antennas together. The choice does not depend on the
// CPU.
#pragma once

#include "engine/gains/segment_plan.h"
#include "engine/simd/lane_fft.h"
#include "path_set.h"

namespace gr::twdp::engine
{

// How the FFT filter cuts a stream: into segments, and those into groups of eight blocks.
struct block_plan {
    segment_plan segments{};      // over each of which the response is one polynomial
    segment_plan gain_segments{}; // the same, or longer ones if tracks move the response faster
    size_t fft_size = 0;
    size_t max_length = 0;        // of a block
    double group_cost = infinity; // for all its samples
    double sample_cost = infinity;

    size_t num_coefficients() const { return segments.rule->degree + 1; }

    // The polynomials of several antenna pairs may fit in the lanes of one transform.
    size_t pairs_per_transform() const { return simd::fft_lanes / num_coefficients(); }
    size_t num_transforms(size_t num_pairs) const
    {
        return (num_pairs + pairs_per_transform() - 1) / pairs_per_transform();
    }
};

// With these paths filtered one by one, and their gains on `segments`.
double direct_cost(const model& channel,
                   const delay_design& delays,
                   const std::vector<size_t>& paths,
                   const segment_plan& segments);

// The largest transform that can be of use, or 0 if the FFT filter can never pay.
size_t largest_fft_size(const model& channel, const delay_design& delays);

// The cheapest plan. Its cost is infinite if none is possible.
block_plan plan_blocks(const model& channel, const filter_load& load, size_t largest_size);

// The terms of a polynomial that follows the response over a block of `length` samples.
size_t terms_needed(const filter_load& load, const block_plan& plan, size_t length);

} // namespace gr::twdp::engine
