// SPDX-License-Identifier: GPL-3.0-or-later
#include "gain_generator.h"

#include <algorithm>

namespace gr::twdp::engine
{
namespace
{

using simd::component;

// Large pages pay at high Doppler, but not where many links would drive them out of the cache.
size_t most_batches(const model& source)
{
    return source.num_paths() * source.num_pairs() <= 8 ? max_batches : 1;
}

} // namespace

const std::vector<component>& components(const path_process& path)
{
    static const std::vector whole = {component::whole};
    static const std::vector apart = {component::ray1, component::ray2, component::scatter};
    return path.has_moving_balance ? apart : whole;
}

gain_generator::gain_generator(const model& source)
    : d_model(source), d_most_batches(most_batches(source)), d_nodes(source, d_most_batches)
{
    const size_t coefficients_per_page = (max_degree + 1) * d_most_batches * nodes_per_batch;
    for (size_t p = 0; p < source.num_paths(); ++p) {
        d_pages.emplace_back(
            components(source.process(p)).size(),
            cached_page{0, 0, aligned_samples(source.num_pairs() * coefficients_per_page)});
    }
    plan();
}

const segment_plan& gain_generator::plan()
{
    cheapest_plan();
    return d_plan;
}

const segment_plan& gain_generator::cheapest_plan()
{
    if (d_cycles_per_sample != d_model.cycles_per_sample()) {
        d_cycles_per_sample = d_model.cycles_per_sample();
        d_cheapest = choose_plan(d_cycles_per_sample, node_cost(d_model), d_most_batches);
        set_plan(d_cheapest);
    }
    return d_cheapest;
}

void gain_generator::set_plan(const segment_plan& plan)
{
    if (plan != d_plan) {
        d_plan = plan;
        for (std::vector<cached_page>& pages : d_pages) {
            for (cached_page& cached : pages) {
                cached.revision = 0;
            }
        }
    }
}

simd::gain_page gain_generator::page(const gain_id& which, uint64_t index, size_t count)
{
    const path_process& path = d_model.process(which.path_index);
    std::vector<cached_page>& pages = d_pages[which.path_index];
    cached_page& cached = pages[static_cast<size_t>(which.what) % pages.size()];
    const uint64_t offset = index - cached.first;
    if (cached.revision != path.revision || offset < cached.valid_from ||
        offset >= cached.valid_to || count > cached.valid_to - offset) {
        fill(cached, which, index, count);
    }
    const size_t degree = d_plan.rule->degree;
    const size_t stride = d_plan.segments_per_page();
    return {&cached.coefficients[which.pair * (degree + 1) * stride], degree, d_plan.shift, stride,
            static_cast<float>(path.amplitude)};
}

sample gain_generator::gain_at(const gain_id& which, uint64_t index, double offset)
{
    const simd::gain_page found = page(which, index);
    const sample* coefficients = found.coefficients + d_plan.segment_in_page(index);
    const auto length = static_cast<double>(d_plan.segment_length());
    const auto t = static_cast<float>(
        2 * (static_cast<double>(index % d_plan.segment_length()) + offset) / length - 1);
    sample gain;
    for (size_t k = found.degree + 1; k-- > 0;) {
        gain = gain * t + coefficients[k * found.stride];
    }
    return gain * found.scale;
}

void gain_generator::apply(simd::operation what,
                           const gain_id& which,
                           uint64_t index,
                           size_t count,
                           const sample* in,
                           sample* out)
{
    const uint64_t page_length = plan().page_length();
    for (size_t done = 0; done < count;) {
        const auto offset = static_cast<size_t>((index + done) % page_length);
        const size_t part = std::min(count - done, static_cast<size_t>(page_length) - offset);
        simd::apply_gains(what, page(which, index + done, part), offset, part,
                          in == nullptr ? nullptr : in + done, out + done);
        done += part;
    }
}

// A stream that runs on gets whole pages, whose nodes are the cheapest. After a change or a jump,
// the next may come soon, so only the nodes that are asked for are computed. The bits are the same.
void gain_generator::fill(cached_page& cached, const gain_id& which, uint64_t index, size_t count)
{
    const uint64_t revision = d_model.process(which.path_index).revision;
    const bool runs_on =
        cached.revision == revision && index - cached.first < 2 * d_plan.page_length();
    cached.first = index - index % plan().page_length();
    cached.revision = revision;

    const interpolator& rule = *d_plan.rule;
    node_range wanted{0, d_plan.nodes_per_page()};
    if (!runs_on) {
        const size_t last_node = d_plan.segment_in_page(index + count - 1) + rule.stencil - 1;
        wanted = {d_plan.segment_in_page(index) / nodes_per_group * nodes_per_group,
                  (last_node / nodes_per_group + 1) * nodes_per_group};
    }
    const size_t stride = d_plan.segments_per_page();
    const size_t end = std::min(wanted.end + 1 - rule.stencil, stride);
    cached.valid_from = uint64_t{wanted.begin} << d_plan.shift;
    cached.valid_to = uint64_t{end} << d_plan.shift;

    // Before sample 0 this wraps around, as phases do.
    const uint64_t first_node = cached.first - (uint64_t{d_plan.nodes_before()} << d_plan.shift);
    const sample* nodes = d_nodes.nodes(which.path_index, which.what, first_node, d_plan, wanted);
    const size_t num_fitted =
        (end - wanted.begin + max_complex_lanes - 1) / max_complex_lanes * max_complex_lanes;
    for (size_t pair = 0; pair < d_model.num_pairs(); ++pair) {
        simd::fit_segments(rule, nodes + pair * d_plan.nodes_per_page() + wanted.begin, num_fitted,
                           stride,
                           &cached.coefficients[pair * (rule.degree + 1) * stride + wanted.begin]);
    }
}

} // namespace gr::twdp::engine
