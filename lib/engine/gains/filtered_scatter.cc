// SPDX-License-Identifier: GPL-3.0-or-later
#include "filtered_scatter.h"

#include "engine/simd/fold.h"
#include "engine/simd/gaussian.h"

namespace gr::twdp::engine
{
namespace
{

// A batch spans 2 points a node at most, and the kernel's width.
constexpr size_t margin = 2 * nodes_per_batch + 2 * simd::kernel_taps;
// The sums for this many points take about as long as the transform.
constexpr size_t few_points = 48;

// Each link starts elsewhere in its hop, so that their frames do not fall due together.
uint64_t first_point(const random_stream& random, size_t hop) { return random.bits(3) % hop; }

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
    for (size_t i = 0; i < spectrum.frame_size(); i += simd::fold_width) {
        d_turns.emplace_back(std::polar(1.0, 2 * pi * static_cast<double>(i) / size));
    }
}

// Bin i has the frequency i - hop / 2, in cycles a frame.
void frame_maker::draw(uint64_t key, uint64_t first, size_t from, size_t count, sample* bins) const
{
    simd::gaussian(key, 2 * first + from, count, 1, nullptr, bins);
    for (size_t i = 0; i < count; ++i) {
        bins[i] *= d_amplitudes[from + i];
    }
}

void frame_maker::overlap(uint64_t key, uint64_t first, sample* head, sample* tail)
{
    const size_t length = hop();
    // Negative frequencies stand at the end, and the bins between stay 0.
    draw(key, first, 0, length / 2, &d_bins[3 * length / 2]);
    draw(key, first, length / 2, length / 2 + 1, d_bins.data());
    d_fft.inverse(d_bins.data(), d_frame.data());
    for (size_t i = 0; i < length; ++i) {
        head[i] = tail[i] + d_frame[i] * d_window[i];
        tail[i] = d_frame[length + i] * d_window[length - 1 - i];
    }
}

// With z = e^{j pi n / hop}, the frame's point n is z^(-hop / 2) sum_i bin_i z^i. The bins are cut
// into rows, whose sum times z^(row's first i) leaves one row for Horner's rule.
void frame_maker::add_points(
    uint64_t key, uint64_t first, uint64_t from, size_t count, sample* points)
{
    const size_t length = hop();
    draw(key, first, 0, length + 1, d_frame.data());
    std::fill_n(&d_frame[length + 1], simd::fold_width - 1, sample{});
    for (size_t k = 0; k < count; ++k) {
        const uint64_t n = from + k - first;
        if (n >= 2 * length) {
            continue;
        }
        std::array<sample, simd::fold_width> row;
        simd::fold(d_frame.data(), length / simd::fold_width + 1, d_turns, n, row.data());
        const auto z = std::polar(1.0, pi * static_cast<double>(n) / static_cast<double>(length));
        std::complex<double> sum;
        for (auto term = row.rbegin(); term != row.rend(); ++term) {
            sum = {sum.real() * z.real() - sum.imag() * z.imag() + term->real(),
                   sum.real() * z.imag() + sum.imag() * z.real() + term->imag()};
        }
        const std::array<sample, 4> quarter_turns = {{{1, 0}, {0, -1}, {-1, 0}, {0, 1}}};
        points[k] += sample(sum) * quarter_turns[n % 4] * d_window[std::min(n, 2 * length - 1 - n)];
    }
}

filtered_scatter::filtered_scatter(frame_maker& frames)
    : d_frames(frames), d_points(margin + 2 * frames.hop())
{
}

bool filtered_scatter::fill_few(const random_stream& random,
                                grid_batch batch,
                                size_t count,
                                sample* nodes)
{
    const size_t num_points =
        ((batch.position + (count - 1) * batch.step) >> 32) + simd::kernel_taps;
    if (count > nodes_per_batch || num_points > few_points) {
        return false;
    }
    const size_t hop = d_frames.hop();
    const uint64_t from = batch.point + first_point(random, hop);
    std::array<sample, margin> points{};
    for (uint64_t first = from - from % hop - hop;
         static_cast<int64_t>(from + num_points - first) > 0; first += hop) {
        d_frames.add_points(random.bits(2), first, from, num_points, points.data());
    }
    std::array<sample, nodes_per_batch> whole;
    simd::resample(smoothing_kernel(), points.data(), batch.position, batch.step, whole.data());
    std::copy_n(whole.begin(), count, nodes);
    return true;
}

void filtered_scatter::fill(const random_stream& random, grid_batch batch, sample* nodes)
{
    const size_t hop = d_frames.hop();
    const uint64_t key = random.bits(2);
    batch.point += first_point(random, hop);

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
