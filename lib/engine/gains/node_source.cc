// SPDX-License-Identifier: GPL-3.0-or-later
#include "node_source.h"

#include "engine/simd/sum_slow_sinusoids.h"

namespace gr::twdp::engine
{
namespace
{

using simd::component;
using simd::operation;

// out += factor * in. One constant segment is the cheapest way to say it.
void add_scaled_nodes(sample factor, const sample* in, size_t count, sample* out)
{
    constexpr unsigned shift = 9;
    static_assert(size_t{1} << shift == max_batches * nodes_per_batch);
    simd::apply_gains(operation::accumulate, {&factor, 0, shift}, 0, count, in, out);
}

// No term is faster than `cycles_per_sample`.
void sum_at_nodes(const sinusoid* terms,
                  size_t count,
                  double cycles_per_sample,
                  uint64_t first,
                  const segment_plan& plan,
                  sample* nodes)
{
    const double cycles =
        cycles_per_sample * static_cast<double>(uint64_t{plan.nodes_per_page()} << plan.shift);
    if (cycles <= simd::slow_cycles && count > num_rays) {
        simd::sum_slow_sinusoids(terms, count, first, plan.shift, plan.batches, cycles, nodes);
    } else {
        simd::sum_sinusoids(terms, count, first, plan.shift, plan.batches, nodes);
    }
}

} // namespace

size_t node_cost(const model& source)
{
    constexpr size_t filtered_cost = 80;
    size_t cost = 0;
    for (size_t p = 0; p < source.num_paths(); ++p) {
        const path_process& path = source.process(p);
        cost = std::max(cost, path.spectrum ? filtered_cost : path.link_size);
    }
    return cost;
}

node_source::node_source(const model& source, size_t most_batches)
    : d_model(source), d_filtered(source.num_paths()),
      d_nodes(source.num_pairs() * most_batches * nodes_per_batch), d_spare(d_nodes.size())
{
    for (size_t p = 0; p < source.num_paths(); ++p) {
        if (const binned_spectrum* spectrum = source.process(p).spectrum.get()) {
            frame_maker& frames = d_frames.try_emplace(spectrum, *spectrum).first->second;
            for (size_t pair = 0; pair < source.num_pairs(); ++pair) {
                d_filtered[p].emplace_back(frames);
            }
        }
    }
}

// Kronecker model: G = rx_root * W * tx_root^T + rays. Mixing at the nodes costs nothing a sample.
const sample*
node_source::nodes(size_t path_index, component what, uint64_t first, const segment_plan& plan)
{
    const path_process& path = d_model.process(path_index);
    const size_t page_size = plan.nodes_per_page();
    const auto sum = [&](size_t from, size_t count, aligned_samples& pages) {
        for (size_t pair = 0; pair < d_model.num_pairs(); ++pair) {
            sum_at_nodes(path.link(pair) + from, count, d_model.cycles_per_sample(), first, plan,
                         &pages[pair * page_size]);
        }
    };
    if (what == component::ray1 || what == component::ray2) {
        sum(what == component::ray1 ? 0 : 1, 1, d_nodes);
    } else if (path.link(0)[num_rays].amplitude == 0) {
        sum(0, num_rays, d_nodes);
    } else if (what == component::whole && !path.spectrum && d_model.tx_root().empty() &&
               d_model.rx_root().empty()) {
        sum(0, path.link_size, d_nodes);
    } else {
        if (path.spectrum) {
            fill_filtered(path_index, first, plan);
        } else {
            sum(num_rays, path.link_size - num_rays, d_nodes);
        }
        mix(d_model.tx_root(), 1, page_size);
        mix(d_model.rx_root(), d_model.num_tx(), page_size);
        if (what == component::whole && path.link(0)->amplitude > 0) {
            sum(0, num_rays, d_spare);
            for (size_t at = 0; at < d_model.num_pairs() * page_size; at += page_size) {
                add_scaled_nodes(1, &d_spare[at], page_size, &d_nodes[at]);
            }
        }
    }
    return d_nodes.data();
}

void node_source::fill_filtered(size_t path_index, uint64_t first, const segment_plan& plan)
{
    const path_process& path = d_model.process(path_index);
    const size_t page_size = plan.nodes_per_page();
    simd::sum_sinusoids(path.link(0) + num_rays, 1, first, plan.shift, plan.batches,
                        d_spare.data());
    for (size_t pair = 0; pair < d_model.num_pairs(); ++pair) {
        sample* page = &d_nodes[pair * page_size];
        for (size_t node = 0; node < page_size; node += nodes_per_batch) {
            d_filtered[path_index][pair].fill(d_model.link_random(path_index, pair), path.clock,
                                              first + (uint64_t{node} << plan.shift), plan.shift,
                                              page + node);
        }
        simd::apply_gains(operation::multiply, {d_spare.data(), 0, 0}, 0, page_size, page, page);
    }
}

// Multiplies by `root` along the array whose neighboring antennas are `pair_stride` pairs apart.
void node_source::mix(const correlation_matrix& root, size_t pair_stride, size_t page_size)
{
    if (root.empty()) {
        return;
    }
    std::fill_n(d_spare.begin(), d_model.num_pairs() * page_size, sample{});
    for (size_t pair = 0; pair < d_model.num_pairs(); ++pair) {
        const size_t antenna = pair / pair_stride % root.size();
        for (size_t other = 0; other < root.size(); ++other) {
            const size_t source = pair - antenna * pair_stride + other * pair_stride;
            add_scaled_nodes(sample(root[antenna][other]), &d_nodes[source * page_size], page_size,
                             &d_spare[pair * page_size]);
        }
    }
    d_nodes.swap(d_spare);
}

} // namespace gr::twdp::engine
