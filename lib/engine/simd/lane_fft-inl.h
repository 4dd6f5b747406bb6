// SPDX-License-Identifier: GPL-3.0-or-later
// Vectors over the eight lanes. Highway includes this once for each target.
#if defined(TWDP_SIMD_LANE_FFT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TWDP_SIMD_LANE_FFT_INL
#undef TWDP_SIMD_LANE_FFT_INL
#else
#define TWDP_SIMD_LANE_FFT_INL
#endif

#include "lane_fft.h"

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gr::twdp::engine::simd::HWY_NAMESPACE
{

namespace hn = hwy::HWY_NAMESPACE;

using floats = hn::CappedTag<float, fft_lanes>;
using reals = hn::Vec<floats>;

HWY_INLINE size_t lanes() { return hn::Lanes(floats()); }
HWY_INLINE reals splat(float value) { return hn::Set(floats(), value); }
HWY_INLINE reals load(const lane_values& from, size_t lane)
{
    return hn::LoadU(floats(), from.data() + lane);
}
HWY_INLINE void store(reals real, reals imag, lane_samples& to, size_t lane)
{
    hn::Store(real, floats(), to.real.data() + lane);
    hn::Store(imag, floats(), to.imag.data() + lane);
}

// a, b = a + b, a - b
HWY_INLINE void cross(reals& a, reals& b)
{
    const reals difference = hn::Sub(a, b);
    a = hn::Add(a, b);
    b = difference;
}

HWY_INLINE bool is_odd_power(size_t size) { return (size & 0xaaaa) != 0; }

} // namespace gr::twdp::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
