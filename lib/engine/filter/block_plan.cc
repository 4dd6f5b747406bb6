// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_plan.h"

#include "engine/gains/node_source.h"
#include "engine/simd/lane_fft.h"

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

double real(size_t count) { return static_cast<double>(count); }

size_t divide_up(size_t total, size_t part) { return (total + part - 1) / part; }

// Of eight blocks. Past 256 points they leave the first-level cache.
double fft_cost(size_t size)
{
    return real(size) * std::log2(real(size)) * (size > 256 ? 2.8 : 2.4);
}

double group_cost(const model& channel, const block_plan& plan)
{
    const double terms = real(terms_needed(channel, plan.segments, plan.max_length));
    const double products = 4 * terms + terms * (2 * real(plan.segments.rule->degree) + 1 - terms);
    const double size = real(plan.fft_size);
    return 600 + real(channel.num_tx()) * (fft_cost(plan.fft_size) + 6 * size) +
           real(channel.num_pairs()) * products * size * 1.2 +
           real(channel.num_rx()) * terms * (fft_cost(plan.fft_size) + 6 * real(plan.max_length));
}

double sample_cost(const model& channel, const delay_design& delays, const block_plan& plan)
{
    const auto segment = static_cast<size_t>(plan.segments.segment_length());
    const size_t run = std::min(segment, usual_call);
    const double paths = real(delays.still.size());
    const double responses =
        real(divide_up(channel.num_pairs(), pairs_per_transform(plan.segments))) *
        (fft_cost(plan.fft_size) + 4 * real(plan.fft_size) + 150 * paths);
    return real(divide_up(run, fft_lanes * plan.max_length)) * plan.group_cost / real(run) +
           responses / real(segment) +
           paths * real(channel.num_pairs()) * page_cost(plan.segments, node_cost(channel));
}

} // namespace

double direct_cost(const model& channel, const delay_design& delays, const segment_plan& segments)
{
    double cost = (gain_cost + sample_cost(segments, node_cost(channel))) *
                  real(delays.still.size() * channel.num_pairs());
    for (const size_t p : delays.still) {
        cost += tap_cost * real((delays.paths[p].size - 1) * channel.num_tx());
    }
    return cost;
}

size_t largest_fft_size(const model& channel, const delay_design& delays)
{
    const size_t span = channel.config().max_delay ? delays.history + 1 : delays.span();
    if (delays.still.size() < 2 || (span >= simd::max_fft_size && !channel.config().max_delay)) {
        return 0;
    }
    size_t size = 256;
    while (size < std::min(3 * span, simd::max_fft_size)) {
        size *= 2;
    }
    return size;
}

block_plan plan_blocks(const model& channel, const delay_design& delays, size_t largest_size)
{
    block_plan best;
    for (const interpolator& rule : interpolators()) {
        const segment_plan segments = longest_segments(rule, channel.cycles_per_sample());
        const auto longest = static_cast<size_t>(segments.segment_length()) / fft_lanes;
        for (size_t size = simd::min_fft_size; size <= largest_size; size *= 2) {
            // A shorter block than fits may need a term fewer.
            const size_t fitting = std::min(size + 1 - std::min(size, delays.span()), longest);
            for (size_t length = fitting; 2 * length > fitting && length > 1;
                 length -= divide_up(fitting, 8)) {
                block_plan plan{segments, size, length};
                plan.group_cost = group_cost(channel, plan);
                plan.sample_cost = sample_cost(channel, delays, plan);
                best = plan.sample_cost < best.sample_cost ? plan : best;
            }
        }
    }
    return best;
}

// Interpolating between m Chebyshev points errs by at most 2 (pi c / 2)^m / m! for c cycles.
size_t terms_needed(const model& channel, const segment_plan& segments, size_t length)
{
    const double cycles = channel.cycles_per_sample() * real(length);
    size_t count = 1;
    for (double error = pi * cycles; error > tolerance && count <= segments.rule->degree;) {
        error *= pi * cycles / 2 / real(++count);
    }
    return count;
}

size_t pairs_per_transform(const segment_plan& segments)
{
    return fft_lanes / (segments.rule->degree + 1);
}

} // namespace gr::twdp::engine
