// SPDX-License-Identifier: GPL-3.0-or-later
// What may take the place of a path's two rays.
#pragma once

#include <complex>
#include <cstdint>
#include <tuple>
#include <vector>

namespace gr::twdp
{

/*!
 * \brief Any number of rays: the sum of weight exp(j (phase + 2 pi shift max_doppler t)).
 *
 * The weights keep their size. Scatter beside them has 1 / K of their mean power.
 */
struct ray_set {
    int64_t num_rx = 1;
    int64_t num_tx = 1;
    std::vector<std::complex<double>> weights{}; //!< by ray, then rx, then tx
    std::vector<double> shifts{}; //!< over max_doppler; a positive one moves a tone up
    bool drawn_phases = true;     //!< each realization draws each ray's phase, or else it is 0

    bool operator==(const ray_set& other) const
    {
        return std::tie(num_rx, num_tx, drawn_phases, shifts, weights) ==
               std::tie(other.num_rx, other.num_tx, other.drawn_phases, other.shifts,
                        other.weights);
    }
};

/*!
 * \brief Gains sampled in time, which are played back as a band-limited signal.
 *
 * The first is at time 0, and time is the absolute output index over the sample rate.
 */
struct sampled_gains {
    int64_t num_rx = 1;
    int64_t num_tx = 1;
    std::vector<std::complex<float>> gains{}; //!< by rx, then tx, then time
    double rate = 1;                          //!< gains a second
    bool loop = false; //!< after the end they start again, or else the last one holds

    size_t length() const { return gains.size() / static_cast<size_t>(num_rx * num_tx); }

    bool operator==(const sampled_gains& other) const
    {
        return std::tie(num_rx, num_tx, rate, loop, gains) ==
               std::tie(other.num_rx, other.num_tx, other.rate, other.loop, other.gains);
    }
};

} // namespace gr::twdp
