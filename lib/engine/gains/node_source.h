// SPDX-License-Identifier: GPL-3.0-or-later
// From a path's processes to its gains at the nodes.
#pragma once

#include "engine/model/model.h"
#include "engine/simd/kernels.h"
#include "filtered_scatter.h"
#include "slow_process.h"

#include <map>

namespace gr::twdp::engine
{

// Follows changes of the model, which must outlive it. Allocates only when the model does.
class node_source
{
public:
    node_source(const model& source, size_t most_batches);
    node_source(const node_source&) = delete;
    node_source& operator=(const node_source&) = delete;

    // A page of nodes for each antenna pair, from sample `first` on,
    // without the path's amplitude. Valid until the next call.
    const sample* nodes(size_t path_index,
                        simd::component what,
                        uint64_t first,
                        const segment_plan& plan,
                        node_range wanted = {});

private:
    struct request;

    void sum(const request& page, size_t from, size_t count, aligned_samples& out) const;
    void fill_rays(const request& page, simd::component what, aligned_samples& out);
    void fill_scatter(const request& page);
    void fill_filtered(const request& page);
    void prepare_filtered(size_t path_index);
    void mix(const mixer& how, size_t page_size);
    void multiply(const request& page,
                  slow_process& process,
                  const slow_factor& factor,
                  aligned_samples& pages);

    const model& d_model;
    std::map<const binned_spectrum*, frame_maker> d_frames;
    std::vector<std::vector<filtered_scatter>> d_filtered; // by path and pair
    slow_process d_fluctuation = slow_process::for_fluctuation();
    slow_process d_shadowing = slow_process::for_shadowing();
    aligned_samples d_nodes;
    aligned_samples d_spare;
};

// As many sinusoids as cost what the most expensive of the model's nodes do.
size_t node_cost(const model& source);

} // namespace gr::twdp::engine
