// SPDX-License-Identifier: GPL-3.0-or-later
// What comes before, between and after the transforms of eight blocks.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/simd/lane_filter.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lane_fft-inl.h"

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace gr::twdp::engine::simd::HWY_NAMESPACE
{
namespace
{

// Four rows of four floats, which are two samples of four blocks or the reverse.
template <typename From, typename To>
HWY_INLINE void transpose(From from, To to)
{
#if HWY_TARGET == HWY_SCALAR
    for (size_t i = 0; i < 16; ++i) {
        to(i / 4)[i % 4] = from(i % 4)[i / 4];
    }
#else
    const hn::CappedTag<float, 4> d;
    const auto row0 = hn::LoadU(d, from(0));
    const auto row1 = hn::LoadU(d, from(1));
    const auto row2 = hn::LoadU(d, from(2));
    const auto row3 = hn::LoadU(d, from(3));
    const auto low_even = hn::InterleaveLower(d, row0, row2);
    const auto low_odd = hn::InterleaveLower(d, row1, row3);
    const auto high_even = hn::InterleaveUpper(d, row0, row2);
    const auto high_odd = hn::InterleaveUpper(d, row1, row3);
    hn::StoreU(hn::InterleaveLower(d, low_even, low_odd), d, to(0));
    hn::StoreU(hn::InterleaveUpper(d, low_even, low_odd), d, to(1));
    hn::StoreU(hn::InterleaveLower(d, high_even, high_odd), d, to(2));
    hn::StoreU(hn::InterleaveUpper(d, high_even, high_odd), d, to(3));
#endif
}

// Calls move(in the stream, in the points) for each tile. An odd count ends on a tile that
// overlaps.
template <typename Float, typename Point, typename Move>
HWY_INLINE void
for_each_tile(Float* stream, block_starts starts, size_t count, Point* points, Move move)
{
    for (size_t next = 0; next < count; next += 2) {
        const size_t n = std::min(next, count - 2);
        for (size_t lane = 0; lane < fft_lanes; lane += 4) {
            move([&](size_t row) { return stream + 2 * (starts[lane + row] + n); },
                 [&](size_t row) {
                     Point& point = points[n + row / 2];
                     return (row % 2 == 0 ? point.real : point.imag).data() + lane;
                 });
        }
    }
}

template <size_t Terms>
void apply_terms(const filter_input* inputs,
                 size_t num_inputs,
                 const lane_values* weights,
                 size_t num_terms,
                 size_t size,
                 lane_samples* HWY_RESTRICT out)
{
    if constexpr (Terms < fft_lanes) {
        if (num_terms > Terms) {
            return apply_terms<Terms + 1>(inputs, num_inputs, weights, num_terms, size, out);
        }
    }
    // A copy, which the compiler can keep in registers across the stores.
    std::array<lane_values, Terms> kept;
    std::copy_n(weights, Terms, kept.begin());
    const auto add_product = [&kept](const filter_input& input, size_t n, size_t lane, reals& real,
                                     reals& imag) HWY_ATTR {
        const lane_samples& terms = input.terms[n];
        reals x = splat(terms.real[input.first_lane]);
        reals y = splat(terms.imag[input.first_lane]);
        for (size_t j = 1; j < Terms; ++j) {
            x = hn::MulAdd(load(kept[j], lane), splat(terms.real[input.first_lane + j]), x);
            y = hn::MulAdd(load(kept[j], lane), splat(terms.imag[input.first_lane + j]), y);
        }
        const reals a = load(input.bins[n].real, lane);
        const reals b = load(input.bins[n].imag, lane);
        real = hn::NegMulAdd(b, y, hn::MulAdd(a, x, real));
        imag = hn::MulAdd(b, x, hn::MulAdd(a, y, imag));
    };
    for (size_t lane = 0; lane < fft_lanes; lane += lanes()) {
        for (size_t n = 0; n < size; n += 4) {
            reals x0 = splat(0);
            reals y0 = x0;
            reals x1 = x0;
            reals y1 = x0;
            reals x2 = x0;
            reals y2 = x0;
            reals x3 = x0;
            reals y3 = x0;
            for (const filter_input* input = inputs; input < inputs + num_inputs; ++input) {
                add_product(*input, n, lane, x0, y0);
                add_product(*input, n + 1, lane, x1, y1);
                add_product(*input, n + 2, lane, x2, y2);
                add_product(*input, n + 3, lane, x3, y3);
            }
            // The inverse FFT's first pass only adds, which is nearly free beside the products.
            cross(x0, x1);
            cross(y0, y1);
            cross(x2, x3);
            cross(y2, y3);
            if (!is_odd_power(size)) {
                const reals turned = hn::Neg(y3); // times j
                y3 = x3;
                x3 = turned;
                cross(x0, x2);
                cross(y0, y2);
                cross(x1, x3);
                cross(y1, y3);
            }
            store(x0, y0, out[n], lane);
            store(x1, y1, out[n + 1], lane);
            store(x2, y2, out[n + 2], lane);
            store(x3, y3, out[n + 3], lane);
        }
    }
}

} // namespace

void gather_blocks(const sample* stream,
                   const block_starts& starts,
                   size_t count,
                   lane_samples* points)
{
    for_each_tile(reinterpret_cast<const float*>(stream), starts, count, points,
                  [](auto in_stream, auto in_points) HWY_ATTR { transpose(in_stream, in_points); });
}

void scatter_blocks(const lane_samples* points,
                    const block_starts& starts,
                    size_t count,
                    sample* stream)
{
    for_each_tile(reinterpret_cast<float*>(stream), starts, count, points,
                  [](auto in_stream, auto in_points) HWY_ATTR { transpose(in_points, in_stream); });
}

void add_taps(const lane_samples& gain,
              const float* weights,
              size_t num_weights,
              lane_samples* points)
{
    for (size_t lane = 0; lane < fft_lanes; lane += lanes()) {
        const reals real = load(gain.real, lane);
        const reals imag = load(gain.imag, lane);
        for (size_t k = 0; k < num_weights; ++k) {
            lane_samples& point = *(points - k);
            const reals weight = splat(weights[k]);
            store(hn::MulAdd(real, weight, load(point.real, lane)),
                  hn::MulAdd(imag, weight, load(point.imag, lane)), point, lane);
        }
    }
}

void mix_lanes(const lane_matrix& matrix, size_t count, lane_samples* points)
{
    for (size_t n = 0; n < count; ++n) {
        const lane_samples given = points[n];
        for (size_t lane = 0; lane < fft_lanes; lane += lanes()) {
            reals real = splat(0);
            reals imag = real;
            for (size_t i = 0; i < fft_lanes; ++i) {
                real = hn::MulAdd(load(matrix[i], lane), splat(given.real[i]), real);
                imag = hn::MulAdd(load(matrix[i], lane), splat(given.imag[i]), imag);
            }
            store(real, imag, points[n], lane);
        }
    }
}

void apply_responses(const filter_input* inputs,
                     size_t num_inputs,
                     const lane_values* weights,
                     size_t num_terms,
                     size_t size,
                     lane_samples* out)
{
    apply_terms<1>(inputs, num_inputs, weights, num_terms, size, out);
}

void horner_step(const lane_samples* higher,
                 const lane_samples* points,
                 float first,
                 float step,
                 size_t count,
                 lane_samples* sums)
{
    for (size_t lane = 0; lane < fft_lanes; lane += lanes()) {
        reals t = splat(first);
        for (size_t n = 0; n < count; ++n, t = hn::Add(t, splat(step))) {
            store(hn::MulAdd(load(higher[n].real, lane), t, load(points[n].real, lane)),
                  hn::MulAdd(load(higher[n].imag, lane), t, load(points[n].imag, lane)), sums[n],
                  lane);
        }
    }
}

} // namespace gr::twdp::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::twdp::engine::simd
{

HWY_EXPORT(gather_blocks);
HWY_EXPORT(scatter_blocks);
HWY_EXPORT(add_taps);
HWY_EXPORT(apply_responses);
HWY_EXPORT(horner_step);
HWY_EXPORT(mix_lanes);

void mix_lanes(const lane_matrix& matrix, size_t count, lane_samples* points)
{
    HWY_DYNAMIC_DISPATCH(mix_lanes)(matrix, count, points);
}

void gather_blocks(const sample* stream,
                   const block_starts& starts,
                   size_t count,
                   lane_samples* points)
{
    HWY_DYNAMIC_DISPATCH(gather_blocks)(stream, starts, count, points);
}

void scatter_blocks(const lane_samples* points,
                    const block_starts& starts,
                    size_t count,
                    sample* stream)
{
    HWY_DYNAMIC_DISPATCH(scatter_blocks)(points, starts, count, stream);
}

void add_taps(const lane_samples& gain,
              const float* weights,
              size_t num_weights,
              lane_samples* points)
{
    HWY_DYNAMIC_DISPATCH(add_taps)(gain, weights, num_weights, points);
}

void apply_responses(const filter_input* inputs,
                     size_t num_inputs,
                     const lane_values* weights,
                     size_t num_terms,
                     size_t size,
                     lane_samples* out)
{
    HWY_DYNAMIC_DISPATCH(apply_responses)(inputs, num_inputs, weights, num_terms, size, out);
    finish_inverse_fft(out, size);
}

void horner_step(const lane_samples* higher,
                 const lane_samples* points,
                 float first,
                 float step,
                 size_t count,
                 lane_samples* sums)
{
    HWY_DYNAMIC_DISPATCH(horner_step)(higher, points, first, step, count, sums);
}

} // namespace gr::twdp::engine::simd
#endif
