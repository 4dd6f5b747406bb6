// SPDX-License-Identifier: GPL-3.0-or-later
// Evaluates each segment's polynomial and applies it to the stream.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/simd/apply_gains.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "complex-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::twdp::engine::simd::HWY_NAMESPACE
{
namespace
{

template <operation What>
HWY_INLINE void apply_vector(vector gain, const sample* in, sample* out, size_t at)
{
    if constexpr (What != operation::generate) {
        gain = multiply(load(in + at), gain);
    }
    if constexpr (What == operation::accumulate) {
        gain = add(gain, load(out + at));
    }
    store(gain, out + at);
}

template <operation What>
HWY_NOINLINE void apply_part(vector gain, const sample* in, sample* out, size_t at, size_t count)
{
    if constexpr (What != operation::generate) {
        gain = multiply(load_part(in + at, count), gain);
    }
    if constexpr (What == operation::accumulate) {
        gain = add(gain, load_part(out + at, count));
    }
    store_part(gain, out + at, count);
}

HWY_INLINE vector horner(vector /*t*/, vector highest) { return highest; }

template <typename... Vectors>
HWY_INLINE vector horner(vector t, vector lowest, Vectors... higher)
{
    return scale_add(horner(t, higher...), t, lowest);
}

// The coefficients come as arguments, which stay in registers across the stores.
template <operation What, typename... Vectors>
HWY_INLINE void apply_segment(vector t,
                              vector t_step,
                              size_t at,
                              size_t stop,
                              const sample* in,
                              sample* out,
                              Vectors... coefficients)
{
    for (; at + 2 * lanes() <= stop; at += 2 * lanes()) {
        const vector t_next = add(t, t_step);
        apply_vector<What>(horner(t, coefficients...), in, out, at);
        apply_vector<What>(horner(t_next, coefficients...), in, out, at + lanes());
        t = add(t, add(t_step, t_step));
    }
    if (at + lanes() <= stop) {
        apply_vector<What>(horner(t, coefficients...), in, out, at);
        t = add(t, t_step);
        at += lanes();
    }
    if (at < stop) {
        apply_part<What>(horner(t, coefficients...), in, out, at, stop - at);
    }
}

// Segment lengths are powers of two, so every t is exact however it is reached.
template <operation What, size_t... Powers>
HWY_NOINLINE void
apply_segments(gain_page page, size_t offset, size_t count, const sample* in, sample* out)
{
    if constexpr (sizeof...(Powers) <= max_degree) {
        if (page.degree >= sizeof...(Powers)) {
            return apply_segments<What, Powers..., sizeof...(Powers)>(page, offset, count, in, out);
        }
    }
    const size_t length = size_t{1} << page.shift;
    const float t_per_sample = 2 / static_cast<float>(length);
    const vector t_per_vector = splat(t_per_sample * static_cast<float>(lanes()));
    const vector t_first = scale_add(lane_numbers(), splat(t_per_sample), splat(-1));
    const sample* segment = page.coefficients + (offset >> page.shift);
    const size_t skipped = offset & (length - 1);
    const auto coefficient = [&](size_t power) HWY_ATTR {
        return scaled(broadcast(segment + power * page.stride), splat(page.scale));
    };

    vector t = add(t_first, splat(t_per_sample * static_cast<float>(skipped)));
    for (size_t at = 0, end = length - skipped; at < count; at = end, end += length, ++segment) {
        apply_segment<What>(t, t_per_vector, at, std::min(end, count), in, out,
                            coefficient(Powers)...);
        t = t_first;
    }
}

template <operation What>
void apply_page(const gain_page& page, size_t offset, size_t count, const sample* in, sample* out)
{
    if (page.shift > 0) {
        return apply_segments<What, 0>(page, offset, count, in, out);
    }
    const sample* gains = page.coefficients + offset;
    const vector scale = splat(page.scale);
    size_t at = 0;
    for (; at + lanes() <= count; at += lanes()) {
        apply_vector<What>(scaled(load(gains + at), scale), in, out, at);
    }
    if (at < count) {
        apply_part<What>(scaled(load_part(gains + at, count - at), scale), in, out, at, count - at);
    }
}

} // namespace

void apply_gains(operation what,
                 const gain_page& page,
                 size_t offset,
                 size_t count,
                 const sample* in,
                 sample* out)
{
    switch (what) {
    case operation::generate:
        return apply_page<operation::generate>(page, offset, count, in, out);
    case operation::multiply:
        return apply_page<operation::multiply>(page, offset, count, in, out);
    case operation::accumulate:
        return apply_page<operation::accumulate>(page, offset, count, in, out);
    }
}

void rotate(sample factor, const sample* phasors, size_t count, sample* samples)
{
    const vector common = broadcast(&factor);
    size_t at = 0;
    for (; at + lanes() <= count; at += lanes()) {
        apply_vector<operation::multiply>(multiply(common, load(phasors + at)), samples, samples,
                                          at);
    }
    if (at < count) {
        apply_part<operation::multiply>(multiply(common, load_part(phasors + at, count - at)),
                                        samples, samples, at, count - at);
    }
}

} // namespace gr::twdp::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::twdp::engine::simd
{

HWY_EXPORT(apply_gains);
HWY_EXPORT(rotate);

void rotate(sample factor, const sample* phasors, size_t count, sample* samples)
{
    HWY_DYNAMIC_DISPATCH(rotate)(factor, phasors, count, samples);
}

void apply_gains(operation what,
                 const gain_page& page,
                 size_t offset,
                 size_t count,
                 const sample* in,
                 sample* out)
{
    HWY_DYNAMIC_DISPATCH(apply_gains)(what, page, offset, count, in, out);
}

} // namespace gr::twdp::engine::simd
#endif
