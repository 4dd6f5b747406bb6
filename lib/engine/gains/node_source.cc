// SPDX-License-Identifier: GPL-3.0-or-later
#include "node_source.h"

#include "engine/model/rays.h"
#include "engine/simd/sum_slow_sinusoids.h"
#include "playback.h"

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

} // namespace

// The costs of the other sources are their times for a node over that of one sinusoid, with AVX2.
size_t node_cost(const model& source)
{
    constexpr size_t filtered_cost = 80;
    constexpr size_t playback_cost = 120;
    size_t cost = 0;
    for (size_t p = 0; p < source.num_paths(); ++p) {
        const path& given = source.config().paths[p];
        const path_process& made = source.process(p);
        const size_t rays = given.playback ? playback_cost : made.num_rays;
        const bool is_filtered = made.spectrum && made.scatter_size() > 0;
        cost =
            std::max(cost, rays + (is_filtered ? filtered_cost - two_rays : made.scatter_size()));
    }
    return cost;
}

struct node_source::request {
    size_t path_index;
    const path_process& path;
    uint64_t first;
    const segment_plan& plan;
    node_range wanted;

    size_t size() const { return plan.nodes_per_page(); }
    size_t num_wanted() const { return std::min(wanted.end, size()) - wanted.begin; }
    uint64_t first_wanted() const { return first + (uint64_t{wanted.begin} << plan.shift); }

    // Calls visit(its first node, that node's sample) for each batch with a wanted node.
    template <typename Visit>
    void for_each_batch(Visit visit) const
    {
        for (size_t node = wanted.begin - wanted.begin % nodes_per_batch;
             node < std::min(wanted.end, size()); node += nodes_per_batch) {
            visit(node, first + (uint64_t{node} << plan.shift));
        }
    }
};

node_source::node_source(const model& source, size_t most_batches)
    : d_model(source), d_filtered(source.num_paths()),
      d_nodes(source.num_pairs() * most_batches * nodes_per_batch), d_spare(d_nodes.size())
{
    for (size_t p = 0; p < source.num_paths(); ++p) {
        prepare_filtered(p);
        if (source.config().paths[p].playback) {
            prepare_playback();
        }
    }
}

// G = shadowing (fluctuation rays + mixed scatter). At the nodes, all that costs nothing a sample.
const sample* node_source::nodes(
    size_t path_index, component what, uint64_t first, const segment_plan& plan, node_range wanted)
{
    const path_process& path = d_model.process(path_index);
    const request page{path_index, path, first, plan, wanted};
    const bool has_rays = path.ray_amplitude > 0;
    if (what == component::ray1 || what == component::ray2 || path.scatter_amplitude == 0) {
        fill_rays(page, what, d_nodes);
    } else if (what == component::whole && path.num_rays > 0 && !path.spectrum &&
               d_model.mixers().empty() && !(has_rays && path.fluctuation.is_active())) {
        sum(page, 0, path.link_size, d_nodes);
    } else {
        fill_scatter(page);
        if (what == component::whole && has_rays) {
            fill_rays(page, what, d_spare);
            for (size_t at = 0; at < d_model.num_pairs() * page.size(); at += page.size()) {
                add_scaled_nodes(1, &d_spare[at], page.size(), &d_nodes[at]);
            }
        }
    }
    multiply(page, d_shadowing, path.shadowing, d_nodes);
    return d_nodes.data();
}

// Of `count` of each link's sinusoids.
void node_source::sum(const request& page, size_t from, size_t count, aligned_samples& out) const
{
    const unsigned shift = page.plan.shift;
    const double cycles =
        d_model.cycles_per_sample() * static_cast<double>(uint64_t{page.num_wanted()} << shift);
    const bool is_slow = d_model.config().is_batch && cycles <= simd::slow_cycles;
    for (size_t pair = 0; pair < d_model.num_pairs(); ++pair) {
        const sinusoid* terms = page.path.link(pair) + from;
        sample* nodes = &out[pair * page.size()];
        if (is_slow && count > two_rays) {
            simd::sum_slow_sinusoids(terms, count, page.first_wanted(), shift, page.num_wanted(),
                                     cycles, nodes + page.wanted.begin);
        } else {
            simd::sum_sinusoids(terms, count, page.first, shift, page.plan.batches, nodes,
                                page.wanted);
        }
    }
}

