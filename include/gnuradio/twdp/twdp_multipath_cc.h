// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/twdp/fading_block.h>
#include <gnuradio/twdp/path.h>

namespace gr::twdp
{

/*!
 * \brief A wideband, optionally MIMO, channel whose paths fade independently as TWDP.
 *
 * With one input for each transmit antenna and one output for each receive antenna,
 *
 *     y_r[n] = sum_t sum_p g[n, r, t, p] x_t(n - filter_delay - delay_p samp_rate).
 *
 * Delays need not be whole samples. Tags move by filter_delay(), and a tagged or timed command
 * takes effect where its input sample comes out. In a command, the key `path` (default 0) says
 * which path the keys of a path apply to, such as `delay`, `power_db`, `k_factor` and `m`.
 * Only `shadowing_db` and `shadowing_time` apply to all paths if none is named.
 */
class TWDP_API twdp_multipath_cc : virtual public fading_block
{
public:
    using sptr = std::shared_ptr<twdp_multipath_cc>;

    /*!
     * \param samp_rate Sample rate in Hz.
     * \param max_doppler Largest Doppler shift in Hz, from 0 to samp_rate / 2.
     * \param paths From 1 to 1024 paths, in any order, with delays of up to 2^24 samples.
     * \param normalize Scales the path powers to sum to 1 on each antenna pair.
     * \param num_tx Inputs, from 1 to 8.
     * \param num_rx Outputs, from 1 to 8.
     * \param tx_correlation Of the scatter across the transmit antennas. The named levels are
     *        those of the 3GPP downlink.
     * \param rx_correlation The same for the receive antennas.
     * \param diffuse As for twdp_fader_cc.
     * \param num_sinusoids As for twdp_fader_cc.
     * \param seed As for twdp_fader_cc.
     * \param start_sample Absolute index of the first sample.
     * \param tx_spacing Of the uniform linear array that the rays leave, in wavelengths.
     * \param rx_spacing Of the array that they reach, which lies along the direction of travel.
     * \param max_delay In seconds. Lets commands move each delay up to it, and set_paths take any
     *        paths with delays up to it.
     * \param num_threads 0 for all cores.
     * \param burst_tag The key of the length tags on input 0, or "tx_sob" for bursts from tx_sob
     *        to tx_eob. Each burst is then faded between silences, and comes out at its own offsets
     *        with no latency and with tags unmoved. Empty means one unbroken stream.
     * \param passband The share of the sample rate, from 0.5 to 0.98, over which fractional delays
     *        are accurate to -70 dB. A wider band brings more latency.
     * \param reverse Gives the same channel the other way, with num_rx inputs and num_tx outputs.
     * \throws std::invalid_argument naming the parameter that is out of range.
     */
    static sptr make(double samp_rate,
                     double max_doppler,
                     const std::vector<path>& paths,
                     bool normalize = true,
                     int64_t num_tx = 1,
                     int64_t num_rx = 1,
                     const antenna_correlation& tx_correlation = {},
                     const antenna_correlation& rx_correlation = {},
                     const std::string& diffuse = "auto",
                     int64_t num_sinusoids = 0,
                     int64_t seed = 0,
                     int64_t start_sample = 0,
                     double tx_spacing = 0.5,
                     double rx_spacing = 0.5,
                     std::optional<double> max_delay = std::nullopt,
                     int64_t num_threads = 1,
                     const std::string& burst_tag = "",
                     double passband = 0.8,
                     bool reverse = false);

    virtual size_t num_tx() = 0;
    virtual size_t num_rx() = 0;

    //! Latency in samples that fractional delays add; 0 when all delays are whole samples.
    //! Bursts come out without it.
    virtual size_t filter_delay() = 0;

    virtual std::string burst_tag() = 0;

    //! Whether the delays differ, but so little that the band fades as a whole.
    virtual bool is_effectively_flat() = 0;

    virtual std::vector<path> paths() = 0;
    //! Paths that match the present ones by index, spectrum, track and rays keep their phases.
    //! Other paths and other delays need max_delay. They are built while the stream runs on, and
    //! echo the input so far with the same latency.
    virtual void set_paths(const std::vector<path>& paths) = 0;

    //! g at absolute indices and the present settings: (indices, num_rx, num_tx, paths), row-major.
    virtual std::vector<gr_complex> path_gains(const std::vector<int64_t>& indices) = 0;
    //! The delays in seconds at absolute indices: (indices, paths), row-major.
    virtual std::vector<double> path_delays(const std::vector<int64_t>& indices) = 0;
};

} // namespace gr::twdp
