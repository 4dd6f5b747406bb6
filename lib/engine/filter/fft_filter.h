// SPDX-License-Identifier: GPL-3.0-or-later
// All still paths at once, in the frequency domain.
//
// Over a segment every gain is a polynomial in time, so the frequency response is one too. Over a
// block, a shorter polynomial will do. The block is filtered through each of its terms (overlap-
// save, so with no latency), and Horner's rule puts the results together.
#pragma once

#include "block_plan.h"
#include "engine/gains/gain_generator.h"
#include "engine/simd/lane_fft.h"
#include "ports.h"

namespace gr::twdp::engine
{

class fft_filter
{
public:
    fft_filter(const model& channel,
               const delay_design& delays,
               gain_generator& gains,
               size_t largest_size);

    // Filters one group: from 2 to 8 * plan.max_length samples within one of the plan's segments,
    // which the gains must be on too. Declines input that is not finite, which a transform would
    // spread over a whole block.
    bool filter(const block_plan& plan, const ports& streams, size_t count);

private:
    using term_weights = std::array<simd::lane_values, max_degree + 1>;

    void update_responses(const block_plan& plan, uint64_t index);
    void
    expand(const simd::lane_values& centers, double half_width, size_t num_terms, size_t degree);

    const model& d_model;
    const delay_design& d_delays;
    gain_generator& d_gains;
    uint64_t d_revision = 0; // of the model, and the segment, to which the responses belong
    uint64_t d_segment = 0;
    std::array<term_weights, max_degree + 1> d_weights{};
    std::vector<simd::lane_samples> d_responses;
    std::vector<simd::lane_samples> d_input_bins;
    std::vector<simd::lane_samples> d_term;
    std::vector<simd::lane_samples> d_sum;
};

} // namespace gr::twdp::engine
