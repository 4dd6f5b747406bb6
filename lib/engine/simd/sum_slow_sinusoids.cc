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
constexpr size_t max_moments = 14;               // enough for slow_cycles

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
    alignas(vector_bytes) row<float> amplitudes;
    for (size_t n = 0; n < count; ++n) {
        phases[n] = top_bits(terms[n].phase + terms[n].step * center);
        turns[n] = top_bits(terms[n].step * half_span);
        amplitudes[n] = static_cast<float>(terms[n].amplitude);
    }
    for (size_t n = count; n < width; ++n) {
        phases[n] = turns[n] = 0;
        amplitudes[n] = 0;
    }
    alignas(vector_bytes) std::array<std::array<float, max_lanes>, 2 * max_moments> partial{};
    const reals radians = hn::Set(d, static_cast<float>(2 * pi * 0x1p-32));
    for (size_t n = 0; n < width; n += hn::Lanes(d)) {
        const reals x = hn::Mul(hn::ConvertTo(d, hn::Load(integers(), &turns[n])), radians);
        reals weight = hn::Load(d, &amplitudes[n]); // times x^k
        reals real = weight;
        reals imag = weight;
        unit_phasor(hn::Load(integers(), &phases[n]), real, imag);
        for (size_t k = 0; k < num_moments; ++k) {
            float* real_sum = partial[2 * k].data();
            float* imag_sum = partial[2 * k + 1].data();
            hn::StoreU(hn::MulAdd(real, weight, hn::LoadU(d, real_sum)), d, real_sum);
            hn::StoreU(hn::MulAdd(imag, weight, hn::LoadU(d, imag_sum)), d, imag_sum);
            weight = hn::Mul(weight, x);
        }
    }
    const auto total = [&](size_t row) HWY_ATTR {
        return hn::GetLane(hn::SumOfLanes(d, hn::LoadU(d, partial[row].data())));
    };
    for (size_t k = 0; k < num_moments; ++k) {
        sums[k] += sample(total(2 * k), total(2 * k + 1));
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
