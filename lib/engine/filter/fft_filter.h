// SPDX-License-Identifier: GPL-3.0-or-later
// Many paths at once, in the frequency domain.
//
// Over a segment the frequency response is a polynomial in time (response.h). Over a block, which
// is much shorter, a polynomial with fewer terms will do: H(f, t) = sum_i H_i(f) (t - center)^i.
// The output is then sum_i (t - center)^i y_i(t), where y_i is the input through the fixed filter
// H_i. Each y_i comes by overlap-save, so with no latency, and Horner's rule adds them up.
#pragma once

#include "ports.h"
#include "response.h"

namespace gr::twdp::engine
{

class fft_filter
{
public:
    fft_filter(const model& channel,
               const delay_design& delays,
               gain_generator& gains,
               size_t largest_size);

    // The samples from `index` on that share one polynomial.
    size_t rest_of_segment(const path_set& paths, const block_plan& plan, uint64_t index);

    // Filters one group: from 2 to 8 * plan.max_length samples within a segment. Declines input
    // that is not finite, which a transform would spread over a whole block.
    bool filter(const path_set& paths, const block_plan& plan, const ports& streams, size_t count);

private:
    using term_weights = std::array<simd::lane_values, max_degree + 1>;

    void
    expand(const simd::lane_values& centers, double half_width, size_t num_terms, size_t degree);
    void shift(uint64_t step, const ports& streams, size_t count);

    const model& d_model;
    response d_response;
    std::array<term_weights, max_degree + 1> d_weights{};
    std::vector<simd::lane_samples> d_input_bins;
    std::vector<simd::lane_samples> d_term;
    std::vector<simd::lane_samples> d_sum;
    aligned_samples d_sinusoid; // the first samples of the shared shift's, from phase 0
    uint64_t d_sinusoid_step = 0;
};

} // namespace gr::twdp::engine
