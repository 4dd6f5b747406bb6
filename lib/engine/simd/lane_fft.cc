// SPDX-License-Identifier: GPL-3.0-or-later
// Radix 4, with one pass of radix 2 for an odd power. The bins are in bit-reversed order. Both
// directions turn a butterfly's inputs and not its outputs, which suits multiply-adds.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/simd/lane_fft.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "lane_fft-inl.h"

#ifndef TWDP_SIMD_TWIDDLES
#define TWDP_SIMD_TWIDDLES
namespace gr::twdp::engine::simd
{
namespace
{

using twiddles = std::array<sample, 3>;

struct twiddle_tables {
    std::array<twiddles, max_fft_size / 4> forward; // by block, whatever the pass
    std::array<twiddles, max_fft_size / 2> inverse; // at quarter + k, for point k of a block
};

// w, w^2 and w^3 for w = exp(-j pi/2 fraction)
twiddles powers(double fraction)
{
    const auto power = [=](double n) { return sample(std::polar(1.0, -pi / 2 * fraction * n)); };
    return {power(1), power(2), power(3)};
}

const twiddle_tables& all_twiddles()
{
    static const auto tables = [] {
        twiddle_tables made{};
        for (size_t block = 0; block < made.forward.size(); ++block) {
            double reversed = 0;
            for (int bit = 0; block >> bit != 0; ++bit) {
                reversed += std::ldexp(static_cast<double>(block >> bit & 1), -1 - bit);
            }
            made.forward[block] = powers(reversed);
        }
        for (size_t quarter = 1; quarter < made.inverse.size(); quarter *= 2) {
            for (size_t k = 0; k < quarter; ++k) {
                made.inverse[quarter + k] =
                    powers(static_cast<double>(k) / static_cast<double>(quarter));
            }
        }
        return made;
    }();
    return tables;
}

} // namespace
} // namespace gr::twdp::engine::simd
#endif

