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

#if HWY_TARGET == HWY_SCALAR

constexpr size_t tile_lanes = 4;

// Moves two samples of four blocks between the stream and the points.
template <bool Gathers, typename Stream, typename Points>
HWY_INLINE void move_tile(Stream in_stream, Points in_points)
{
    for (size_t i = 0; i < 16; ++i) {
        if constexpr (Gathers) {
            in_points(i / 4)[i % 4] = in_stream(i % 4)[i / 4];
        } else {
            in_stream(i % 4)[i / 4] = in_points(i / 4)[i % 4];
        }
    }
}

#else

// On x86 a wide vector shuffles its halves apart, so one tile takes all eight blocks.
constexpr size_t tile_lanes = HWY_ARCH_X86 && HWY_MAX_BYTES >= 32 ? 8 : 4;

// Two samples of four blocks are four rows of four floats, and the points hold their transpose.
template <bool Gathers, typename Stream, typename Points, size_t Lanes = tile_lanes>
HWY_INLINE void move_tile(Stream in_stream, Points in_points)
{
    const hn::CappedTag<float, Lanes> d;
    const auto get = [&](size_t row) HWY_ATTR {
        if constexpr (Gathers && Lanes == 8) {
            const hn::Half<decltype(d)> half;
            return hn::Combine(d, hn::LoadU(half, in_stream(row + 4)),
                               hn::LoadU(half, in_stream(row)));
        } else {
            return hn::LoadU(d, Gathers ? in_stream(row) : in_points(row));
        }
    };
    const auto put = [&](auto values, size_t row) HWY_ATTR {
        if constexpr (Gathers) {
            hn::StoreU(values, d, in_points(row));
        } else if constexpr (Lanes == 8) {
            const hn::Half<decltype(d)> half;
            hn::StoreU(hn::LowerHalf(half, values), half, in_stream(row));
            hn::StoreU(hn::UpperHalf(half, values), half, in_stream(row + 4));
        } else {
            hn::StoreU(values, d, in_stream(row));
        }
    };
    const auto low_even = hn::InterleaveLower(d, get(0), get(2));
    const auto low_odd = hn::InterleaveLower(d, get(1), get(3));
    const auto high_even = hn::InterleaveUpper(d, get(0), get(2));
    const auto high_odd = hn::InterleaveUpper(d, get(1), get(3));
    put(hn::InterleaveLower(d, low_even, low_odd), 0);
    put(hn::InterleaveUpper(d, low_even, low_odd), 1);
    put(hn::InterleaveLower(d, high_even, high_odd), 2);
    put(hn::InterleaveUpper(d, high_even, high_odd), 3);
}

#endif

// An odd count ends on a tile that overlaps the one before.
template <bool Gathers, typename Float, typename Point>
HWY_INLINE void move_blocks(Float* stream, block_starts starts, size_t count, Point* points)
{
    for (size_t next = 0; next < count; next += 2) {
        const size_t n = std::min(next, count - 2);
        for (size_t lane = 0; lane < fft_lanes; lane += tile_lanes) {
            move_tile<Gathers>([&](size_t row) { return stream + 2 * (starts[lane + row] + n); },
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
    move_blocks<true>(reinterpret_cast<const float*>(stream), starts, count, points);
}

void scatter_blocks(const lane_samples* points,
                    const block_starts& starts,
                    size_t count,
                    sample* stream)
{
    move_blocks<false>(reinterpret_cast<float*>(stream), starts, count, points);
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
