// SPDX-License-Identifier: GPL-3.0-or-later
#include "timekeeper.h"

#include "engine/model/checks.h"

#include <cmath>
#include <utility>

namespace gr::twdp
{
namespace
{

// A radio divides its clock by a whole number, which can miss the rate asked for by a sixth.
constexpr double largest_rounding = 0.19;

} // namespace

std::optional<event_kind> timekeeper::kind_of(const gr::tag_t& tag) const
{
    // A radio states its rate once, so it is kept even while no time is followed.
    if (pmt::eq(tag.key, d_rx_rate_key)) {
        return event_kind::rx_rate;
    }
    if (rx.follows(tag.key)) {
        return event_kind::rx_time;
    }
    return tx.follows(tag.key) ? std::optional(event_kind::tx_time) : std::nullopt;
}

uint64_t timekeeper::gap(const event& due, const gr::block& block, uint64_t index, double samp_rate)
{
    const double rate = d_rx_rate.value_or(samp_rate);
    if (due.kind == event_kind::rx_time || due.kind == event_kind::tx_time) {
        return (due.kind == event_kind::rx_time ? rx : tx).gap(due.value, index, rate);
    }
    if (due.kind == event_kind::rx_rate) {
        try {
            read_rx_rate(rate_at_input(block, due.value, samp_rate), index, samp_rate);
        } catch (const std::invalid_argument&) {
            if (rx.is_followed() || tx.is_followed()) {
                throw;
            }
        }
        return 0;
    }
    // A radio knows the time of its samples, where the computer knows only when they reached it.
    if (!computer.is_followed() || rx.has_origin() || tx.has_origin()) {
        return 0;
    }
    return due.kind == event_kind::packet ? computer.gap_before_packet(index, rate)
                                          : computer.gap_after_pause(index, rate);
}

void timekeeper::change_rate(uint64_t index, double old_samp_rate, double samp_rate)
{
    if (!d_rx_rate && samp_rate != old_samp_rate) {
        settle(index, old_samp_rate);
    }
}

// The first tag tells what the rate was all along, and later ones change it.
void timekeeper::read_rx_rate(double tagged, uint64_t index, double samp_rate)
{
    if (d_rx_rate || std::abs(tagged / samp_rate - 1) <= largest_rounding) {
        if (d_rx_rate && tagged != *d_rx_rate) {
            settle(index, *d_rx_rate);
        }
        d_rx_rate = tagged;
    } else if ((rx.is_followed() || tx.is_followed()) && !std::exchange(d_warned_of_rate, true)) {
        throw std::invalid_argument(
            "an rx_rate tag of " + engine::to_text(tagged) +
            " Hz is far from samp_rate, so time counts at samp_rate = " +
            engine::to_text(samp_rate) +
            " Hz. That is right after a resampler; otherwise set samp_rate to the radio's rate");
    }
}

void timekeeper::settle(uint64_t index, double old_rate)
{
    rx.settle(index, old_rate);
    tx.settle(index, old_rate);
    computer.settle(index, old_rate);
}

} // namespace gr::twdp
