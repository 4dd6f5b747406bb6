// SPDX-License-Identifier: GPL-3.0-or-later
#include "playback.h"

#include "kaiser.h"

#include <algorithm>
#include <numeric>

namespace gr::twdp::engine
{
namespace
{

// A windowed sinc, in as many parts as simd::resample needs for it.
constexpr size_t num_parts = 3;
constexpr size_t num_taps = num_parts * simd::kernel_taps;
constexpr int64_t taps_before = num_taps / 2 - 1;
// Gains are no faster than the samples, and nodes are at most 1.6 of them apart.
constexpr size_t most_points = 2 * nodes_per_batch + num_taps;

using long_kernel = std::array<simd::grid_kernel, num_parts>;

long_kernel make_kernel()
{
    const kaiser shape(num_taps / 2.0, 8.2);
    long_kernel parts{};
    for (size_t part = 0; part < num_parts; ++part) {
        parts[part] = make_grid_kernel([&](size_t tap, double fraction) {
            return shape.windowed_sinc(static_cast<double>(part * simd::kernel_taps + tap) -
                                       taps_before - fraction);
        });
    }
    // The taps are to add up to 1 at every fraction, so that a gain that holds is constant.
    for (size_t piece = 0; piece < parts[0].size(); ++piece) {
        for (size_t d = 0; d < parts[0][piece].size(); ++d) {
            sample excess = d == 0 ? sample(-1, -1) : 0;
            for (const simd::grid_kernel& part : parts) {
                excess = std::accumulate(part[piece][d].begin(), part[piece][d].end(), excess);
            }
            parts[1][piece][d][3] -= excess / 2.0F; // the two taps in the middle
            parts[1][piece][d][4] -= excess / 2.0F;
        }
    }
    return parts;
}

const long_kernel& sinc_kernel()
{
    alignas(64) static const long_kernel made = make_kernel();
    return made;
}

// Before time 0 there are no gains, but the kernel and the first nodes need some. Holding the first
// would leave a kink, whose wide spectrum spoils gains that are taken to be narrow. So those are
// predicted backward, by x[n] = sum_k predictor[k] x[n + 1 + k].
constexpr size_t predictor_size = 32;
constexpr size_t most_predicted =
    64; // the kernel's taps and the nodes before a page reach less far

// Levinson's recursion, for a flat spectrum up to 0.26 of the rate over a floor at -70 dB.
std::array<double, predictor_size> make_predictor()
{
    const auto correlation = [](size_t lag) {
        const double angle = 2 * pi * 0.26 * static_cast<double>(lag);
        return std::sin(angle) / angle;
    };
    std::array<double, predictor_size> predictor{};
    double error = 1 + 1e-7;
    for (size_t order = 0; order < predictor_size; ++order) {
        const std::array before = predictor;
        double unexplained = correlation(order + 1);
        for (size_t k = 0; k < order; ++k) {
            unexplained -= before[k] * correlation(order - k);
        }
        const double reflection = predictor[order] = unexplained / error;
        for (size_t k = 0; k < order; ++k) {
            predictor[k] -= reflection * before[order - 1 - k];
        }
        error *= 1 - reflection * reflection;
    }
    return predictor;
}

// Fills the `count` points before time 0. What is predicted is the distance from the first gain.
void predict_past(const sample* gains, float scale, size_t count, sample* points)
{
    static const std::array predictor = make_predictor();
    std::array<std::complex<double>, most_predicted + predictor_size> known;
    std::transform(gains, gains + predictor_size, &known[most_predicted],
                   [=](sample gain) { return gain - gains[0]; });
    for (size_t n = most_predicted; n-- > 0;) {
        known[n] = std::inner_product(predictor.begin(), predictor.end(), &known[n + 1], known[n]);
    }
    // A glitch among the first gains makes the prediction run wild, and holding is then better.
    const auto peak = [&known](size_t from, size_t size) {
        double most = 0;
        for (size_t n = from; n < from + size; ++n) {
            most = std::max(most, std::norm(known[n]));
        }
        return most;
    };
    if (peak(0, most_predicted) > 16 * peak(most_predicted, predictor_size)) {
        return;
    }
    for (size_t back = 1; back <= std::min(count, most_predicted); ++back) {
        points[count - back] = scale * (gains[0] + sample(known[most_predicted - back]));
    }
}

// The first gain that the kernel reads at `point`. Without a loop it may lie outside the gains.
int64_t first_gain(const sampled_gains& playback, uint64_t point)
{
    const auto length = static_cast<int64_t>(playback.length());
    const bool is_before_zero = 0 - point < uint64_t{1} << 40; // such a point has wrapped around
    if (!is_before_zero) {
        point = playback.loop ? point % playback.length()
                              : std::min<uint64_t>(point, playback.length() + num_taps);
    }
    const int64_t first = static_cast<int64_t>(point) - taps_before;
    return playback.loop ? (first % length + length) % length : first;
}

} // namespace

void prepare_playback() { sinc_kernel(); }

void play_back(const sampled_gains& playback,
               bool is_narrow,
               size_t pair,
               const grid_batch& batch,
               float scale,
               sample* nodes)
{
    const long_kernel& kernel = sinc_kernel();
    const auto length = static_cast<int64_t>(playback.length());
    const sample* gains = &playback.gains[pair * playback.length()];

    const int64_t first = first_gain(playback, batch.point);
    int64_t at = first;
    std::array<sample, most_points> points;
    for (size_t i = 0; i < batch.span(num_taps); ++i, ++at) {
        at = playback.loop && at == length ? 0 : at;
        points[i] = scale * gains[std::clamp<int64_t>(at, 0, length - 1)];
    }
    if (first < 0 && is_narrow && static_cast<size_t>(-first) <= points.size()) {
        predict_past(gains, scale, static_cast<size_t>(-first), points.data());
    }

    simd::resample(kernel[0], points.data(), batch.position, batch.step, nodes);
    std::array<sample, nodes_per_batch> more;
    for (size_t part = 1; part < num_parts; ++part) {
        simd::resample(kernel[part], &points[part * simd::kernel_taps], batch.position, batch.step,
                       more.data());
        std::transform(more.begin(), more.end(), nodes, nodes, std::plus<>());
    }
}

} // namespace gr::twdp::engine
