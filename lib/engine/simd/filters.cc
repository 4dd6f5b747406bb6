// SPDX-License-Identifier: GPL-3.0-or-later
// Filtering in time.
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

template <typename... Vectors>
HWY_INLINE void store_all(sample* out, Vectors... sums)
{
    ((store(sums, out), out += lanes()), ...);
}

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
    store_all(out, sum0, sum1, sum2, sum3, sum4, sum5, sum6, sum7);
}

// Four vectors through a row of the table: its weights, plus t times their rise.
HWY_INLINE void blend_four(
    const float* row, size_t num_taps, const sample* in, vector t, vector t_step, sample* out)
{
    vector sum0 = splat(0);
    vector sum1 = sum0;
    vector sum2 = sum0;
    vector sum3 = sum0;
    vector rise0 = sum0;
    vector rise1 = sum0;
    vector rise2 = sum0;
    vector rise3 = sum0;
    // Taps a vector apart meet the same input, which is so loaded only once.
    for (size_t first = 0; first < lanes(); ++first) {
        vector value0 = load(in + first);
        vector value1 = load(in + first + lanes());
        vector value2 = load(in + first + 2 * lanes());
        for (size_t k = 0; k < num_taps; k += lanes()) {
            const vector value3 = load(in + first + k + 3 * lanes());
            const vector weight = splat(row[first + k]);
            const vector rise = splat(row[first + k + num_taps]);
            sum0 = scale_add(weight, value0, sum0);
            sum1 = scale_add(weight, value1, sum1);
            sum2 = scale_add(weight, value2, sum2);
            sum3 = scale_add(weight, value3, sum3);
            rise0 = scale_add(rise, value0, rise0);
            rise1 = scale_add(rise, value1, rise1);
            rise2 = scale_add(rise, value2, rise2);
            rise3 = scale_add(rise, value3, rise3);
            value0 = value1;
            value1 = value2;
            value2 = value3;
        }
    }
    const vector t2 = scale_add(t_step, splat(2), t);
    store_all(out, scale_add(rise0, t, sum0), scale_add(rise1, add(t, t_step), sum1),
              scale_add(rise2, t2, sum2), scale_add(rise3, add(t2, t_step), sum3));
}

// Coefficients `power`, `power` + 2 and so on, of two vectors of segments. Their weights are even
// or odd about the middle of the stencil, so the nodes are folded first.
template <size_t Count, bool IsOdd>
void fit_powers(
    const interpolator& rule, const sample* nodes, size_t count, size_t stride, sample* out)
{
    constexpr size_t power = IsOdd ? 1 : 0;
    if constexpr (power + 2 * Count <= max_degree) {
        if (power + 2 * Count <= rule.degree) {
            return fit_powers<Count + 1, IsOdd>(rule, nodes, count, stride, out);
        }
    }
    for (size_t at = 0; at < count; at += 2 * lanes()) {
        const size_t next = std::min(at + lanes(), count - lanes());
        vector low0 = splat(0);
        vector low1 = low0;
        vector low2 = low0;
        vector low3 = low0;
        vector high0 = low0;
        vector high1 = low0;
        vector high2 = low0;
        vector high3 = low0;
        const auto for_each_sum = [&](auto visit) HWY_ATTR {
            visit(low0, high0, power);
            Count > 1 ? visit(low1, high1, power + 2) : void();
            Count > 2 ? visit(low2, high2, power + 4) : void();
            Count > 3 ? visit(low3, high3, power + 6) : void();
        };
        for (size_t node = 0; node < rule.stencil / 2; ++node) {
            const auto folded = [&](size_t segment) HWY_ATTR {
                const vector early = load(nodes + segment + node);
                const vector late = load(nodes + segment + rule.stencil - 1 - node);
                return IsOdd ? subtract(early, late) : add(early, late);
            };
            const vector low = folded(at);
            const vector high = folded(next);
            for_each_sum([&](vector& low_sum, vector& high_sum, size_t k) HWY_ATTR {
                low_sum = scale_add(splat(rule.weights[k][node]), low, low_sum);
                high_sum = scale_add(splat(rule.weights[k][node]), high, high_sum);
            });
        }
        for_each_sum([&](vector& low_sum, vector& high_sum, size_t k) HWY_ATTR {
            store(low_sum, out + k * stride + at);
            store(high_sum, out + k * stride + next);
        });
    }
}

} // namespace

