// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/twdp/fading_block.h>
#include <gnuradio/twdp/path.h>

#include <utility>

namespace gr::twdp
{

/*!
 * \brief Flat two-wave with diffuse power (TWDP) fading.
 *
 * Output 0 is the input times a gain of mean power 1, with no delay and with tags unmoved.
 * Optional output 1 is the gain. The gain is two specular rays plus scatter.
 * It depends only on the parameters, the seed and the absolute sample index, never on buffer
 * sizes. See fading_block for control while running.
 */
class TWDP_API twdp_fader_cc : virtual public fading_block
{
public:
    using sptr = std::shared_ptr<twdp_fader_cc>;
    using amplitudes_and_frequencies =
        std::pair<std::vector<std::complex<double>>, std::vector<double>>;

    /*!
     * \param samp_rate Sample rate in Hz.
     * \param max_doppler Largest Doppler shift in Hz, from 0 to samp_rate / 2.
     * \param k_factor Power of the rays over that of the scatter, linear, from 0 to infinity.
     * \param gamma Amplitude of ray 2 over that of ray 1, from 0 to 1.
     * \param aoa1 Angle of ray 1 in radians. Its Doppler is -max_doppler cos(aoa1), so an angle
     *        from 3GPP or a textbook is pi minus that angle here. If empty, it is drawn from the
     *        seed, which makes blocks with different seeds independent.
     * \param aoa2 The same for ray 2.
     * \param diffuse "ergodic" is right in one run, and "xiao" on average over seeds. "filtered"
     *        is a Gaussian process of any spectrum. "auto" is "ergodic" for isotropic scatter, and
     *        otherwise "filtered".
     * \param num_sinusoids Up to 4096, and odd for "ergodic". 0 means 255, or 8 for "xiao".
     * \param seed Picks the realization. -1 draws a seed and logs it.
     * \param start_sample Absolute index of the first sample.
     * \param phase1 Phase of ray 1 at index 0 in radians; drawn from the seed if empty.
     * \param phase2 The same for ray 2.
     * \param spectrum Of the scatter; none is isotropic.
     * \throws std::invalid_argument naming the parameter that is out of range.
     */
    static sptr make(double samp_rate,
                     double max_doppler,
                     double k_factor = 10.0,
                     double gamma = 0.5,
                     std::optional<double> aoa1 = default_aoa1,
                     std::optional<double> aoa2 = default_aoa2,
                     const std::string& diffuse = "auto",
                     int64_t num_sinusoids = 0,
                     int64_t seed = 0,
                     int64_t start_sample = 0,
                     std::optional<double> phase1 = std::nullopt,
                     std::optional<double> phase2 = std::nullopt,
                     const std::shared_ptr<const doppler_spectrum>& spectrum = {});

    //! The same from a path, which can also have fluctuating rays and shadowing. It must have no
    //! delay, power, track or playback.
    static sptr make(double samp_rate,
                     double max_doppler,
                     const path& only,
                     const std::string& diffuse = "auto",
                     int64_t num_sinusoids = 0,
                     int64_t seed = 0,
                     int64_t start_sample = 0);

    //! gain[n] = sum a exp(j 2 pi f n / samp_rate) at the present settings, the two rays first.
    //! Throws std::invalid_argument where the gain is no such sum: with filtered scatter,
    //! fluctuating rays or shadowing.
    virtual amplitudes_and_frequencies sinusoids() = 0;

    virtual void set_samp_rate(double samp_rate) = 0;
    //! Both at once, so that only the pair has to be valid.
    virtual void set_rates(double samp_rate, double max_doppler) = 0;
    virtual double k_factor() = 0;
    virtual void set_k_factor(double k_factor) = 0;
    virtual double gamma() = 0;
    virtual void set_gamma(double gamma) = 0;
    //! The angle in use, also a drawn one.
    virtual double aoa1() = 0;
    virtual void set_aoa1(double aoa1) = 0;
    virtual double aoa2() = 0;
    virtual void set_aoa2(double aoa2) = 0;
    virtual double m() = 0;
    virtual void set_m(double m) = 0;
    virtual double shadowing_db() = 0;
    virtual void set_shadowing_db(double shadowing_db) = 0;
};

} // namespace gr::twdp
