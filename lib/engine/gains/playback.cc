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

void play_back(
    const sampled_gains& playback, size_t pair, const grid_batch& batch, float scale, sample* nodes)
{
    const long_kernel& kernel = sinc_kernel();
    const auto length = static_cast<int64_t>(playback.length());
    const sample* gains = &playback.gains[pair * playback.length()];

    int64_t at = first_gain(playback, batch.point);
    std::array<sample, most_points> points;
    for (size_t i = 0; i < batch.span(num_taps); ++i, ++at) {
        at = playback.loop && at == length ? 0 : at;
        points[i] = scale * gains[std::clamp<int64_t>(at, 0, length - 1)];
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
