// SPDX-License-Identifier: GPL-3.0-or-later
#include "grid.h"

#include "kaiser.h"
#include "polynomials.h"

namespace gr::twdp::engine
{
namespace
{

constexpr double half_width = simd::kernel_taps / 2.0;

// A Kaiser window's main lobe ends at about beta / (2 pi half_width) = 0.74 cycles a point, just
// before the first image begins.
const kaiser& smoothing_shape()
{
    static const kaiser shape(half_width, 18.6);
    return shape;
}

} // namespace

simd::grid_kernel make_grid_kernel(const std::function<double(size_t, double)>& weight)
{
    simd::grid_kernel kernel{};
    for (size_t piece = 0; piece < kernel.size(); ++piece) {
        for (size_t tap = 0; tap < simd::kernel_taps; ++tap) {
            const std::vector<double> fit = chebyshev_fit(kernel[piece].size(), [&](double t) {
                return weight(tap, (static_cast<double>(piece) + (t + 1) / 2) /
                                       (1 << simd::kernel_bits));
            });
            for (size_t d = 0; d < fit.size(); ++d) {
                kernel[piece][d][tap] = static_cast<float>(fit[d]) * sample(1, 1);
            }
        }
    }
    return kernel;
}

const simd::grid_kernel& smoothing_kernel()
{
    alignas(64) static const simd::grid_kernel made =
        make_grid_kernel([](size_t tap, double fraction) {
            return smoothing_shape().window(static_cast<double>(tap + 1) - half_width - fraction);
        });
    return made;
}

double smoothing_droop(double frequency) { return smoothing_shape().response(frequency); }

} // namespace gr::twdp::engine
