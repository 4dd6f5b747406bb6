// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/model/sinusoid.h"

namespace gr::twdp::engine::simd
{

// node = exp(sum_k series[k] T_k(x)) for a batch of nodes, where T_k are Chebyshev's polynomials
// and x is `scale` times the node's real part, held within -1 and 1.
void exp_series(const float* series, size_t num_terms, float scale, sample* nodes);

} // namespace gr::twdp::engine::simd
