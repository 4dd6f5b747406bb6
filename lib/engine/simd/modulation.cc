// SPDX-License-Identifier: GPL-3.0-or-later
// What a track does to a path's gain, sample by sample.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/simd/modulation.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

#include "phasor-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::twdp::engine::simd::HWY_NAMESPACE
{
namespace
{

HWY_INLINE reals along(ramp values, reals samples, double scale = 1)
{
    return hn::MulAdd(samples, hn::Set(floats(), static_cast<float>(values.slope * scale)),
                      hn::Set(floats(), static_cast<float>(values.start * scale)));
}

// The square root of pd, p1 = (1 - pd) / (1 + gamma^2) or p2 = gamma^2 p1.
HWY_INLINE reals share(const track_piece& track, component what, reals samples)
{
    const floats d;
    if (what == component::scatter) {
        return hn::Sqrt(hn::Max(along(track.scatter_share, samples), hn::Zero(d)));
    }
    const ramp rays{1 - track.scatter_share.start, -track.scatter_share.slope};
    const reals gamma = along(track.gamma, samples);
    const reals first = hn::Sqrt(hn::Div(hn::Max(along(rays, samples), hn::Zero(d)),
                                         hn::MulAdd(gamma, gamma, hn::Set(d, 1.0F))));
    return what == component::ray1 ? first : hn::Mul(first, gamma);
}

// phase + i step + i (i - 1) / 2 curve, in turns * 2^32. The upper halves wrap as integers, and the
// lower ones add up to less than 2^17, which a float holds.
HWY_INLINE hn::Vec<integers> angles(const track_piece& track, words i)
{
    const auto upper = [](uint64_t value) HWY_ATTR {
        return hn::Set(naturals(), static_cast<uint32_t>(value >> 32));
    };
    const auto lower = [](uint64_t value) HWY_ATTR {
        return hn::Set(floats(), static_cast<float>(static_cast<uint32_t>(value)) * 0x1p-32F);
    };
    const words pairs = hn::ShiftRight<1>(hn::Sub(hn::Mul(i, i), i));
    const words whole = hn::Add(hn::Add(upper(track.phase), hn::Mul(i, upper(track.step))),
                                hn::Mul(pairs, upper(track.curve)));
    const reals rest =
        hn::MulAdd(to_reals(pairs), lower(track.curve), hn::Mul(to_reals(i), lower(track.step)));
    return hn::BitCast(integers(), hn::Add(whole, hn::BitCast(naturals(), hn::NearestInt(rest))));
}

} // namespace

void modulation(const track_piece& given, component what, size_t count, sample* out)
{
    const track_piece track = given; // which the stores then cannot touch
    const floats d;
    // Two short loops overlap better than one long one.
    alignas(vector_bytes) std::array<int32_t, max_track_run> turns;
    words numbers = hn::Iota(naturals(), 0);
    for (size_t i = 0; i < count; i += hn::Lanes(d)) {
        hn::Store(angles(track, numbers), integers(), &turns[i]);
        numbers = hn::Add(numbers, hn::Set(naturals(), static_cast<uint32_t>(hn::Lanes(d))));
    }
    const double nepers_per_vector =
        track.power_db.slope * nepers_per_db * static_cast<double>(hn::Lanes(d));
    const reals growth =
        hn::Set(d, static_cast<float>(std::expm1(std::min(nepers_per_vector, 80.0))));
    reals level = hn::Exp(d, along(track.power_db, hn::Iota(d, 0), nepers_per_db));
    for (size_t i = 0; i < count; i += hn::Lanes(d), level = hn::MulAdd(level, growth, level)) {
        reals amplitude = level;
        if (what != component::whole) {
            const reals samples = hn::Add(hn::Iota(d, 0), hn::Set(d, static_cast<float>(i)));
            amplitude = hn::Mul(amplitude, share(track, what, samples));
        }
        reals real = amplitude;
        reals imag = amplitude;
        unit_phasor(hn::Load(integers(), &turns[i]), real, imag);
        hn::StoreInterleaved2(hn::Mul(real, amplitude), hn::Mul(imag, amplitude), d,
                              reinterpret_cast<float*>(out + i));
    }
}

} // namespace gr::twdp::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::twdp::engine::simd
{

HWY_EXPORT(modulation);

void modulation(const track_piece& track, component what, size_t count, sample* out)
{
    HWY_DYNAMIC_DISPATCH(modulation)(track, what, count, out);
}

} // namespace gr::twdp::engine::simd
#endif
