// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

#include <cstdint>
#include <optional>

namespace gr::twdp
{

// Finds missing samples by holding rx_time or tx_time tags against the channel's sample index.
class radio_clock
{
public:
    explicit radio_clock(const char* key) : d_name(key), d_key(pmt::intern(key)) {}

    bool is_followed() const { return d_is_followed; }
    bool follows(const pmt::pmt_t& key) const { return d_is_followed && pmt::eq(key, d_key); }
    void follow(bool follow);
    bool has_origin() const { return d_origin.has_value(); }

    // The samples missing before the tagged one, which would otherwise have index `index`.
    // Throws std::invalid_argument for a malformed tag, and for a time that does not follow from
    // the origin, which then becomes the new origin.
    uint64_t gap(const pmt::pmt_t& time, uint64_t index, double samp_rate);

    // Call when the rate changes at `index`, so that time so far counts at the old rate.
    void settle(uint64_t index, double old_samp_rate);

private:
    // One double would resolve Unix time only to 240 ns, so whole seconds stay apart.
    struct instant {
        uint64_t seconds;
        long double fraction;
        uint64_t index;
    };

    const char* d_name;
    pmt::pmt_t d_key;
    bool d_is_followed = false;
    std::optional<instant> d_origin;
};

// The true rate in Hz at a block's input 0, from an rx_rate tag. Throws std::invalid_argument.
double rate_at_input(const gr::block& block, const pmt::pmt_t& rx_rate, double samp_rate);

} // namespace gr::twdp
