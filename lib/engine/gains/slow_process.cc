// SPDX-License-Identifier: GPL-3.0-or-later
#include "slow_process.h"

#include "engine/simd/exp_series.h"
#include "engine/simd/gaussian.h"
#include "grid.h"

namespace gr::twdp::engine
{
namespace
{

// Points made beyond the present batch, since the next one is likely to follow.
constexpr size_t spare_points = 16;
constexpr size_t most_points =
    max_slow_points_per_sample * nodes_per_batch + simd::kernel_taps + spare_points;

// The taps that give the real part of complex white noise the spectrum amplitude(f)^2 and unit
// variance, with f in cycles a correlation time. They reach `times` to either side:
//
//   taps[k] = 2 integral over x from 0 to 1/4 of amplitude cos(2 pi x k) / droop(x).
template <typename Amplitude>
std::vector<float> design_taps(const slow_kind& kind, double times, Amplitude amplitude)
{
    constexpr int steps = 128; // the midpoint rule repeats the taps every 4 steps points
    constexpr double step = 0.25 / steps;
    const auto reach = static_cast<size_t>(times * kind.points_per_time);
    std::vector<double> half(reach + 1);
    double variance = 0;
    for (int i = 0; i < steps; ++i) {
        const double x = (i + 0.5) * step;
        const double wanted = amplitude(x * kind.points_per_time);
        variance += wanted * wanted * step;
        std::complex<double> term = 2 * step * wanted / smoothing_droop(x);
        const std::complex<double> turn = std::polar(1.0, 2 * pi * x);
        for (double& tap : half) {
            tap += term.real();
            term *= turn;
        }
    }
    std::vector<float> taps(2 * reach + 1);
    for (size_t k = 0; k <= reach; ++k) {
        taps[reach - k] = taps[reach + k] = static_cast<float>(half[k] / std::sqrt(variance));
    }
    return taps;
}

} // namespace

// The autocorrelation exp(-t^2) has the spectrum exp(-(pi f)^2).
slow_process slow_process::for_fluctuation()
{
    static const std::vector<float> taps =
        design_taps(fluctuation_kind, 3, [](double f) { return std::exp(-pi * pi * f * f / 2); });
    return slow_process(taps);
}

// The autocorrelation exp(-|t|) has the spectrum 1 / (1 + (2 pi f)^2). The cut takes away the 2 %
// of its power above f = 5, which moves the autocorrelation by 0.023 at most, and ends by f = 8.
slow_process slow_process::for_shadowing()
{
    static const std::vector<float> taps = design_taps(shadowing_kind, 6, [](double f) {
        return std::exp(-std::pow(f / 5.8, 8)) / std::hypot(1, 2 * pi * f);
    });
    return slow_process(taps);
}

slow_process::slow_process(const std::vector<float>& taps)
    : d_taps(taps), d_noise(most_points + taps.size()), d_points(most_points)
{
    smoothing_kernel();
}

void slow_process::fill(const slow_factor& factor, uint64_t first, unsigned shift, sample* nodes)
{
    const grid_batch batch(factor.clock, first, shift);
    const uint64_t offset = batch.point - d_first;
    if (factor.key != d_key || offset > d_count || offset + batch.span() > d_count) {
        d_key = factor.key;
        d_first = batch.point;
        d_count = batch.span() + spare_points;
        simd::gaussian(d_key, d_first, d_count + d_taps.size() - 1, 1, nullptr, d_noise.data());
        simd::correlate(d_taps.data(), d_taps.size(), d_noise.data(), d_count, d_points.data());
    }
    simd::resample(smoothing_kernel(), &d_points[batch.point - d_first], batch.position, batch.step,
                   nodes);
    simd::exp_series(factor.series.data(), factor.num_terms, static_cast<float>(1 / max_deviation),
                     nodes);
}

} // namespace gr::twdp::engine
