// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/sync_block.h>
#include <gnuradio/twdp/api.h>

#include <cstdint>
#include <string>

namespace gr::twdp
{

/*!
 * \brief What the flat and the multipath block share: live control.
 *
 * Every method is safe from any thread. A setter acts from the next sample on, and rays and scatter
 * keep their phases across it, set_seed aside. A bad value throws std::invalid_argument and changes
 * nothing.
 *
 * The message port `cmd` takes a dict, or a pair, keyed by parameter name. With the key `offset`,
 * an item index on the input, it applies at exactly that sample. A stream tag `twdp_cmd` carries
 * the same dict and applies at the tagged sample. A command applies whole or not at all; a bad
 * one is logged and dropped. Keys that only another kind of block takes are passed over.
 *
 * A command may use the dialog's terms too: `speed` in m/s and `carrier` in Hz, `k_factor_db`,
 * `delta`, `aoa1_deg` and `aoa2_deg`, and the rays' Doppler shifts `shift1` and `shift2` in Hz.
 */
class TWDP_API fading_block : virtual public gr::sync_block
{
public:
    virtual double samp_rate() = 0;

    virtual double max_doppler() = 0;
    virtual void set_max_doppler(double max_doppler) = 0;

    //! States the carrier in Hz at which a command's `speed` counts. The channel stays as it is.
    virtual void set_carrier(double carrier) = 0;

    //! The seed in use, also when -1 was given.
    virtual int64_t seed() = 0;
    //! Goes on as a block made with this seed would at the same sample index.
    virtual void set_seed(int64_t seed) = 0;

    //! The absolute index of the next sample: start_sample + samples so far + gaps in time.
    virtual uint64_t sample_index() = 0;

    virtual std::string redraw_tag() = 0;
    //! Each tag with this key starts an independent realization. An empty key turns this off.
    virtual void set_redraw_tag(const std::string& key) = 0;

    virtual bool follow_rx_time() = 0;
    //! Moves the channel on over the gaps that rx_time tags reveal, and hears silence in them. Time
    //! becomes samples at the rate of the latest rx_rate tag, if the first was near samp_rate.
    virtual void set_follow_rx_time(bool follow) = 0;

    virtual bool follow_tx_time() = 0;
    //! The same for tx_time tags, so that a timed burst meets the channel of its own time.
    virtual void set_follow_tx_time(bool follow) = 0;

    virtual bool follow_clock() = 0;
    //! Moves the channel on between packets by the computer's clock, so runs do not repeat exactly.
    //! In a stream that marks no packets, a pause of 20 ms or more is a gap. Once a time tag has
    //! been followed, the tags rule.
    virtual void set_follow_clock(bool follow) = 0;
};

} // namespace gr::twdp
