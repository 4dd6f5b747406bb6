// SPDX-License-Identifier: GPL-3.0-or-later
#include "filtered_scatter.h"

#include "engine/simd/gaussian.h"
#include "grid.h"

namespace gr::twdp::engine
{
namespace
{

// A batch spans 2 points a node at most, and the kernel's width.
constexpr size_t margin = 2 * nodes_per_batch + 2 * simd::kernel_taps;

} // namespace

frame_maker::frame_maker(const binned_spectrum& spectrum)
    : d_fft(spectrum.frame_size()), d_amplitudes(spectrum.powers.size()),
      d_window(spectrum.frame_size() / 2), d_bins(spectrum.frame_size()), d_frame(d_bins.size())
{
    smoothing_kernel();
    const auto size = static_cast<double>(spectrum.frame_size());
    for (size_t bin = 0; bin < d_amplitudes.size(); ++bin) {
        d_amplitudes[bin] =
            static_cast<float>(std::sqrt(spectrum.powers[bin]) /
                               smoothing_droop(static_cast<double>(bin) / size - 0.25));
    }
    // sin(pi/2 sin^2) starts with no kink, which a plain sine window would leave at every hop.
    for (size_t i = 0; i < hop(); ++i) {
        const double sine = std::sin(pi * (static_cast<double>(i) + 0.5) / size);
        d_window[i] = static_cast<float>(std::sin(pi / 2 * sine * sine));
    }
}

void frame_maker::overlap(uint64_t key, uint64_t first, sample* head, sample* tail)
{
    const size_t length = hop();
    // Negative frequencies stand at the end, and the bins between stay 0.
    const auto draw = [&](size_t from, size_t count, sample* bins) {
        simd::gaussian(key, 2 * first + from, count, 1, nullptr, bins);
        for (size_t i = 0; i < count; ++i) {
            bins[i] *= d_amplitudes[from + i];
        }
    };
    draw(0, length / 2, &d_bins[3 * length / 2]);
    draw(length / 2, length / 2 + 1, d_bins.data());
    d_fft.inverse(d_bins.data(), d_frame.data());
    for (size_t i = 0; i < length; ++i) {
        head[i] = tail[i] + d_frame[i] * d_window[i];
        tail[i] = d_frame[length + i] * d_window[length - 1 - i];
    }
}

filtered_scatter::filtered_scatter(frame_maker& frames)
    : d_frames(frames), d_points(margin + 2 * frames.hop())
{
}

void filtered_scatter::fill(const random_stream& random,
                            const grid_clock& clock,
                            uint64_t first,
                            unsigned shift,
                            sample* nodes)
{
    const size_t hop = d_frames.hop();
    const uint64_t key = random.bits(2);
    grid_batch batch(clock, first, shift);
    // Each link starts elsewhere in its hop, so that their frames do not fall due together.
    batch.point += random.bits(3) % hop;

    if (key != d_key || d_finished == 0 || batch.point - (d_end - d_finished) >= d_finished + hop) {
        d_key = key;
        d_end = batch.point - batch.point % hop - hop;
        advance(); // only its tail is of use
        d_finished = 0;
    }
    while (static_cast<int64_t>(batch.point + batch.span() - d_end) > 0) {
        advance();
    }
    simd::resample(smoothing_kernel(), &d_points[margin + hop - (d_end - batch.point)],
                   batch.position, batch.step, nodes);
}

void filtered_scatter::advance()
{
    const size_t hop = d_frames.hop();
    std::copy_n(&d_points[hop], margin, d_points.data());
    d_frames.overlap(d_key, d_end, &d_points[margin], &d_points[margin + hop]);
    d_end += hop;
    d_finished = std::min(d_finished, margin) + hop;
}

} // namespace gr::twdp::engine