void fit_segments(
    const interpolator& rule, const sample* nodes, size_t count, size_t stride, sample* out)
{
    if (rule.degree == 0) {
        std::copy_n(nodes, count, out);
        return;
    }
    fit_powers<1, false>(rule, nodes, count, stride, out);
    fit_powers<1, true>(rule, nodes, count, stride, out);
}

void resample(
    const grid_kernel& kernel, const sample* grid, uint64_t position, uint64_t step, sample* nodes)
{
    for (size_t i = 0; i < nodes_per_batch; ++i, position += step) {
        const auto fraction = static_cast<uint32_t>(position);
        const kernel_piece& piece = kernel[fraction >> (32 - kernel_bits)];
        const auto centered = static_cast<int32_t>(fraction << kernel_bits ^ 1U << 31);
        const vector t = splat(static_cast<float>(centered) * 0x1p-31F);
        vector sum = splat(0);
        for (size_t k = 0; k < kernel_taps; k += lanes()) {
            const vector slope = scale_add(load(&piece[2][k]), t, load(&piece[1][k]));
            sum = scale_add(scale_add(slope, t, load(&piece[0][k])),
                            load(grid + (position >> 32) + k), sum);
        }
        store_total(sum, nodes + i);
    }
}

// Goes by runs of samples whose delays lie between the same two rows.
void delay_ramp(const delay_table& table, ramp delay, const sample* in, size_t count, sample* out)
{
    const size_t num_taps = table.num_taps;
    const size_t tile = 4 * lanes();
    const double pace = delay.slope * delay_phases;
    const double samples_per_row = 1 / std::max(std::abs(pace), 1e-9);
    for (size_t at = 0; at < count;) {
        // Rounding must not take a delay below the latency, which would reach past the input.
        const double place = std::max(delay.start * delay_phases + pace * static_cast<double>(at),
                                      (static_cast<double>(num_taps) / 2 - 1) * delay_phases);
        const auto row = static_cast<int64_t>(place);
        const double t = place - static_cast<double>(row);
        const auto steady = static_cast<int64_t>((pace < 0 ? t : 1 - t) * samples_per_row);
        const size_t end = std::min(count, at + 1 + static_cast<size_t>(steady));
        const float* weights = table.row(static_cast<size_t>(row) % delay_phases);
        const sample* oldest = in - static_cast<size_t>(row) / delay_phases - num_taps / 2;
        vector first_t = scale_add(lane_numbers(), splat(static_cast<float>(pace)),
                                   splat(static_cast<float>(t)));
        const vector t_step = splat(static_cast<float>(pace * static_cast<double>(lanes())));
        for (; at < end; at += tile, first_t = scale_add(t_step, splat(4), first_t)) {
            // With the usual length as a constant, the compiler unrolls the loop over the taps.
            if (num_taps == 24) {
                blend_four(weights, 24, oldest + at, first_t, t_step, out + at);
            } else {
                blend_four(weights, num_taps, oldest + at, first_t, t_step, out + at);
            }
        }
        at = end;
    }
}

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

} // namespace gr::twdp::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::twdp::engine::simd
{

HWY_EXPORT(resample);
HWY_EXPORT(delay_ramp);
HWY_EXPORT(correlate);
HWY_EXPORT(fit_segments);

void fit_segments(
    const interpolator& rule, const sample* nodes, size_t count, size_t stride, sample* out)
{
    HWY_DYNAMIC_DISPATCH(fit_segments)(rule, nodes, count, stride, out);
}

void resample(
    const grid_kernel& kernel, const sample* grid, uint64_t position, uint64_t step, sample* nodes)
{
    HWY_DYNAMIC_DISPATCH(resample)(kernel, grid, position, step, nodes);
}

void delay_ramp(const delay_table& table, ramp delay, const sample* in, size_t count, sample* out)
{
    HWY_DYNAMIC_DISPATCH(delay_ramp)(table, delay, in, count, out);
}

void correlate(
    const float* weights, size_t num_weights, const sample* in, size_t count, sample* out)
{
    HWY_DYNAMIC_DISPATCH(correlate)(weights, num_weights, in, count, out);
}

} // namespace gr::twdp::engine::simd
#endif
