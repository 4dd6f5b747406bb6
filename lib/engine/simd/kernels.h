// SPDX-License-Identifier: GPL-3.0-or-later
// The per-sample loops, dispatched at run time to the best instruction set.
// A sample's result never depends on where a call begins or ends.
#pragma once

#include "engine/gains/segment_plan.h"
#include "engine/model/sinusoid.h"
#include "engine/model/timeline.h"

#include <string>
#include <vector>

namespace gr::twdp::engine::simd
{

// nodes[i] = the sum of the sinusoids at sample first + i * 2^shift, for the wanted i below
// batches * nodes_per_batch. No bit of a node depends on which others are wanted.
void sum_sinusoids(const sinusoid* terms,
                   size_t num_terms,
                   uint64_t first,
                   unsigned shift,
                   size_t batches,
                   sample* nodes,
                   node_range wanted = {});

// Between two points of a grid lie 2^kernel_bits pieces. Within one, tap k of the kernel is
// sum_d piece[d][k] t^d, with t from -1 to 1. Both parts of a coefficient are the same.
inline constexpr size_t kernel_taps = 8;
inline constexpr unsigned kernel_bits = 6;
using kernel_piece = std::array<std::array<sample, kernel_taps>, 3>;
using grid_kernel = std::array<kernel_piece, 1 << kernel_bits>;

// nodes[i] = sum_k tap k * grid[n + k] at n + fraction = (position + i * step) / 2^32, for
// i < nodes_per_batch.
void resample(
    const grid_kernel& kernel, const sample* grid, uint64_t position, uint64_t step, sample* nodes);

// What a gain stands for. The last three have unit power, for a path whose K or gamma moves.
enum class component { whole, ray1, ray2, scatter };

// Kernels that follow a track take this many samples at most, and may touch `overrun` more.
inline constexpr size_t max_track_run = 512;
inline constexpr size_t overrun = 4 * max_complex_lanes;

inline constexpr double nepers_per_db = 0.11512925464970229;

// The factor that a track puts on a component: its turn, its power and the component's share.
void modulation(const track_piece& track, component what, size_t count, sample* out);

// Row j holds the weights, oldest first, for a delay of j / delay_phases of a sample, and then
// their rise to the next row.
inline constexpr size_t delay_phases = 512;
struct delay_table {
    size_t num_taps = 0; // a multiple of max_complex_lanes
    std::vector<float> rows;

    const float* row(size_t phase) const { return &rows[phase * 2 * num_taps]; }
};

// out[i] = in(i - delay - slope * i), with weights that are linear between the table's rows.
void delay_ramp(const delay_table& table, ramp delay, const sample* in, size_t count, sample* out);

// out[i] = sum_k weights[k] * in[i + k]
void correlate(
    const float* weights, size_t num_weights, const sample* in, size_t count, sample* out);

// out[k * stride + s] = sum_i rule.weights[k][i] * nodes[s + i], for s below `count`, a multiple of
// max_complex_lanes.
void fit_segments(
    const interpolator& rule, const sample* nodes, size_t count, size_t stride, sample* out);

// Coefficient k of segment s is at coefficients[k * stride + s]. With shift 0 it is
// simply an array of gains, of any length.
struct gain_page {
    const sample* coefficients;
    size_t degree;
    unsigned shift;
    size_t stride = 0;
    float scale = 1;
};

enum class operation {
    generate,   // out = gain
    multiply,   // out = gain * in
    accumulate, // out += gain * in
};

// Uses the gains from sample `offset` of the page onward.
void apply_gains(operation what,
                 const gain_page& page,
                 size_t offset,
                 size_t count,
                 const sample* in,
                 sample* out);

// samples[i] *= factor * phasors[i]
void rotate(sample factor, const sample* phasors, size_t count, sample* samples);

// For tests and benchmarks: the instruction sets that run here, best first, and a way to force
// one. An empty name restores the automatic choice. Not safe while a kernel runs.
std::vector<std::string> targets();
void force_target(const std::string& name);
std::string active_target();

} // namespace gr::twdp::engine::simd
