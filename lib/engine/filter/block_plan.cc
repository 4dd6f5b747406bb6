// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_plan.h"

#include "engine/gains/node_source.h"

#include <cmath>

namespace gr::twdp::engine
{
namespace
{

using simd::fft_lanes;

// The error allowed to the polynomial over a block, as a share of each sinusoid in the response.
constexpr double tolerance = 1.5e-6;
constexpr size_t usual_call = 32768; // what the block's buffers deliver at high rates

// CPU cycles with AVX2. benchmarks/costs.cc measures each of these alone, on data in the
// first-level cache. In a stream the data come from farther away, so the values here are up to
// twice its figures. They only choose among plans that are all accurate, so only their ratios
// matter.
constexpr double cost_per_gain = 1.5;           // a sample times its gain, added to the output
constexpr double cost_per_tap = 0.27;           // a sample through one tap of a delay filter
constexpr double cost_per_modulation = 2.5;     // a sample of a track's factor
constexpr double cost_per_fft_step = 2.4;       // of the n log2(n) in a transform of eight blocks
constexpr double cost_per_large_fft_step = 2.8; // past 256 points, which leave that cache
constexpr double cost_per_point_moved = 6;      // between a stream and the lanes
constexpr double cost_per_product = 1.2;        // a multiply-add on eight lanes, with its loads
constexpr double cost_per_bin_cleared = 4;
constexpr double cost_per_path = 150; // its taps, added to the impulse responses of one transform

// These two are read from a profile of the whole filter, and matter only for short segments.
constexpr double cost_per_group = 600;        // fft_filter::filter itself, with expand
constexpr double cost_per_track_factor = 300; // with the gain and the taps at its point

double real(size_t count) { return static_cast<double>(count); }

size_t divide_up(size_t total, size_t part) { return (total + part - 1) / part; }

double fft_cost(size_t size)
{
    return real(size) * std::log2(real(size)) *
           (size > 256 ? cost_per_large_fft_step : cost_per_fft_step);
}

// Each input is moved into the lanes and transformed. Each output takes an inverse transform and a
// pass over the block for each of m terms. Between them, term i of each antenna pair takes
// 2 (degree - i) multiply-adds a bin to evaluate and 4 to apply: 4 m + m (2 degree + 1 - m) in all.
double group_cost(const model& channel, const filter_load& load, const block_plan& plan)
{
    const double terms = real(terms_needed(load, plan, plan.max_length));
    const double products = 4 * terms + terms * (2 * real(plan.segments.rule->degree) + 1 - terms);
    const double size = real(plan.fft_size);
    return cost_per_group +
           real(channel.num_tx()) * (fft_cost(plan.fft_size) + cost_per_point_moved * size) +
           real(channel.num_pairs()) * products * size * cost_per_product +
           real(channel.num_rx()) * terms *
               (fft_cost(plan.fft_size) + cost_per_point_moved * real(plan.max_length));
}

// Each impulse response is cleared, takes every path's taps, and is transformed. With tracks, a
// path is added once for each Chebyshev point, with its factor there.
double response_cost(const model& channel, const filter_load& load, const block_plan& plan)
{
    const double additions = real(load.num_paths * (load.has_tracks ? plan.num_coefficients() : 1));
    const double each = cost_per_bin_cleared * real(plan.fft_size) + cost_per_path * additions +
                        fft_cost(plan.fft_size);
    return real(plan.num_transforms(channel.num_pairs())) * each +
           (load.has_tracks ? cost_per_track_factor * additions : 0);
}

// A group ends with its segment or its call, a segment needs one response, and that needs the
// gains.
double sample_cost(const model& channel, const filter_load& load, const block_plan& plan)
{
    // Keyframes cut the segments, and this is their mean length.
    const auto segment = static_cast<size_t>(
        survey_length / ((survey_length >> plan.segments.shift) + load.num_keyframes));
    const size_t run = std::min(segment, usual_call);
    return real(divide_up(run, fft_lanes * plan.max_length)) * plan.group_cost / real(run) +
           response_cost(channel, load, plan) / real(segment) +
           real(load.num_paths * channel.num_pairs()) *
               page_cost(plan.gain_segments, node_cost(channel));
}

} // namespace

// Each path has a gain for each antenna pair, and a delay filter for each input.
double direct_cost(const model& channel,
                   const delay_design& delays,
                   const std::vector<size_t>& paths,
                   const segment_plan& segments)
{
    double cost = (cost_per_gain + sample_cost(segments, node_cost(channel))) *
                  real(paths.size() * channel.num_pairs());
    for (const size_t p : paths) {
        // A delay that moves blends two filters, which share their loads.
        const size_t size = delays.paths[p].size;
        cost += cost_per_tap *
                real((size == 0 ? 3 * delays.kernel.size() / 2 : size - 1) * channel.num_tx());
        cost += channel.process(p).motion ? cost_per_modulation : 0;
    }
    return cost;
}

// A transform of three times the taps leaves two thirds for the block, and a larger one gains
// little. Where delays can change, the taps may spread over the whole history.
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
