// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/model/sinusoid.h"

#include <cstddef>

namespace gr::twdp::engine::simd
{

// The most cycles that a sinusoid may make over all the nodes of sum_slow_sinusoids.
inline constexpr double slow_cycles = 0.5;

// The first `count` nodes of sum_sinusoids, a multiple of 16, at a fraction of its cost. No term
// may make more than `cycles` over them.
void sum_slow_sinusoids(const sinusoid* terms,
                        size_t num_terms,
                        uint64_t first,
                        unsigned shift,
                        size_t count,
                        double cycles,
                        sample* nodes);

} // namespace gr::twdp::engine::simd
