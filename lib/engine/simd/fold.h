// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "kernels.h"

namespace gr::twdp::engine::simd
{

inline constexpr size_t fold_width = 4 * max_complex_lanes;

// out[c] = sum_r rows[r * fold_width + c] * turns[r * step % len(turns)], for c < fold_width. The
// number of turns is a power of two.
void fold(const sample* rows,
          size_t num_rows,
          const std::vector<sample>& turns,
          size_t step,
          sample* out);

} // namespace gr::twdp::engine::simd