HWY_BEFORE_NAMESPACE();
namespace gr::twdp::engine::simd::HWY_NAMESPACE
{
namespace
{

constexpr size_t cached_size = 256; // fills half of a first-level cache

HWY_INLINE void turn(reals& real, reals& imag, sample by)
{
    const reals cosine = splat(by.real());
    const reals sine = splat(by.imag());
    const reals turned = hn::NegMulAdd(imag, sine, hn::Mul(real, cosine));
    imag = hn::MulAdd(real, sine, hn::Mul(imag, cosine));
    real = turned;
}

// a, b = a + factor b, a - factor b
HWY_INLINE void turn_and_cross(reals& ax, reals& ay, reals& bx, reals& by, sample factor)
{
    const reals cosine = splat(factor.real());
    const reals sine = splat(factor.imag());
    const reals x = hn::NegMulAdd(by, sine, hn::MulAdd(bx, cosine, ax));
    const reals y = hn::MulAdd(bx, sine, hn::MulAdd(by, cosine, ay));
    bx = hn::MulSub(ax, splat(2), x);
    by = hn::MulSub(ay, splat(2), y);
    ax = x;
    ay = y;
}

// Swapping the real and imaginary parts on both sides of a transform inverts it.
template <bool Inverse, bool Turns>
HWY_INLINE void butterfly(lane_samples* first, size_t quarter, const twiddles& by, size_t lane)
{
    constexpr auto x = Inverse ? &lane_samples::imag : &lane_samples::real;
    constexpr auto y = Inverse ? &lane_samples::real : &lane_samples::imag;
    const size_t second = Inverse ? 2 * quarter : quarter;
    const size_t third = Inverse ? quarter : 2 * quarter;
    reals x0 = load(first[0].*x, lane);
    reals y0 = load(first[0].*y, lane);
    reals x1 = load(first[second].*x, lane);
    reals y1 = load(first[second].*y, lane);
    reals x2 = load(first[third].*x, lane);
    reals y2 = load(first[third].*y, lane);
    reals x3 = load(first[3 * quarter].*x, lane);
    reals y3 = load(first[3 * quarter].*y, lane);
    if constexpr (Turns) {
        turn(x1, y1, by[0]);
        turn_and_cross(x0, y0, x2, y2, by[1]);
        turn_and_cross(x1, y1, x3, y3, by[2]);
    } else {
        cross(x0, x2);
        cross(y0, y2);
        cross(x1, x3);
        cross(y1, y3);
    }
    cross(x0, x1);
    cross(y0, y1);
    cross(x2, y3);
    cross(y2, x3);
    const auto put = [lane](reals a, reals b, lane_samples& to)
                         HWY_ATTR { store(Inverse ? b : a, Inverse ? a : b, to, lane); };
    put(x0, y0, first[0]);
    put(x2, x3, first[third]);
    put(x1, y1, first[second]);
    put(y3, y2, first[3 * quarter]);
}

// `count` butterflies that are `stride` points apart and share their twiddles.
template <bool Inverse, bool Turns>
HWY_INLINE void
butterflies(lane_samples* first, size_t quarter, size_t count, size_t stride, twiddles by)
{
    for (const lane_samples* end = first + count * stride; first != end; first += stride) {
        for (size_t lane = 0; lane < fft_lanes; lane += lanes()) {
            butterfly<Inverse, Turns>(first, quarter, by, lane);
        }
    }
}

// Over `count` blocks of 4 * quarter points, from block number `block` of the whole transform.
void forward_pass(
    lane_samples* points, size_t quarter, size_t block, size_t count, const twiddles* table)
{
    for (const size_t end = block + count; block < end; ++block, points += 4 * quarter) {
        if (block == 0) {
            butterflies<false, false>(points, quarter, quarter, 1, {});
        } else {
            butterflies<false, true>(points, quarter, quarter, 1, table[block]);
        }
    }
}

void inverse_pass(lane_samples* points, size_t quarter, size_t count, const twiddles* table)
{
    butterflies<true, false>(points, quarter, count, 4 * quarter, {});
    for (size_t k = 1; k < quarter; ++k) {
        butterflies<true, true>(points + k, quarter, count, 4 * quarter, table[quarter + k]);
    }
}

void pass_of_two(lane_samples* points, size_t apart)
{
    for (lane_samples* pair = points; pair < points + apart; ++pair) {
        for (size_t lane = 0; lane < fft_lanes; lane += lanes()) {
            reals x0 = load(pair[0].real, lane);
            reals y0 = load(pair[0].imag, lane);
            reals x1 = load(pair[apart].real, lane);
            reals y1 = load(pair[apart].imag, lane);
            cross(x0, x1);
            cross(y0, y1);
            store(x0, y0, pair[0], lane);
            store(x1, y1, pair[apart], lane);
        }
    }
}

// A large transform finishes each quarter while it is in the cache.
void forward_block(lane_samples* points, size_t size, size_t block, const twiddles* table)
{
    if (size > cached_size) {
        forward_pass(points, size / 4, block, 1, table);
        for (size_t part = 0; part < 4; ++part) {
            forward_block(points + part * size / 4, size / 4, 4 * block + part, table);
        }
        return;
    }
    for (size_t count = 1; count < size; count *= 4) {
        forward_pass(points, size / count / 4, block * count, count, table);
    }
}

} // namespace

void forward_fft(lane_samples* points, size_t size, const twiddles* table)
{
    if (!is_odd_power(size)) {
        return forward_block(points, size, 0, table);
    }
    pass_of_two(points, size / 2);
    forward_block(points, size / 2, 0, table);
    forward_block(points + size / 2, size / 2, 1, table);
}

void finish_inverse_fft(lane_samples* bins, size_t size, const twiddles* table)
{
    if (size > cached_size) {
        for (size_t first = 0; first < size; first += size / 4) {
            finish_inverse_fft(bins + first, size / 4, table);
        }
        return inverse_pass(bins, size / 4, 1, table);
    }
    for (size_t quarter = is_odd_power(size) ? 2 : 4; quarter < size; quarter *= 4) {
        inverse_pass(bins, quarter, size / quarter / 4, table);
    }
}

} // namespace gr::twdp::engine::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::twdp::engine::simd
{

HWY_EXPORT(forward_fft);
HWY_EXPORT(finish_inverse_fft);

void forward_fft(lane_samples* points, size_t size)
{
    HWY_DYNAMIC_DISPATCH(forward_fft)(points, size, all_twiddles().forward.data());
}

void finish_inverse_fft(lane_samples* bins, size_t size)
{
    HWY_DYNAMIC_DISPATCH(finish_inverse_fft)(bins, size, all_twiddles().inverse.data());
}

} // namespace gr::twdp::engine::simd
#endif
