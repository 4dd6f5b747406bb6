// SPDX-License-Identifier: GPL-3.0-or-later
// Nodes as a small matrix product.
//
// The nodes form groups of 16. With c the phasor of a sinusoid at the center of a group and u its
// rotation over an offset, the two nodes at that offset get c u and c conj(u). The same four real
// products serve both, which makes two multiply-adds for each node and sinusoid.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/simd/sum_sinusoids.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "phasor-inl.h"

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace gr::twdp::engine::simd::HWY_NAMESPACE
{
namespace
{

constexpr size_t num_centers = 8;
constexpr size_t num_offsets = 8;
constexpr size_t few_terms = 2;
constexpr size_t max_terms = 96; // sinusoids whose phasors stay in the first-level cache
static_assert(2 * num_offsets == nodes_per_group &&
              num_centers * nodes_per_group == nodes_per_batch && max_terms % max_lanes == 0);

template <typename T>
using row = std::array<T, max_terms>;

// Angles in turns * 2^32.
struct alignas(vector_bytes) term_angles {
    row<int32_t> first_center;
    row<int32_t> between_centers;
    row<int32_t> first_offset;
    row<int32_t> between_offsets;
    row<float> amplitude;
};

struct alignas(vector_bytes) phasors {
    row<float> real;
    row<float> imag;
};

// Sums over sinusoids of Re c Re u, Im c Re u, Re c Im u and Im c Im u: a vector for each.
constexpr size_t num_products = 4;
using product_sums = std::array<float, num_centers * num_offsets * num_products * max_lanes>;

// out = exp(j angles), times the amplitudes if there are any.
HWY_INLINE void
to_phasors(const row<int32_t>& angles, const float* amplitudes, size_t width, phasors& out)
{
    const floats d;
    for (size_t n = 0; n < width; n += hn::Lanes(d)) {
        reals real = hn::Zero(d);
        reals imag = real;
        unit_phasor(hn::Load(integers(), &angles[n]), real, imag);
        const reals amplitude =
            amplitudes == nullptr ? hn::Set(d, 1.0F) : hn::Load(d, amplitudes + n);
        hn::Store(hn::Mul(real, amplitude), d, &out.real[n]);
        hn::Store(hn::Mul(imag, amplitude), d, &out.imag[n]);
    }
}

// out[i] = out[i - 1] * step, for 0 < i < count. Seven rotations add no error that matters.
HWY_INLINE void progression(const phasors& step, size_t width, size_t count, phasors* out)
{
    const floats d;
    for (size_t i = 1; i < count; ++i) {
        for (size_t n = 0; n < width; n += hn::Lanes(d)) {
            const reals real = hn::Load(d, &out[i - 1].real[n]);
            const reals imag = hn::Load(d, &out[i - 1].imag[n]);
            const reals cosine = hn::Load(d, &step.real[n]);
            const reals sine = hn::Load(d, &step.imag[n]);
            hn::Store(hn::NegMulAdd(imag, sine, hn::Mul(real, cosine)), d, &out[i].real[n]);
            hn::Store(hn::MulAdd(real, sine, hn::Mul(imag, cosine)), d, &out[i].imag[n]);
        }
    }
}

// Two offsets at a time: eight sums hide the latency of a multiply-add.
HWY_INLINE void
add_products(const phasors& center, const phasors* offsets, size_t width, bool fresh, float* sums)
{
    const floats d;
    const size_t lanes = hn::Lanes(d);
    reals sum0 = fresh ? hn::Zero(d) : hn::Load(d, sums);
    reals sum1 = fresh ? hn::Zero(d) : hn::Load(d, sums + lanes);
    reals sum2 = fresh ? hn::Zero(d) : hn::Load(d, sums + 2 * lanes);
    reals sum3 = fresh ? hn::Zero(d) : hn::Load(d, sums + 3 * lanes);
    reals sum4 = fresh ? hn::Zero(d) : hn::Load(d, sums + 4 * lanes);
    reals sum5 = fresh ? hn::Zero(d) : hn::Load(d, sums + 5 * lanes);
    reals sum6 = fresh ? hn::Zero(d) : hn::Load(d, sums + 6 * lanes);
    reals sum7 = fresh ? hn::Zero(d) : hn::Load(d, sums + 7 * lanes);
    for (size_t n = 0; n < width; n += lanes) {
        const reals real = hn::Load(d, &center.real[n]);
        const reals imag = hn::Load(d, &center.imag[n]);
        reals factor = hn::Load(d, &offsets[0].real[n]);
        sum0 = hn::MulAdd(real, factor, sum0);
        sum1 = hn::MulAdd(imag, factor, sum1);
        factor = hn::Load(d, &offsets[0].imag[n]);
        sum2 = hn::MulAdd(real, factor, sum2);
        sum3 = hn::MulAdd(imag, factor, sum3);
        factor = hn::Load(d, &offsets[1].real[n]);
        sum4 = hn::MulAdd(real, factor, sum4);
        sum5 = hn::MulAdd(imag, factor, sum5);
        factor = hn::Load(d, &offsets[1].imag[n]);
        sum6 = hn::MulAdd(real, factor, sum6);
        sum7 = hn::MulAdd(imag, factor, sum7);
    }
    hn::Store(sum0, d, sums);
    hn::Store(sum1, d, sums + lanes);
    hn::Store(sum2, d, sums + 2 * lanes);
    hn::Store(sum3, d, sums + 3 * lanes);
    hn::Store(sum4, d, sums + 4 * lanes);
    hn::Store(sum5, d, sums + 5 * lanes);
    hn::Store(sum6, d, sums + 6 * lanes);
    hn::Store(sum7, d, sums + 7 * lanes);
}

// Replaces each vector of partial sums by its total, packed at the front.
HWY_INLINE void add_across_lanes([[maybe_unused]] product_sums& sums,
                                 [[maybe_unused]] size_t num_groups)
{
#if HWY_TARGET != HWY_SCALAR
    const floats d;
    const size_t lanes = hn::Lanes(d);
    for (size_t width = lanes / 2; width > 0; width /= 2) {
        for (size_t i = 0; i < width * num_groups * num_offsets * num_products; i += lanes) {
            const reals low = hn::Load(d, &sums[2 * i]);
            const reals high = hn::Load(d, &sums[2 * i + lanes]);
            hn::Store(hn::Add(hn::ConcatEven(d, high, low), hn::ConcatOdd(d, high, low)), d,
                      &sums[i]);
        }
    }
#endif
}

// Too few to fill a vector, so the lanes take nodes.
void sum_one_by_one(const sinusoid* terms,
                    size_t num_terms,
                    uint64_t first,
                    unsigned shift,
                    size_t count,
                    sample* nodes)
{
    const floats d;
    alignas(vector_bytes) std::array<std::array<int32_t, max_batches * nodes_per_batch>, few_terms>
        angles;
    for (size_t n = 0; n < num_terms; ++n) {
        const uint64_t step = terms[n].step << shift;
        uint64_t phase = terms[n].phase + terms[n].step * first;
        for (size_t i = 0; i < count; ++i, phase += step) {
            angles[n][i] = top_bits(phase);
        }
    }
    for (size_t i = 0; i < count; i += hn::Lanes(d)) {
        reals real_sum = hn::Zero(d);
        reals imag_sum = real_sum;
        for (size_t n = 0; n < num_terms; ++n) {
            const reals amplitude = hn::Set(d, static_cast<float>(terms[n].amplitude));
            reals real = amplitude;
            reals imag = amplitude;
            unit_phasor(hn::Load(integers(), &angles[n][i]), real, imag);
            real_sum = hn::MulAdd(real, amplitude, real_sum);
            imag_sum = hn::MulAdd(imag, amplitude, imag_sum);
        }
        hn::StoreInterleaved2(real_sum, imag_sum, d, reinterpret_cast<float*>(nodes + i));
    }
}

} // namespace

void sum_sinusoids(const sinusoid* terms,
                   size_t num_terms,
                   uint64_t first,
                   unsigned shift,
                   size_t batches,
                   sample* nodes,
                   node_range wanted)
{
    const floats d;
    const size_t lanes = hn::Lanes(d);
    wanted.end = std::min(wanted.end, batches * nodes_per_batch);
    if (num_terms <= few_terms) {
        return sum_one_by_one(terms, num_terms, first + (uint64_t{wanted.begin} << shift), shift,
                              wanted.end - wanted.begin, nodes + wanted.begin);
    }
    const size_t first_batch = wanted.begin / nodes_per_batch;
    const size_t end_batch = (wanted.end - 1) / nodes_per_batch + 1;
    // The wanted groups of a batch, counted from its start.
    const auto groups_of = [wanted](size_t batch) {
        const size_t start = batch * nodes_per_batch;
        return std::pair((std::max(wanted.begin, start) - start) / nodes_per_group,
                         std::min(wanted.end - start, nodes_per_batch) / nodes_per_group);
    };
    term_angles angles;
    phasors rotation;
    std::array<phasors, num_centers> centers;
    std::array<phasors, num_offsets> offsets;
    alignas(vector_bytes) std::array<product_sums, max_batches> sums;

    for (size_t done = 0; done < num_terms; done += max_terms) {
        const size_t count = std::min(max_terms, num_terms - done);
        const size_t width = hwy::RoundUpTo(count, lanes);
        for (size_t n = 0; n < count; ++n) {
            const uint64_t step = terms[done + n].step << shift;
            angles.between_centers[n] = top_bits(nodes_per_group * step);
            angles.between_offsets[n] = top_bits(step);
            angles.amplitude[n] = static_cast<float>(terms[done + n].amplitude);
        }
        for (size_t n = count; n < width; ++n) {
            angles.first_center[n] = angles.between_centers[n] = angles.between_offsets[n] = 0;
            angles.amplitude[n] = 0;
        }
        std::transform(angles.between_offsets.begin(), angles.between_offsets.begin() + width,
                       angles.first_offset.begin(), [](int32_t angle) { return angle >> 1; });
        to_phasors(angles.first_offset, nullptr, width, offsets[0]);
        to_phasors(angles.between_offsets, nullptr, width, rotation);
        progression(rotation, width, num_offsets, offsets.data());
        if (wanted.end > nodes_per_group) {
            to_phasors(angles.between_centers, nullptr, width, rotation);
        }
        for (size_t batch = first_batch; batch < end_batch; ++batch) {
            const auto [begin, end] = groups_of(batch);
            // A group's center lies half a step after its eighth node.
            const uint64_t eighth =
                first + (uint64_t{batch * nodes_per_batch + num_offsets - 1} << shift);
            for (size_t n = 0; n < count; ++n) {
                const sinusoid& term = terms[done + n];
                const auto half_step = static_cast<int64_t>(term.step << shift) >> 1;
                angles.first_center[n] =
                    top_bits(term.phase + term.step * eighth + static_cast<uint64_t>(half_step));
            }
            to_phasors(angles.first_center, angles.amplitude.data(), width, centers[0]);
            progression(rotation, width, end, centers.data());
            for (size_t tile = 0; tile < (end - begin) * num_offsets; tile += 2) {
                add_products(centers[begin + tile / num_offsets], &offsets[tile % num_offsets],
                             width, done == 0, &sums[batch][tile * num_products * lanes]);
            }
        }
    }

    for (size_t batch = first_batch; batch < end_batch; ++batch) {
        const auto [begin, end] = groups_of(batch);
        add_across_lanes(sums[batch], end - begin);
        const float* sum = sums[batch].data();
        for (size_t group = begin; group < end; ++group) {
            sample* middle =
                nodes + batch * nodes_per_batch + group * nodes_per_group + num_offsets;
            for (size_t offset = 0; offset < num_offsets; ++offset, sum += num_products) {
                *(middle + offset) = {sum[0] - sum[3], sum[1] + sum[2]};
                *(middle - offset - 1) = {sum[0] + sum[3], sum[1] - sum[2]};
            }
        }
    }
}

} // namespace gr::twdp::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::twdp::engine::simd
{

HWY_EXPORT(sum_sinusoids);

void sum_sinusoids(const sinusoid* terms,
                   size_t num_terms,
                   uint64_t first,
                   unsigned shift,
                   size_t batches,
                   sample* nodes,
                   node_range wanted)
{
    HWY_DYNAMIC_DISPATCH(sum_sinusoids)(terms, num_terms, first, shift, batches, nodes, wanted);
}

} // namespace gr::twdp::engine::simd
#endif
