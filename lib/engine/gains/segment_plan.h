// SPDX-License-Identifier: GPL-3.0-or-later
// How to turn a few values of a gain into many.
//
// The gain is evaluated only at nodes, 2^shift samples apart. Between two nodes lies a segment,
// over which it is a polynomial in t, from -1 to 1. Its coefficients are a fixed matrix times the
// nearest nodes. Nodes and segments are aligned to the absolute sample index.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace gr::twdp::engine
{

inline constexpr size_t nodes_per_group = 16;
inline constexpr size_t nodes_per_batch = 128;
inline constexpr size_t max_batches = 4;
inline constexpr size_t max_degree = 7;
inline constexpr size_t max_stencil = 48;
inline constexpr unsigned longest_shift = 16; // longer segments save nothing
inline constexpr size_t max_complex_lanes = 8;

// The nodes of a page that are wanted. Both ends are multiples of nodes_per_group.
struct node_range {
    size_t begin = 0;
    size_t end = max_batches * nodes_per_batch;
};

struct interpolator {
    size_t degree;
    size_t stencil; // nodes that a segment depends on
    // The most Doppler cycles in a segment for an error below 4e-7 of each sinusoid.
    double max_cycles;
    unsigned max_shift;
    std::array<std::array<float, max_stencil>, max_degree + 1> weights;
};

// A page is the segments that a few batches of nodes yield.
struct segment_plan {
    const interpolator* rule;
    unsigned shift;
    size_t batches = 1;

    uint64_t segment_length() const { return uint64_t{1} << shift; }
    size_t nodes_before() const { return (rule->stencil - 1) / 2; }
    size_t nodes_per_page() const { return batches * nodes_per_batch; }
    size_t segments_per_page() const
    {
        return (nodes_per_page() + 1 - rule->stencil) / max_complex_lanes * max_complex_lanes;
    }
    uint64_t page_length() const { return uint64_t{segments_per_page()} << shift; }
    size_t segment_in_page(uint64_t index) const { return (index >> shift) % segments_per_page(); }

    bool operator!=(const segment_plan& other) const
    {
        return rule != other.rule || shift != other.shift || batches != other.batches;
    }
};

const std::vector<interpolator>& interpolators();

// The longest that are accurate enough. Those of one sample are exact at any Doppler.
segment_plan longest_segments(const interpolator& rule, double cycles_per_sample);

// CPU cycles a sample, as measured with AVX2: to fill the pages, and also to evaluate them.
double page_cost(const segment_plan& plan, size_t num_sinusoids);
double sample_cost(const segment_plan& plan, size_t num_sinusoids);

// The cheapest plan that is accurate enough. The choice does not depend on the CPU.
segment_plan choose_plan(double cycles_per_sample, size_t num_sinusoids, size_t most_batches);

} // namespace gr::twdp::engine
