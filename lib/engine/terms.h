// SPDX-License-Identifier: GPL-3.0-or-later
// The dialogs' terms in live commands, such as a speed or K in dB, as the engine's own parameters.
#pragma once

#include "engine/model/path_parameters.h"
#include "noise.h"

namespace gr::twdp::engine
{

struct fading_terms {
    std::optional<double> speed;   // m/s
    std::optional<double> carrier; // Hz
    std::optional<double> k_factor_db;
    std::optional<double> delta;
    std::optional<double> aoa1_deg;
    std::optional<double> aoa2_deg;
    std::optional<double> shift1; // Hz
    std::optional<double> shift2;
};

struct noise_terms {
    std::optional<double> ebn0_db;
    std::optional<double> bit_rate;
};

// These return their first argument with what the terms stand for. They throw a refusal for a term
// that is out of range, or that stands beside the parameter that it would set.

// A speed with no carrier counts at `last_carrier`. A carrier with no speed keeps the speed.
change with_terms(change values,
                  const fading_terms& given,
                  double max_doppler,
                  std::optional<double> last_carrier);

// Eb/N0 with no bit rate counts at `last_bit_rate`. A bit rate alone keeps Eb/N0.
noise_settings with_terms(noise_settings levels,
                          std::optional<double> snr_db,
                          const noise_terms& given,
                          std::optional<double> last_bit_rate);

void check_carrier(double carrier);
void check_bit_rate(double bit_rate);

} // namespace gr::twdp::engine
