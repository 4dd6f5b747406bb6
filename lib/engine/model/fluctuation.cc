// SPDX-License-Identifier: GPL-3.0-or-later
#include "fluctuation.h"

#include "sinusoid.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace gr::twdp::engine
{
namespace
{

// The lower tail of the Gamma law of unit scale at x, over x^m e^-x / Gamma(m), is the sum over n
// of x^n / (m (m + 1) ... (m + n)).
double lower_tail_ratio(double m, double x)
{
    double term = 1 / m;
    double sum = term;
    for (int n = 1; term > 1e-12 * sum; ++n) {
        term *= x / (m + n);
        sum += term;
    }
    return sum;
}

// That of the upper tail is Legendre's continued fraction, which is summed here from its far end:
// 1 / (x + 1 - m + 1 (m - 1) / (x + 3 - m + 2 (m - 2) / (x + 5 - m + ...))). It needs x > m.
double upper_tail_ratio(double m, double x)
{
    double rest = 0;
    for (int n = 60 + static_cast<int>(std::sqrt(m)); n > 0; --n) {
        rest = n * (m - n) / (x + 2 * n + 1 - m + rest);
    }
    return 1 / (x + 1 - m + rest);
}

// ln(zeta) at the quantile Phi(u). Wilson and Hilferty's cube is within 1e-6 for a large m.
// Otherwise Newton's method goes on from it. The logarithm of either tail is concave in ln(zeta),
// so the method cannot fail, and its slope is 1 over the ratio above.
double log_gamma_quantile(double m, double u)
{
    double y = 3 * std::log1p(std::max(u / (3 * std::sqrt(m)) - 1 / (9 * m), -0.9));
    if (m > 1e5) {
        return y;
    }
    const bool is_upper = u > 1;
    const double log_wanted = std::log(std::erfc((is_upper ? u : -u) / std::sqrt(2.0)) / 2);
    int sign = 0;
    const double log_gamma = lgamma_r(m, &sign); // std::lgamma writes a global
    for (double step = 1; std::abs(step) > 1e-8;) {
        const double x = m * std::exp(y);
        const double ratio = is_upper ? upper_tail_ratio(m, x) : lower_tail_ratio(m, x);
        const double log_tail = m * std::log(x) - x - log_gamma + std::log(ratio);
        step = (log_wanted - log_tail) * (is_upper ? -ratio : ratio);
        y += step;
    }
    return y;
}

} // namespace

// The series meets ln(zeta) / 2 at the Chebyshev points, and is within 1e-6 of it between them.
void slow_factor::set_gamma_law(double m)
{
    num_terms = std::isinf(m) ? 0 : max_series_terms;
    std::array<double, max_series_terms> sums{};
    for (size_t i = 0; i < num_terms; ++i) {
        const double x = std::cos(pi * (static_cast<double>(i) + 0.5) / max_series_terms);
        const double value = log_gamma_quantile(m, max_deviation * x) / 2;
        double before = x;
        double chebyshev = 1;
        for (double& sum : sums) {
            sum += value * chebyshev;
            before = std::exchange(chebyshev, 2 * x * chebyshev - before);
        }
    }
    for (size_t k = 0; k < num_terms; ++k) {
        series[k] = static_cast<float>(sums[k] * (k == 0 ? 1 : 2) / max_series_terms);
    }
    // The law bends u, which widens its spectrum, and the more so the less m is. The constants are
    // fitted so that gains err by less than -80 dB: see `accuracy` in benchmarks/widened.py.
    band = (1.6 + 1.1 / std::sqrt(m)) / fluctuation_kind.points_per_time;
}

void slow_factor::set_log_normal_law(double deviation_db)
{
    num_terms = deviation_db > 0 ? 2 : 0;
    series[1] = static_cast<float>(max_deviation * deviation_db * std::log(10.0) / 20);
    band = (9 + 0.8 * deviation_db) / shadowing_kind.points_per_time; // likewise
}

} // namespace gr::twdp::engine
