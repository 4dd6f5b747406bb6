// SPDX-License-Identifier: GPL-3.0-or-later
// What each way of applying many paths costs, in CPU cycles as measured with AVX2.
#pragma once

#include "engine/gains/segment_plan.h"
#include "engine/model/model.h"
#include "fractional_delay.h"

namespace gr::twdp::engine
{

// How the FFT filter cuts a stream into groups of eight blocks.
struct block_plan {
    segment_plan segments{};
    size_t fft_size = 0;
    size_t max_length = 0; // of a block
    double group_cost = infinity;
    double sample_cost = infinity;
};

// A sample, on all antennas, with the still paths filtered one by one.
double direct_cost(const model& channel, const delay_design& delays, const segment_plan& segments);

// The largest transform that can be of use, or 0 if the FFT filter can never pay.
size_t largest_fft_size(const model& channel, const delay_design& delays);

// The cheapest plan at the present Doppler and delays.
block_plan plan_blocks(const model& channel, const delay_design& delays, size_t largest_size);

// The terms of a polynomial that follows the channel over a block of `length` samples.
size_t terms_needed(const model& channel, const segment_plan& segments, size_t length);

// The antenna pairs whose polynomials fit in the lanes of one transform.
size_t pairs_per_transform(const segment_plan& segments);

} // namespace gr::twdp::engine
