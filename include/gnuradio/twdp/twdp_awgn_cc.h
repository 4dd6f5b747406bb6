// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gnuradio/twdp/api.h>

#include <cstdint>
#include <optional>

namespace gr::twdp
{

/*!
 * \brief Adds white Gaussian noise at a stated SNR.
 *
 * The noise power per sample is signal_power 10^(-snr_db/10) samp_rate/bandwidth. The input is
 * never measured, since that would cancel its fades. The noise depends only on the seed and the
 * absolute sample index, has no period, and is unrelated to fading with the same seed.
 *
 * Setters and commands work as for fading_block. The command keys are `snr_db`, `signal_power`,
 * `bandwidth`, `samp_rate`, `ebn0_db`, `bit_rate` and `offset`.
 */
class TWDP_API twdp_awgn_cc : virtual public gr::sync_block
{
public:
    using sptr = std::shared_ptr<twdp_awgn_cc>;

    /*!
     * \param samp_rate Sample rate in Hz.
     * \param snr_db Signal power over the noise power in `bandwidth`. Infinity adds no noise.
     * \param signal_power Mean power of the signal before fading, linear.
     * \param bandwidth In Hz, or empty for samp_rate. The noise fills the whole
     *        band all the same.
     * \param seed Picks the noise; give each antenna its own. -1 draws a seed and logs it.
     * \param start_sample Absolute index of the first sample.
     * \throws std::invalid_argument naming the parameter that is out of range.
     */
    static sptr make(double samp_rate,
                     double snr_db,
                     double signal_power = 1.0,
                     std::optional<double> bandwidth = std::nullopt,
                     int64_t seed = 0,
                     int64_t start_sample = 0);

    //! Per complex sample, over the whole band.
    virtual double noise_power() = 0;

    virtual double samp_rate() = 0;
    virtual void set_samp_rate(double samp_rate) = 0;
    virtual double snr_db() = 0;
    virtual void set_snr_db(double snr_db) = 0;
    virtual double signal_power() = 0;
    virtual void set_signal_power(double signal_power) = 0;
    virtual std::optional<double> bandwidth() = 0;
    virtual void set_bandwidth(std::optional<double> bandwidth) = 0;

    //! Sets all four at once, so that they are judged together.
    virtual void set_levels(double samp_rate,
                            double snr_db,
                            double signal_power,
                            std::optional<double> bandwidth) = 0;

    //! States the bit rate at which a command's `ebn0_db` counts. The noise stays as it is.
    virtual void set_bit_rate(double bit_rate) = 0;

    //! The seed in use, also when -1 was given.
    virtual int64_t seed() = 0;
    //! Goes on as a block made with this seed would at the same sample index.
    virtual void set_seed(int64_t seed) = 0;

    //! The absolute index of the next sample.
    virtual uint64_t sample_index() = 0;
};

} // namespace gr::twdp