// Given rays or gains all count as ray 1.
void node_source::fill_rays(const request& page, component what, aligned_samples& out)
{
    const path& given = d_model.config().paths[page.path_index];
    if (has_two_rays(given) && what != component::whole) {
        sum(page, what == component::ray1 ? 0 : 1, 1, out);
    } else if (what == component::ray2) {
        sum(page, 0, 0, out);
    } else if (!given.playback) {
        sum(page, 0, page.path.num_rays, out);
    } else {
        const auto scale = static_cast<float>(page.path.ray_amplitude * page.path.given_scale);
        page.for_each_batch([&](size_t node, uint64_t first) {
            const grid_batch batch(page.path.playback_clock, first, page.plan.shift);
            for (size_t pair = 0; pair < d_model.num_pairs(); ++pair) {
                play_back(*given.playback, page.path.ray_reach == narrow_bandwidth,
                          d_model.forward_pair(pair), batch, scale,
                          &out[pair * page.size() + node]);
            }
        });
    }
    multiply(page, d_fluctuation, page.path.fluctuation, out);
}

void node_source::fill_scatter(const request& page)
{
    if (page.path.spectrum && page.path.scatter_size() > 0) {
        fill_filtered(page);
    } else {
        sum(page, page.path.num_rays, page.path.scatter_size(), d_nodes);
    }
    for (const mixer& each : d_model.mixers()) {
        mix(each, page.size());
    }
}

void node_source::fill_filtered(const request& page)
{
    const path_process& path = page.path;
    prepare_filtered(page.path_index);
    simd::sum_sinusoids(path.link(0) + path.num_rays, 1, page.first, page.plan.shift,
                        page.plan.batches, d_spare.data(), page.wanted);
    for (size_t pair = 0; pair < d_model.num_pairs(); ++pair) {
        filtered_scatter& scatter = d_filtered[page.path_index][pair];
        const random_stream random = d_model.link_random(page.path_index, pair);
        sample* nodes = &d_nodes[pair * page.size()];
        sample* wanted = nodes + page.wanted.begin;
        if (!d_model.config().is_batch ||
            !scatter.fill_few(random, {path.clock, page.first_wanted(), page.plan.shift},
                              page.num_wanted(), wanted)) {
            page.for_each_batch([&](size_t node, uint64_t first) {
                scatter.fill(random, {path.clock, first, page.plan.shift}, nodes + node);
            });
        }
        simd::apply_gains(operation::multiply, {&d_spare[page.wanted.begin], 0, 0}, 0,
                          page.num_wanted(), wanted, wanted);
    }
}

// Does nothing unless the path has filtered scatter for the first time.
void node_source::prepare_filtered(size_t path_index)
{
    const path_process& path = d_model.process(path_index);
    if (!path.spectrum || path.scatter_size() == 0 || !d_filtered[path_index].empty()) {
        return;
    }
    frame_maker& frames = d_frames.try_emplace(path.spectrum.get(), *path.spectrum).first->second;
    for (size_t pair = 0; pair < d_model.num_pairs(); ++pair) {
        d_filtered[path_index].emplace_back(frames);
    }
}

void node_source::mix(const mixer& how, size_t page_size)
{
    std::fill_n(d_spare.begin(), d_model.num_pairs() * page_size, sample{});
    for (size_t pair = 0; pair < d_model.num_pairs(); ++pair) {
        const size_t antenna = pair / how.pair_stride % how.root.size();
        for (size_t other = 0; other < how.root.size(); ++other) {
            const size_t source = pair - antenna * how.pair_stride + other * how.pair_stride;
            if (const sample factor(how.root[antenna][other]); factor != sample{}) {
                add_scaled_nodes(factor, &d_nodes[source * page_size], page_size,
                                 &d_spare[pair * page_size]);
            }
        }
    }
    d_nodes.swap(d_spare);
}

// All pairs of antennas share the factor.
void node_source::multiply(const request& page,
                           slow_process& process,
                           const slow_factor& factor,
                           aligned_samples& pages)
{
    if (!factor.is_active()) {
        return;
    }
    page.for_each_batch([&](size_t node, uint64_t first) {
        std::array<sample, nodes_per_batch> factors;
        process.fill(factor, first, page.plan.shift, factors.data());
        for (size_t pair = 0; pair < d_model.num_pairs(); ++pair) {
            sample* nodes = &pages[pair * page.size() + node];
            simd::apply_gains(operation::multiply, {factors.data(), 0, 0}, 0, nodes_per_batch,
                              nodes, nodes);
        }
    });
}

} // namespace gr::twdp::engine
