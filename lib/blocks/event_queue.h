// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <pmt/pmt.h>

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <vector>

namespace gr::twdp
{

// In the order in which they act on one sample: a gap counts at the new rate, and a new
// realization starts after the gap and under the new seed.
enum class event_kind {
    // These tell the time, and act as their sample goes in.
    rx_rate,
    rx_time,
    tx_time,
    packet,
    more_input,
    // These change the channel, and act as their sample comes out.
    gap,
    timed_command,
    tagged_command,
    redraw,
};

struct event {
    uint64_t due; // in samples that the block has put out
    event_kind kind;
    pmt::pmt_t value{};
    uint64_t gap = 0; // samples
};

// What is to happen at coming samples, soonest first and otherwise in order of arrival.
class event_queue
{
public:
    static constexpr size_t max_timed_commands = 4096;

    // Tags are never refused; only more than the spare room in one call would allocate.
    event_queue() { d_events.reserve(max_timed_commands + 1024); }

    bool accepts_timed_command() const { return d_timed_commands < max_timed_commands; }

    void push(event added)
    {
        if (d_events.size() == d_events.capacity()) {
            d_events.erase(d_events.begin(), first_waiting());
            d_done = 0;
        }
        d_timed_commands += added.kind == event_kind::timed_command ? 1 : 0;
        const auto place = std::upper_bound(
            first_waiting(), d_events.end(), added, [](const event& left, const event& right) {
                return std::tie(left.due, left.kind) < std::tie(right.due, right.kind);
            });
        d_events.insert(place, std::move(added));
    }

    uint64_t next_due() const
    {
        return d_done < d_events.size() ? d_events[d_done].due : UINT64_MAX;
    }

    event pop()
    {
        event next = std::move(d_events[d_done++]);
        d_timed_commands -= next.kind == event_kind::timed_command ? 1 : 0;
        return next;
    }

private:
    std::vector<event>::iterator first_waiting()
    {
        return d_events.begin() + static_cast<std::ptrdiff_t>(d_done);
    }

    std::vector<event> d_events;
    size_t d_done = 0; // spent events at the front, swept out when room runs short
    size_t d_timed_commands = 0;
};

} // namespace gr::twdp
