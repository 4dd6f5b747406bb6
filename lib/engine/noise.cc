// SPDX-License-Identifier: GPL-3.0-or-later
#include "noise.h"

#include "engine/model/random.h"
#include "engine/model/settings.h"
#include "engine/simd/gaussian.h"

#include <algorithm>
#include <cmath>

namespace gr::twdp::engine
{
namespace
{

// No fading draws from this stream, so noise and fading with one seed are unrelated.
constexpr uint64_t noise_stream = UINT64_MAX - 2;
// Keeps the power of every sample within the range of a float.
constexpr double max_noise_power = 1e36;

double checked_power(const noise_settings& given)
{
    check_rates(given.samp_rate, 0);
    check_range("snr_db", given.snr_db, -300, infinity, "at least -300 dB, or inf for no noise");
    check_range("signal_power", given.signal_power, smallest, largest,
                "a finite mean power above 0 (linear, not dB)");
    const double bandwidth = given.bandwidth.value_or(given.samp_rate);
    // It may pass the sample rate: the bit rate does, for Eb/N0 at several bits a sample.
    check_range("bandwidth", bandwidth, smallest, largest, "finite and above 0 Hz");
    const double power =
        given.signal_power * std::pow(10.0, -given.snr_db / 10) * given.samp_rate / bandwidth;
    if (!within(power, 0, max_noise_power)) {
        refuse("the noise power, `signal_power` * 10^(-`snr_db`/10) * `samp_rate`/`bandwidth`,",
               "at most " + to_text(max_noise_power), to_text(power));
    }
    return power;
}

} // namespace

noise_source::noise_source(const noise_settings& given)
    : d_config(given), d_power(checked_power(given))
{
    if (given.start_sample < 0) {
        refuse("start_sample", "from 0 to 2^63 - 1", std::to_string(given.start_sample));
    }
    d_config.seed = resolved_seed(given.seed);
}

void noise_source::add(
    const sample* in, sample* out, size_t count, uint64_t index, uint64_t antenna) const
{
    if (d_power > 0) {
        const uint64_t key = random_stream(d_config.seed, 0, noise_stream).bits(antenna);
        simd::gaussian(key, index, count, static_cast<float>(std::sqrt(d_power)), in, out);
    } else if (in != out) {
        std::copy_n(in, count, out);
    }
}

} // namespace gr::twdp::engine
