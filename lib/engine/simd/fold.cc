// SPDX-License-Identifier: GPL-3.0-or-later
// The long part of one bin of a discrete Fourier transform.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/simd/fold.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "complex-inl.h"
#include "fold.h"

HWY_BEFORE_NAMESPACE();
namespace gr::twdp::engine::simd::HWY_NAMESPACE
{

// The sums over Re(turn) and over Im(turn) are kept apart, so that the loop has no shuffle.
void fold(
    const sample* rows, size_t num_rows, const std::vector<sample>& turns, size_t step, sample* out)
{
    const size_t mask = turns.size() - 1;
    const size_t width = lanes();
    for (size_t column = 0; column < fold_width; column += 4 * width) {
        vector real0 = splat(0);
        vector real1 = real0;
        vector real2 = real0;
        vector real3 = real0;
        vector imag0 = real0;
        vector imag1 = real0;
        vector imag2 = real0;
        vector imag3 = real0;
        for (size_t row = 0; row < num_rows; ++row) {
            const sample* values = rows + row * fold_width + column;
            const sample& turn = turns[row * step & mask];
            const vector real = splat(turn.real());
            const vector imag = splat(turn.imag());
            const auto add_to = [&](vector value, vector& real_sum, vector& imag_sum) HWY_ATTR {
                real_sum = scale_add(value, real, real_sum);
                imag_sum = scale_add(value, imag, imag_sum);
            };
            add_to(load(values), real0, imag0);
            add_to(load(values + width), real1, imag1);
            add_to(load(values + 2 * width), real2, imag2);
            add_to(load(values + 3 * width), real3, imag3);
        }
        const sample unit(0, 1);
        const vector j = broadcast(&unit);
        store(add(real0, multiply(j, imag0)), out + column);
        store(add(real1, multiply(j, imag1)), out + column + width);
        store(add(real2, multiply(j, imag2)), out + column + 2 * width);
        store(add(real3, multiply(j, imag3)), out + column + 3 * width);
    }
}

} // namespace gr::twdp::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::twdp::engine::simd
{

HWY_EXPORT(fold);

void fold(
    const sample* rows, size_t num_rows, const std::vector<sample>& turns, size_t step, sample* out)
{
    HWY_DYNAMIC_DISPATCH(fold)(rows, num_rows, turns, step, out);
}

} // namespace gr::twdp::engine::simd
#endif
