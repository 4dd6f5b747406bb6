// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

namespace gr::twdp
{

// Finds the time between packets by holding the computer's clock against the channel's sample
// index. A packet starts at the index that the clock has reached. If the packets before it reach
// beyond that, it follows them at once, as it would from a radio's queue.
class computer_clock
{
public:
    bool is_followed() const { return d_is_followed; }
    void follow(bool follow);

    // Call these around each piece of input. All packets in one piece arrive at the same time.
    void begin_input();
    void end_input();

    // The samples missing before a packet, which would otherwise start at `index`.
    uint64_t gap_before_packet(uint64_t index, double samp_rate);

    // The same before the present piece of a stream that marks no packets. Only a pause of the
    // input is a gap there, so that an unbroken stream gets no steps, however slowly it runs.
    uint64_t gap_after_pause(uint64_t index, double samp_rate);

    // Call when the rate changes at `index`, so that time so far counts at the old rate.
    void settle(uint64_t index, double old_samp_rate);

private:
    using clock = std::chrono::steady_clock;

    // In seconds. The first call fixes the origin.
    double lag(uint64_t index, double samp_rate);

    struct instant {
        clock::time_point time;
        uint64_t index;
        double later = 0; // seconds after `time`
    };

    bool d_is_followed = false;
    bool d_has_packets = false;
    std::optional<instant> d_origin;
    clock::time_point d_arrival;
    clock::time_point d_idle_since;
};

} // namespace gr::twdp
