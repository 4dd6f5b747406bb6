// SPDX-License-Identifier: GPL-3.0-or-later
// From a model to gains at any sample index, leaving out what tracks do.
#pragma once

#include "node_source.h"

namespace gr::twdp::engine
{

// One component of one path, between one pair of antennas.
struct gain_id {
    size_t path_index = 0;
    size_t pair = 0;
    simd::component what = simd::component::whole;
};

// The components that add up to a path's gain, once each has had its modulation.
const std::vector<simd::component>& components(const path_process& path);

// Keeps the latest page of each path, and follows changes of the model, which must outlive it.
// Streaming allocates nothing.
class gain_generator
{
public:
    explicit gain_generator(const model& source);

    // The plan in use is the cheapest, unless another has been set since the Doppler last changed.
    const segment_plan& plan();
    const segment_plan& cheapest_plan();
    void set_plan(const segment_plan& plan);

    // The page that holds the `count` samples from `index` on. Only their segments need be valid.
    // All antenna pairs of a path turn their page together, so finish it on every pair first.
    simd::gain_page page(const gain_id& which, uint64_t index, size_t count = 1);

    // The gain at `offset` samples after `index`, which may be a fraction, within one segment.
    sample gain_at(const gain_id& which, uint64_t index, double offset);

    void apply(simd::operation what,
               const gain_id& which,
               uint64_t index,
               size_t count,
               const sample* in,
               sample* out);

private:
    struct cached_page {
        uint64_t first = 0; // sample index
        uint64_t revision = 0;
        aligned_samples coefficients; // for every antenna pair
        uint64_t valid_from = 0;      // samples into the page
        uint64_t valid_to = 0;
    };

    void fill(cached_page& cached, const gain_id& which, uint64_t index, size_t count);

    const model& d_model;
    size_t d_most_batches;
    node_source d_nodes;
    double d_cycles_per_sample = -1; // that the plan is for
    segment_plan d_plan{};
    segment_plan d_cheapest{};
    std::vector<std::vector<cached_page>> d_pages; // by path and component
};

} // namespace gr::twdp::engine
