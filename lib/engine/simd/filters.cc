// SPDX-License-Identifier: GPL-3.0-or-later
// Filtering in time and in frequency.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/simd/filters.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "complex-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gr::twdp::engine::simd::HWY_NAMESPACE
{
namespace
{

// Eight sums hide the latency of a multiply-add.
HWY_INLINE void
correlate_eight(const float* weights, size_t num_weights, const sample* in, sample* out)
{
    vector sum0 = splat(0);
    vector sum1 = sum0;
    vector sum2 = sum0;
    vector sum3 = sum0;
    vector sum4 = sum0;
    vector sum5 = sum0;
    vector sum6 = sum0;
    vector sum7 = sum0;
    for (size_t k = 0; k < num_weights; ++k) {
        const vector weight = splat(weights[k]);
        sum0 = scale_add(weight, load(in + k), sum0);
        sum1 = scale_add(weight, load(in + k + lanes()), sum1);
        sum2 = scale_add(weight, load(in + k + 2 * lanes()), sum2);
        sum3 = scale_add(weight, load(in + k + 3 * lanes()), sum3);
        sum4 = scale_add(weight, load(in + k + 4 * lanes()), sum4);
        sum5 = scale_add(weight, load(in + k + 5 * lanes()), sum5);
        sum6 = scale_add(weight, load(in + k + 6 * lanes()), sum6);
        sum7 = scale_add(weight, load(in + k + 7 * lanes()), sum7);
    }
    store(sum0, out);
    store(sum1, out + lanes());
    store(sum2, out + 2 * lanes());
    store(sum3, out + 3 * lanes());
    store(sum4, out + 4 * lanes());
    store(sum5, out + 5 * lanes());
    store(sum6, out + 6 * lanes());
    store(sum7, out + 7 * lanes());
}

template <size_t Degree>
void apply_degree(bool accumulate,
                  const sample* rows,
                  size_t degree,
                  float t,
                  const sample* in,
                  size_t count,
                  sample* out)
{
    if constexpr (Degree < max_degree) {
        if (degree > Degree) {
            return apply_degree<Degree + 1>(accumulate, rows, degree, t, in, count, out);
        }
    }
    for (size_t i = 0; i < count; i += lanes()) {
        vector response = load(rows + Degree * count + i);
        for (size_t k = Degree; k > 0; --k) {
            response = scale_add(response, splat(t), load(rows + (k - 1) * count + i));
        }
        const vector product = multiply(load(in + i), response);
        store(accumulate ? add(load(out + i), product) : product, out + i);
    }
}

} // namespace

void correlate(
    const float* weights, size_t num_weights, const sample* in, size_t count, sample* out)
{
    // The last tile overlaps the one before, which is cheaper than a slow tail.
    const size_t tile = 8 * lanes();
    if (count >= tile) {
        for (size_t next = 0; next < count; next += tile) {
            const size_t at = std::min(next, count - tile);
            correlate_eight(weights, num_weights, in + at, out + at);
        }
        return;
    }
    for (size_t at = 0; at < count; at += lanes()) {
        const size_t part = std::min(lanes(), count - at);
        vector sum = splat(0);
        for (size_t k = 0; k < num_weights; ++k) {
            const sample* from = in + at + k;
            sum = scale_add(splat(weights[k]), part == lanes() ? load(from) : load_part(from, part),
                            sum);
        }
        store_part(sum, out + at, part);
    }
}

void apply_response(bool accumulate,
                    const sample* rows,
                    size_t degree,
                    float t,
                    const sample* in,
                    size_t count,
                    sample* out)
{
    apply_degree<0>(accumulate, rows, degree, t, in, count, out);
}

} // namespace gr::twdp::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::twdp::engine::simd
{

HWY_EXPORT(correlate);
HWY_EXPORT(apply_response);

void correlate(
    const float* weights, size_t num_weights, const sample* in, size_t count, sample* out)
{
    HWY_DYNAMIC_DISPATCH(correlate)(weights, num_weights, in, count, out);
}

void apply_response(bool accumulate,
                    const sample* rows,
                    size_t degree,
                    float t,
                    const sample* in,
                    size_t count,
                    sample* out)
{
    HWY_DYNAMIC_DISPATCH(apply_response)(accumulate, rows, degree, t, in, count, out);
}

} // namespace gr::twdp::engine::simd
#endif
