// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/model/sinusoid.h"

#include <cstddef>

namespace gr::twdp::engine::simd
{

// The most cycles that a sinusoid may make over all the nodes of sum_slow_sinusoids.
inline constexpr double slow_cycles = 0.5;

// What sum_sinusoids gives, at a fraction of its cost, where no term makes more than `cycles`.
void sum_slow_sinusoids(const sinusoid* terms,
                        size_t num_terms,
                        uint64_t first,
                        unsigned shift,
                        size_t batches,
                        double cycles,
                        sample* nodes);

} // namespace gr::twdp::engine::simd
