// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_plan.h"

#include "engine/gains/node_source.h"

#include <cmath>

namespace gr::twdp::engine
{
namespace
{

using simd::fft_lanes;

constexpr double tolerance = 1.5e-6;
constexpr size_t usual_call = 32768; // what the block's buffers deliver at high rates
constexpr double tap_cost = 0.27;
constexpr double gain_cost = 1.5;
constexpr double modulation_cost = 2.5;

double real(size_t count) { return static_cast<double>(count); }

size_t divide_up(size_t total, size_t part) { return (total + part - 1) / part; }

// Of eight blocks. Past 256 points they leave the first-level cache.
double fft_cost(size_t size)
{
    return real(size) * std::log2(real(size)) * (size > 256 ? 2.8 : 2.4);
}

double group_cost(const model& channel, const filter_load& load, const block_plan& plan)
{
    const double terms = real(terms_needed(load, plan, plan.max_length));
    const double products = 4 * terms + terms * (2 * real(plan.segments.rule->degree) + 1 - terms);
    const double size = real(plan.fft_size);
    return 600 + real(channel.num_tx()) * (fft_cost(plan.fft_size) + 6 * size) +
           real(channel.num_pairs()) * products * size * 1.2 +
           real(channel.num_rx()) * terms * (fft_cost(plan.fft_size) + 6 * real(plan.max_length));
}

double response_cost(const model& channel, const filter_load& load, const block_plan& plan)
{
    const double paths = real(load.num_paths);
    const double points = load.has_tracks ? real(plan.num_coefficients()) : 0;
    return real(plan.num_transforms(channel.num_pairs())) *
               (fft_cost(plan.fft_size) + 4 * real(plan.fft_size) + (150 + 100 * points) * paths) +
           150 * points * paths;
}

double sample_cost(const model& channel, const filter_load& load, const block_plan& plan)
{
    const auto segment = static_cast<size_t>(
        survey_length / ((survey_length >> plan.segments.shift) + load.num_keyframes));
    const size_t run = std::min(segment, usual_call);
    return real(divide_up(run, fft_lanes * plan.max_length)) * plan.group_cost / real(run) +
           response_cost(channel, load, plan) / real(segment) +
           real(load.num_paths * channel.num_pairs()) *
               page_cost(plan.gain_segments, node_cost(channel));
}

} // namespace

double direct_cost(const model& channel,
                   const delay_design& delays,
                   const std::vector<size_t>& paths,
                   const segment_plan& segments)
{
    double cost = (gain_cost + sample_cost(segments, node_cost(channel))) *
                  real(paths.size() * channel.num_pairs());
    for (const size_t p : paths) {
        // A delay that moves blends two filters.
        const size_t size = delays.paths[p].size;
        cost +=
            tap_cost * real((size == 0 ? 2 * delays.kernel.size() : size - 1) * channel.num_tx());
        cost += channel.process(p).motion ? modulation_cost : 0;
    }
    return cost;
}

size_t largest_fft_size(const model& channel, const delay_design& delays)
{
    path_set still(channel.num_paths());
    still.take_still(channel, delays);
    const bool is_fixed = still.others.empty() && !channel.config().max_delay;
    const size_t num_taps = is_fixed ? still.load.num_taps : delays.history + 1;
    if (channel.num_paths() < 2 || (is_fixed && num_taps >= simd::max_fft_size)) {
        return 0;
    }
    size_t size = 256;
    while (size < std::min(3 * num_taps, simd::max_fft_size)) {
        size *= 2;
    }
    return size;
}

block_plan plan_blocks(const model& channel, const filter_load& load, size_t largest_size)
{
    block_plan best;
    if (load.num_paths < 2) {
        return best;
    }
    for (const interpolator& rule : interpolators()) {
        const segment_plan segments = longest_segments(rule, load.response_cycles);
        const segment_plan gain_segments = longest_segments(rule, load.gain_cycles);
        const auto longest = static_cast<size_t>(segments.segment_length()) / fft_lanes;
        for (size_t size = simd::min_fft_size; size <= largest_size; size *= 2) {
            // A shorter block than fits may need a term fewer.
            const size_t fitting = std::min(size + 1 - std::min(size, load.num_taps), longest);
            for (size_t length = fitting; 2 * length > fitting && length > 1;
                 length -= divide_up(fitting, 8)) {
                block_plan plan{segments, gain_segments, size, length};
                plan.group_cost = group_cost(channel, load, plan);
                plan.sample_cost = sample_cost(channel, load, plan);
                best = plan.sample_cost < best.sample_cost ? plan : best;
            }
        }
    }
    return best;
}

// Interpolating between m Chebyshev points errs by at most 2 (pi c / 2)^m / m! for c cycles.
size_t terms_needed(const filter_load& load, const block_plan& plan, size_t length)
{
    const double cycles = load.response_cycles * real(length);
    size_t count = 1;
    for (double error = pi * cycles; error > tolerance && count < plan.num_coefficients();) {
        error *= pi * cycles / 2 / real(++count);
    }
    return count;
}

} // namespace gr::twdp::engine
