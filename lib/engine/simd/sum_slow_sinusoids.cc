// SPDX-License-Identifier: GPL-3.0-or-later
// Nodes as one Taylor series.
//
// Let t run from -1 to 1 over the nodes. Sinusoid n has the phasor c_n at t = 0, and turns by x_n
// radians from there to the end, so that
//
//   sum_n c_n e^{j x_n t} = sum_k (j t)^k / k! * M_k,   with the moments M_k = sum_n c_n x_n^k.
//
// A sinusoid thus costs one phasor and a few products, however many nodes there are.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/simd/sum_slow_sinusoids.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "phasor-inl.h"
#include "sum_slow_sinusoids.h"

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace gr::twdp::engine::simd::HWY_NAMESPACE
{
namespace
{

constexpr size_t terms_at_once = 17 * max_lanes; // room for the usual link of 257
constexpr size_t max_moments = 16;               // enough for slow_cycles

template <typename T>
using row = std::array<T, terms_at_once>;
using moments = std::array<sample, max_moments>;

// The series errs by less than its first omitted term, x^k / k!, where x = pi * cycles.
size_t moments_needed(double cycles)
{
    size_t count = 1;
    for (double omitted = pi * cycles; omitted > 5e-8 && count < max_moments;) {
        omitted *= pi * cycles / static_cast<double>(++count);
    }
    return count;
}

HWY_INLINE sample total(reals real, reals imag)
{
    return {hn::GetLane(hn::SumOfLanes(floats(), real)),
            hn::GetLane(hn::SumOfLanes(floats(), imag))};
}

void add_moments(const sinusoid* terms,
                 size_t count,
                 uint64_t center,
                 uint64_t half_span,
                 size_t num_moments,
                 moments& sums)
{
    const floats d;
    const size_t width = hwy::RoundUpTo(count, hn::Lanes(d));
    alignas(vector_bytes) row<int32_t> phases;
    alignas(vector_bytes) row<int32_t> turns;
    alignas(vector_bytes) row<float> weights; // the amplitude times x^k
    for (size_t n = 0; n < count; ++n) {
        phases[n] = top_bits(terms[n].phase + terms[n].step * center);
        turns[n] = top_bits(terms[n].step * half_span);
        weights[n] = static_cast<float>(terms[n].amplitude);
    }
    for (size_t n = count; n < width; ++n) {
        phases[n] = turns[n] = 0;
        weights[n] = 0;
    }
    alignas(vector_bytes) row<float> real_parts;
    alignas(vector_bytes) row<float> imag_parts;
    for (size_t n = 0; n < width; n += hn::Lanes(d)) {
        reals real = hn::Zero(d);
        reals imag = real;
        unit_phasor(hn::Load(integers(), &phases[n]), real, imag);
        hn::Store(real, d, &real_parts[n]);
        hn::Store(imag, d, &imag_parts[n]);
    }
    // Four moments at a time, whose eight sums fit the registers.
    const reals radians = hn::Set(d, static_cast<float>(2 * pi * 0x1p-32));
    for (size_t k = 0; k < num_moments; k += 4) {
        reals real0 = hn::Zero(d);
        reals real1 = real0;
        reals real2 = real0;
        reals real3 = real0;
        reals imag0 = real0;
        reals imag1 = real0;
        reals imag2 = real0;
        reals imag3 = real0;
        for (size_t n = 0; n < width; n += hn::Lanes(d)) {
            const reals x = hn::Mul(hn::ConvertTo(d, hn::Load(integers(), &turns[n])), radians);
            const reals real = hn::Load(d, &real_parts[n]);
            const reals imag = hn::Load(d, &imag_parts[n]);
            reals weight = hn::Load(d, &weights[n]);
            const auto add_to = [&](reals& real_sum, reals& imag_sum) HWY_ATTR {
                real_sum = hn::MulAdd(real, weight, real_sum);
                imag_sum = hn::MulAdd(imag, weight, imag_sum);
                weight = hn::Mul(weight, x);
            };
            add_to(real0, imag0);
            add_to(real1, imag1);
            add_to(real2, imag2);
            add_to(real3, imag3);
            hn::Store(weight, d, &weights[n]);
        }
        sums[k] += total(real0, imag0);
        sums[k + 1] += total(real1, imag1);
        sums[k + 2] += total(real2, imag2);
        sums[k + 3] += total(real3, imag3);
    }
}

} // namespace

void sum_slow_sinusoids(const sinusoid* terms,
                        size_t num_terms,
                        uint64_t first,
                        unsigned shift,
                        size_t count,
                        double cycles,
                        sample* nodes)
{
    const floats d;
    const size_t half = count / 2;
    const uint64_t half_span = uint64_t{half} << shift;
    const size_t num_moments = moments_needed(cycles);
    moments sums{};
    for (size_t done = 0; done < num_terms; done += terms_at_once) {
        add_moments(terms + done, std::min(terms_at_once, num_terms - done), first + half_span,
                    half_span, num_moments, sums);
    }
    sample factor = 1; // j^k / k!
    for (size_t k = 0; k < num_moments; ++k) {
        sums[k] *= factor;
        factor = sample(-factor.imag(), factor.real()) / static_cast<float>(k + 1);
    }
    const auto middle = static_cast<float>(half);
    for (size_t i = 0; i < 2 * half; i += hn::Lanes(d)) {
        const reals t =
            hn::Mul(hn::Iota(d, static_cast<float>(i) - middle), hn::Set(d, 1 / middle));
        reals real = hn::Zero(d);
        reals imag = real;
        for (size_t k = num_moments; k-- > 0;) {
            real = hn::MulAdd(real, t, hn::Set(d, sums[k].real()));
            imag = hn::MulAdd(imag, t, hn::Set(d, sums[k].imag()));
        }
        hn::StoreInterleaved2(real, imag, d, reinterpret_cast<float*>(nodes + i));
    }
}

} // namespace gr::twdp::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::twdp::engine::simd
{

HWY_EXPORT(sum_slow_sinusoids);

void sum_slow_sinusoids(const sinusoid* terms,
                        size_t num_terms,
                        uint64_t first,
                        unsigned shift,
                        size_t count,
                        double cycles,
                        sample* nodes)
{
    HWY_DYNAMIC_DISPATCH(sum_slow_sinusoids)
    (terms, num_terms, first, shift, count, cycles, nodes);
}

} // namespace gr::twdp::engine::simd
#endif
