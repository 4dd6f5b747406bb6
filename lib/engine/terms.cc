// SPDX-License-Identifier: GPL-3.0-or-later
#include "terms.h"

#include <cmath>

namespace gr::twdp::engine
{
namespace
{

constexpr double speed_of_light = 299792458;

void set_once(std::optional<double>& parameter, const char* name, const char* term, double value)
{
    if (parameter) {
        throw refusal(term, "`" + std::string(term) + "` and another key both set `" + name +
                                "`; give only one of them");
    }
    parameter = value;
}

// fD = speed * carrier / c
void set_doppler(change& values,
                 const fading_terms& given,
                 double max_doppler,
                 std::optional<double> last_carrier)
{
    if (given.carrier) {
        check_carrier(*given.carrier);
    }
    const std::optional<double> carrier = given.carrier ? given.carrier : last_carrier;
    if (given.speed) {
        check_range("speed", *given.speed, 0, speed_of_light, "from 0 to 299792458 m/s");
        if (!carrier) {
            throw refusal("carrier", "`speed` needs a `carrier` in Hz, in this command or before");
        }
        set_once(values.max_doppler, "max_doppler", "speed",
                 *given.speed / speed_of_light * *carrier);
    } else if (given.carrier && last_carrier && !values.max_doppler) {
        values.max_doppler = max_doppler * (*given.carrier / *last_carrier);
    }
}

void set_degrees(change& values, const char* name, const char* term, std::optional<double> degrees)
{
    if (degrees) {
        check_range(term, *degrees, -largest, largest, "a finite angle in degrees");
        set_once(values[name], name, term, *degrees * (pi / 180));
    }
}

// shift = -fD cos(aoa)
void set_shift(change& values,
               const char* name,
               const char* term,
               std::optional<double> shift,
               double max_doppler)
{
    if (!shift) {
        return;
    }
    if (!within(*shift, -max_doppler, max_doppler)) {
        refuse(term, "within `max_doppler` = " + to_text(max_doppler) + " Hz of 0",
               to_text(*shift));
    }
    set_once(values[name], name, term, std::acos(*shift == 0 ? 0 : -*shift / max_doppler));
}

double decibels(double ratio) { return 10 * std::log10(ratio); }

} // namespace

change with_terms(change values,
                  const fading_terms& given,
                  double max_doppler,
                  std::optional<double> last_carrier)
{
    set_doppler(values, given, max_doppler, last_carrier);
    if (given.k_factor_db) {
        check_range("k_factor_db", *given.k_factor_db, -infinity, infinity, "from -inf to inf dB");
        set_once(values["k_factor"], "k_factor", "k_factor_db",
                 std::pow(10.0, *given.k_factor_db / 10));
    }
    if (given.delta) {
        // The inverse of delta = 2 gamma / (1 + gamma^2), in the form that holds at 0.
        const double delta = *given.delta;
        check_range("delta", delta, 0, 1, "from 0 to 1");
        set_once(values["gamma"], "gamma", "delta",
                 delta / (1 + std::sqrt((1 - delta) * (1 + delta))));
    }
    set_degrees(values, "aoa1", "aoa1_deg", given.aoa1_deg);
    set_degrees(values, "aoa2", "aoa2_deg", given.aoa2_deg);
    set_shift(values, "aoa1", "shift1", given.shift1, values.max_doppler.value_or(max_doppler));
    set_shift(values, "aoa2", "shift2", given.shift2, values.max_doppler.value_or(max_doppler));
    return values;
}

// S/N = Eb/N0 * bit_rate / bandwidth
noise_settings with_terms(noise_settings levels,
                          std::optional<double> snr_db,
                          const noise_terms& given,
                          std::optional<double> last_bit_rate)
{
    if (given.bit_rate) {
        check_bit_rate(*given.bit_rate);
    }
    const std::optional<double> bit_rate = given.bit_rate ? given.bit_rate : last_bit_rate;
    if (given.ebn0_db) {
        check_range("ebn0_db", *given.ebn0_db, -300, infinity, "at least -300 dB");
        if (!bit_rate) {
            throw refusal("bit_rate", "`ebn0_db` needs a `bit_rate`, in this command or before");
        }
        set_once(snr_db, "snr_db", "ebn0_db",
                 *given.ebn0_db +
                     decibels(*bit_rate / levels.bandwidth.value_or(levels.samp_rate)));
    } else if (given.bit_rate && last_bit_rate && !snr_db) {
        snr_db = levels.snr_db + decibels(*given.bit_rate / *last_bit_rate);
    }
    levels.snr_db = snr_db.value_or(levels.snr_db);
    return levels;
}

void check_carrier(double carrier)
{
    check_range("carrier", carrier, 1, largest, "finite and at least 1 Hz");
}

void check_bit_rate(double bit_rate)
{
    check_range("bit_rate", bit_rate, smallest, largest, "finite and above 0 bit/s");
}

} // namespace gr::twdp::engine
