// SPDX-License-Identifier: GPL-3.0-or-later
#include "fft_filter.h"

#include "engine/gains/polynomials.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace gr::twdp::engine
{
namespace
{

using simd::fft_lanes;
using simd::lane_samples;

constexpr size_t max_terms = max_degree + 1;
static_assert(max_terms <= fft_lanes);

using matrix = std::array<std::array<double, max_terms>, max_terms>;

// Entry [m][i][k] is coefficient i of the polynomial that meets u^k at m Chebyshev points.
const std::array<matrix, max_terms + 1>& shortened_powers()
{
    static const auto table = [] {
        std::array<matrix, max_terms + 1> made{};
        for (size_t m = 1; m <= max_terms; ++m) {
            for (size_t k = 0; k < max_terms; ++k) {
                const std::vector<double> fit =
                    chebyshev_fit(m, [k](double u) { return std::pow(u, k); });
                for (size_t i = 0; i < m; ++i) {
                    made[m][i][k] = fit[i];
                }
            }
        }
        return made;
    }();
    return table;
}

simd::lane_values add(simd::lane_values sum, double share, const simd::lane_values& part)
{
    for (size_t lane = 0; lane < fft_lanes; ++lane) {
        sum[lane] += static_cast<float>(share) * part[lane];
    }
    return sum;
}

bool is_finite(const lane_samples& point)
{
    return std::isfinite(std::accumulate(point.real.begin(), point.real.end(), 0.0F) +
                         std::accumulate(point.imag.begin(), point.imag.end(), 0.0F));
}

} // namespace

fft_filter::fft_filter(const model& channel,
                       const delay_design& delays,
                       gain_generator& gains,
                       size_t largest_size)
    : d_model(channel), d_response(channel, delays, gains, largest_size),
      d_input_bins(channel.num_tx() * largest_size), d_term(largest_size), d_sum(largest_size),
      d_sinusoid(simd::max_track_run)
{
    shortened_powers();
}

size_t fft_filter::rest_of_segment(const path_set& paths, const block_plan& plan, uint64_t index)
{
    const response::segment& segment = d_response.seek(paths, plan, index);
    return static_cast<size_t>(segment.first + segment.length - index);
}

bool fft_filter::filter(const path_set& paths,
                        const block_plan& plan,
                        const ports& streams,
                        size_t count)
{
    const response::segment& segment = d_response.seek(paths, plan, streams.index);
    const size_t size = plan.fft_size;
    const size_t overlap = paths.load.num_taps - 1;
    const size_t length = std::max<size_t>((count + fft_lanes - 1) / fft_lanes, 2);
    const auto offset = static_cast<size_t>(streams.index - segment.first);
    const float t_per_sample = segment.t_per_sample;
    const float half_width = t_per_sample * static_cast<float>(length - 1) / 2;
    // Where the count is no multiple of eight, the last blocks overlap.
    simd::block_starts starts{};
    simd::lane_values centers{};
    for (size_t lane = 0; lane < fft_lanes; ++lane) {
        starts[lane] = std::min(lane * length, count - length);
        centers[lane] = static_cast<float>(offset + starts[lane]) * t_per_sample - 1 + half_width;
    }

    for (size_t tx = 0; tx < d_model.num_tx(); ++tx) {
        lane_samples* bins = &d_input_bins[tx * size];
        simd::gather_blocks(streams.in[tx] - paths.oldest, starts, overlap + length, bins);
        std::fill(bins + overlap + length, bins + size, lane_samples{});
        simd::forward_fft(bins, size);
        if (!is_finite(bins[0])) {
            return false;
        }
    }

    d_response.update(paths, plan);
    const size_t degree = plan.segments.rule->degree;
    const size_t num_terms = terms_needed(paths.load, plan, length);
    expand(centers, half_width, num_terms, degree);
    std::array<simd::filter_input, max_antennas> inputs{};
    for (size_t rx = 0; rx < d_model.num_rx(); ++rx) {
        for (size_t term = num_terms; term-- > 0;) {
            for (size_t tx = 0; tx < d_model.num_tx(); ++tx) {
                const size_t pair = rx * d_model.num_tx() + tx;
                inputs[tx] = {&d_input_bins[tx * size], d_response.bins(plan, pair),
                              response::first_lane(plan, pair) + term};
            }
            const bool is_highest = term + 1 == num_terms;
            lane_samples* result = is_highest ? d_sum.data() : d_term.data();
            simd::apply_responses(inputs.data(), d_model.num_tx(), &d_weights[term][term],
                                  degree + 1 - term, size, result);
            if (!is_highest) {
                simd::horner_step(&d_sum[overlap], result + overlap, -half_width, t_per_sample,
                                  length, &d_sum[overlap]);
            }
        }
        simd::scatter_blocks(&d_sum[overlap], starts, length, streams.out[rx]);
    }
    if (paths.shared_step != 0) {
        shift(paths.shared_step, streams, count);
    }
    return true;
}

// Finds the weights that take the segment's polynomial, sum_j H[j] t^j, to each block's shorter
// one, sum_i H_i (t - c)^i, with H_i = sum_j d_weights[i][j] H[j].
//
// In a block with center c and half width w, t = c + w u for u from -1 to 1. The binomial theorem
// gives
//
//   t^j = sum_k C(j, k) c^(j - k) w^k u^k.
//
// Only m = num_terms powers of u are kept. Dropping the rest would be Taylor's series, which errs
// most at the block's ends. Each u^k with k >= m is instead replaced by the polynomial
// sum_i S[i][k] u^i that meets it at m Chebyshev points, which errs 2^(m - 1) times less. With
// u^i = (t - c)^i / w^i, the coefficient of (t - c)^i in t^j is then
//
//   d_weights[i][j] = C(j, i) c^(j - i) + sum_{k = m..j} C(j, k) S[i][k] w^(k - i) c^(j - k).
//
// That is 0 for j < i and 1 for j = i, so only j > i is stored. Each lane has its own c.
void fft_filter::expand(const simd::lane_values& centers,
                        double half_width,
                        size_t num_terms,
                        size_t degree)
{
    const matrix& shortened = shortened_powers()[num_terms];
    term_weights center_powers{};
    center_powers[0].fill(1);
    std::array<double, max_terms> width_powers{1};
    std::array<double, max_terms> choose{1}; // row j of Pascal's triangle
    for (size_t j = 1; j <= degree; ++j) {
        center_powers[j] = center_powers[j - 1];
        for (size_t lane = 0; lane < fft_lanes; ++lane) {
            center_powers[j][lane] *= centers[lane];
        }
        width_powers[j] = width_powers[j - 1] * half_width;
        for (size_t k = j; k > 0; --k) {
            choose[k] += choose[k - 1];
        }
        for (size_t i = 0; i < std::min(num_terms, j); ++i) {
            simd::lane_values sum = add({}, choose[i], center_powers[j - i]);
            for (size_t k = num_terms; k <= j; ++k) {
                sum = add(sum, choose[k] * shortened[i][k] * width_powers[k - i],
                          center_powers[j - k]);
            }
            d_weights[i][j] = sum;
        }
    }
}

// Multiplies the outputs by exp(j step n), as a stored sinusoid times its phase at each run.
void fft_filter::shift(uint64_t step, const ports& streams, size_t count)
{
    if (std::exchange(d_sinusoid_step, step) != step) {
        track_piece steady{};
        steady.step = step;
        simd::modulation(steady, simd::component::whole, d_sinusoid.size(), d_sinusoid.data());
    }
    for (size_t at = 0; at < count; at += d_sinusoid.size()) {
        const sample start(complex_amplitude({step * (streams.index + at), 0, 1}));
        for (size_t rx = 0; rx < d_model.num_rx(); ++rx) {
            simd::rotate(start, d_sinusoid.data(), std::min(count - at, d_sinusoid.size()),
                         streams.out[rx] + at);
        }
    }
}

} // namespace gr::twdp::engine
