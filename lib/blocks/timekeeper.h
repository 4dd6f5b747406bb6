// SPDX-License-Identifier: GPL-3.0-or-later
// Which time a fader follows, and the gaps in its input that this time reveals.
#pragma once

#include "computer_clock.h"
#include "event_queue.h"
#include "radio_clock.h"

namespace gr::twdp
{

class timekeeper
{
public:
    radio_clock rx{"rx_time"};
    radio_clock tx{"tx_time"};
    computer_clock computer;

    // The event that a tag of a radio stands for, if it is to be heeded.
    std::optional<event_kind> kind_of(const gr::tag_t& tag) const;

    // The samples missing before the event's own, which would otherwise have index `index`. Throws
    // std::invalid_argument with what the block should log.
    uint64_t gap(const event& due, const gr::block& block, uint64_t index, double samp_rate);

    void change_rate(uint64_t index, double old_samp_rate, double samp_rate);

private:
    void read_rx_rate(double tagged, uint64_t index, double samp_rate);
    void settle(uint64_t index, double old_rate);

    const pmt::pmt_t d_rx_rate_key = pmt::intern("rx_rate");
    std::optional<double> d_rx_rate;
    bool d_warned_of_rate = false;
};

} // namespace gr::twdp
