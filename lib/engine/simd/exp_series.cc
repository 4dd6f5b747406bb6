// SPDX-License-Identifier: GPL-3.0-or-later
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/simd/exp_series.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

#include "exp_series.h"
#include "phasor-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::twdp::engine::simd::HWY_NAMESPACE
{

// Clenshaw's recurrence: b_k = series[k] + 2 x b_{k+1} - b_{k+2}, and the sum is b_0 - x b_1.
void exp_series(const float* series, size_t num_terms, float scale, sample* nodes)
{
    const floats d;
    for (size_t i = 0; i < nodes_per_batch; i += hn::Lanes(d)) {
        auto* parts = reinterpret_cast<float*>(nodes + i);
        reals real = hn::Zero(d);
        reals imag = real;
        hn::LoadInterleaved2(d, parts, real, imag);
        const reals x =
            hn::Clamp(hn::Mul(real, hn::Set(d, scale)), hn::Set(d, -1.0F), hn::Set(d, 1.0F));
        const reals twice = hn::Add(x, x);
        reals latest = hn::Zero(d);
        reals before = latest;
        for (size_t k = num_terms; k-- > 0;) {
            const reals next = hn::MulAdd(twice, latest, hn::Sub(hn::Set(d, series[k]), before));
            before = latest;
            latest = next;
        }
        hn::StoreInterleaved2(hn::Exp(d, hn::NegMulAdd(x, before, latest)), hn::Zero(d), d, parts);
    }
}

} // namespace gr::twdp::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::twdp::engine::simd
{

HWY_EXPORT(exp_series);

void exp_series(const float* series, size_t num_terms, float scale, sample* nodes)
{
    HWY_DYNAMIC_DISPATCH(exp_series)(series, num_terms, scale, nodes);
}

} // namespace gr::twdp::engine::simd
#endif
