// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/twdp/rays.h>
#include <gnuradio/twdp/spectrum.h>
#include <gnuradio/twdp/track.h>

#include <complex>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace gr::twdp
{

inline constexpr double default_aoa1 = 0.78539816339744830962; // pi/4
inline constexpr double default_aoa2 = 2.09439510239319549231; // 2 pi/3

/*!
 * \brief One propagation path: two rays plus scatter, at one delay.
 *
 * Angles are in radians. A ray arriving at angle a has Doppler -max_doppler cos(a), so an
 * angle from 3GPP or a textbook is pi - a here. An angle or phase left empty is drawn.
 */
struct path {
    double delay = 0.0;    //!< seconds
    double power_db = 0.0; //!< mean power
    double k_factor = 0.0; //!< power of the rays over that of the scatter, linear
    double gamma = 0.0;    //!< amplitude of ray 2 over that of ray 1
    std::optional<double> aoa1{};
    std::optional<double> aoa2{};
    std::optional<double> aod1{}; //!< departure angles matter only with several transmit antennas
    std::optional<double> aod2{};
    std::shared_ptr<const doppler_spectrum> spectrum{}; //!< of the scatter; none is isotropic
    std::shared_ptr<const keyframes> track{};
    std::optional<double> phase1{}; //!< of ray 1 at index 0, on the first pair of antennas
    std::optional<double> phase2{};
    bool static_matrix = false; //!< ray 1 has 3GPP's static MIMO matrix, and is no plane wave
    double m = std::numeric_limits<double>::infinity(); //!< Gamma shape of the rays' power
    std::optional<double> fluctuation_time{};        //!< seconds; none is 10 cycles of max_doppler
    double shadowing_db = 0.0;                       //!< standard deviation of log-normal shadowing
    std::optional<double> shadowing_time{};          //!< seconds; none is 100 cycles of max_doppler
    std::shared_ptr<const ray_set> rays{};           //!< in place of the two rays
    std::shared_ptr<const sampled_gains> playback{}; //!< in place of the two rays
};

//! Rows of a Hermitian matrix R with R[i][j] = E[g_i conj(g_j)].
using correlation_matrix = std::vector<std::vector<std::complex<double>>>;

//! Correlation of the scatter across an array: none, a 3GPP level such as "high", or a matrix.
using antenna_correlation = std::variant<std::monostate, std::string, correlation_matrix>;

} // namespace gr::twdp
