// SPDX-License-Identifier: GPL-3.0-or-later
// Fluctuating rays and shadowing. Seeds are a promise: no value made here may ever change.
//
//   z(t) = 10^(shadowing_db v(t) / 20) (sqrt(zeta(t)) rays + scatter)
//
// u and v are real Gaussian processes of unit variance, and zeta is the quantile at Phi(u) of the
// Gamma law with shape m and mean 1.
#pragma once

#include "grid_clock.h"

#include <array>
#include <cstddef>

namespace gr::twdp::engine
{

// What sets u and v apart. Each lives on a grid of points in its own correlation times.
struct slow_kind {
    double points_per_time; // its spectrum ends at a quarter of this
    double default_cycles;  // of max_doppler, in a correlation time that is not given
    double fewest_samples;  // in a correlation time
};

inline constexpr slow_kind fluctuation_kind{7, 10, 2};
inline constexpr slow_kind shadowing_kind{32, 100, 8};
inline constexpr size_t max_slow_points_per_sample = 4;

// The factor is exp(sum_k series[k] T_k(x / max_deviation)), with Chebyshev's polynomials T_k and
// the process x. That passes max_deviation with a probability of 3e-12, and is then held there.
inline constexpr double max_deviation = 7;
inline constexpr size_t max_series_terms = 40;

// A path's sqrt(zeta), or its shadowing.
struct slow_factor {
    uint64_t key = 0; // of the white noise behind the process
    grid_clock clock;
    size_t num_terms = 0; // none if the factor is 1
    std::array<float, max_series_terms> series{};
    double band = 0; // the factor's bandwidth, in cycles a point

    bool is_active() const { return num_terms > 0; }
    double cycles_per_sample() const { return is_active() ? band * clock.points_per_sample() : 0; }

    // These allocate nothing.
    void set_gamma_law(double m);
    void set_log_normal_law(double deviation_db);
};

} // namespace gr::twdp::engine
