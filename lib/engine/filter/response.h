// SPDX-License-Identifier: GPL-3.0-or-later
// The frequency response of a set of paths, as a polynomial in time.
//
// Over a segment, bin n of an antenna pair's response is sum_k H[n][k] t^k, with t from -1 to 1.
// The transform is linear, so H[.][k] is the transform of coefficient k of the impulse response.
// The coefficients lie side by side in the lanes, and one transform takes them all.
#pragma once

#include "block_plan.h"
#include "engine/gains/gain_generator.h"
#include "engine/simd/lane_fft.h"

namespace gr::twdp::engine
{

class response
{
public:
    response(const model& channel,
             const delay_design& delays,
             gain_generator& gains,
             size_t largest_size);

    // The samples that one polynomial covers: a segment of the plan, cut at any keyframes.
    struct segment {
        uint64_t first = 0;
        uint64_t length = 0;
        float t_per_sample = 0;
    };

    // Moves to the segment that holds sample `index`. The gains must be on plan.gain_segments.
    const segment& seek(const path_set& paths, const block_plan& plan, uint64_t index);

    // Computes the bins of that segment, unless it has already.
    void update(const path_set& paths, const block_plan& plan);

    // Coefficient `power` of a pair is in lane first_lane() + power of bins().
    const simd::lane_samples* bins(const block_plan& plan, size_t pair) const
    {
        return &d_bins[pair / plan.pairs_per_transform() * plan.fft_size];
    }
    static size_t first_lane(const block_plan& plan, size_t pair)
    {
        return pair % plan.pairs_per_transform() * plan.num_coefficients();
    }

private:
    struct placed_piece {
        uint64_t first = 0;
        track_piece piece{};
    };

    void cut_at_keyframes(size_t path_index, uint64_t index);
    void add_coefficients(size_t path_index, const path_set& paths, const block_plan& plan);
    void add_values(size_t path_index, const path_set& paths, const block_plan& plan);
    size_t blend_taps(double delay, const path_set& paths);
    void add_taps(const float* weights, size_t count, size_t oldest_tap, const block_plan& plan);

    const model& d_model;
    const delay_design& d_delays;
    gain_generator& d_gains;
    uint64_t d_revision = 0; // of the model, to which the segment belongs
    segment d_segment;
    bool d_is_computed = false;
    std::vector<placed_piece> d_pieces;           // of each path's track
    std::vector<simd::lane_samples> d_path_gains; // one path's, for each transform
    std::vector<float> d_weights;                 // of a moving delay
    std::vector<simd::lane_samples> d_bins;
};

} // namespace gr::twdp::engine
