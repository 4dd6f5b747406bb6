// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel_block.h"

namespace gr::twdp
{

channel_block::channel_block(const engine::settings& given, block_kind kind)
    : live_block(kind), d_channel(given)
{
    log_if_drawn(given.seed, d_channel.config().seed);
    log_doubts();
}

double channel_block::samp_rate()
{
    const lock guard(d_setlock);
    return d_channel.config().samp_rate;
}

double channel_block::max_doppler()
{
    const lock guard(d_setlock);
    return d_channel.config().max_doppler;
}

void channel_block::set_max_doppler(double max_doppler)
{
    set(&engine::change::max_doppler, max_doppler);
}

int64_t channel_block::seed()
{
    const lock guard(d_setlock);
    return d_channel.config().seed;
}

void channel_block::set_seed(int64_t seed) { set(&engine::change::seed, seed); }

uint64_t channel_block::sample_index()
{
    const lock guard(d_setlock);
    return d_channel.index();
}

std::string channel_block::redraw_tag()
{
    const lock guard(d_setlock);
    return d_redraw_key ? pmt::symbol_to_string(d_redraw_key) : "";
}

void channel_block::set_redraw_tag(const std::string& key)
{
    const lock guard(d_setlock);
    d_redraw_key = key.empty() ? nullptr : pmt::intern(key);
}

bool channel_block::follow_rx_time()
{
    const lock guard(d_setlock);
    return d_rx_clock.is_followed();
}

void channel_block::set_follow_rx_time(bool follow)
{
    const lock guard(d_setlock);
    d_rx_clock.follow(follow);
}

bool channel_block::follow_tx_time()
{
    const lock guard(d_setlock);
    return d_tx_clock.is_followed();
}

void channel_block::set_follow_tx_time(bool follow)
{
    const lock guard(d_setlock);
    d_tx_clock.follow(follow);
}

void channel_block::set(const engine::change& values)
{
    const lock guard(d_setlock);
    apply(values);
}

void channel_block::set(std::string_view path_parameter, double value)
{
    engine::change values;
    values[path_parameter] = value;
    set(values);
}

engine::settings channel_block::present_settings()
{
    const lock guard(d_setlock);
    return d_channel.config();
}

engine::model channel_block::present_model()
{
    const lock guard(d_setlock);
    return d_channel.source();
}

void channel_block::replace_paths(const std::vector<path>& paths)
{
    const lock guard(d_setlock);
    d_channel.set_paths(paths);
    log_doubts();
}

void channel_block::read_tags(unsigned port, const std::vector<gr::tag_t>& tags)
{
    // Every antenna of a radio carries these tags, and they are to count once.
    if (port != 0) {
        return;
    }
    for (const gr::tag_t& tag : tags) {
        if (pmt::eq(tag.key, d_rx_rate_key)) {
            schedule(event_kind::rx_rate, port, tag);
        } else if (d_rx_clock.follows(tag.key)) {
            schedule(event_kind::rx_time, port, tag);
        } else if (d_tx_clock.follows(tag.key)) {
            schedule(event_kind::tx_time, port, tag);
        }
        if (d_redraw_key && pmt::eq(tag.key, d_redraw_key)) {
            schedule(event_kind::redraw, port, tag);
        }
    }
}

void channel_block::run_scheduled(const event& due)
{
    if (due.kind == event_kind::redraw) {
        d_channel.redraw();
    } else if (due.kind == event_kind::rx_rate) {
        read_rx_rate(due.value);
    } else {
        radio_clock& clock = due.kind == event_kind::rx_time ? d_rx_clock : d_tx_clock;
        d_channel.skip(clock.gap(due.value, d_channel.index(), clock_rate()));
    }
}

void channel_block::apply(const engine::change& values)
{
    const double old_rate = clock_rate();
    d_channel.apply(values);
    settle_clocks(old_rate);
    log_if_drawn(values.seed, d_channel.config().seed);
    log_doubts();
}

// A radio states its rate once, so it is kept even while no time is followed.
void channel_block::read_rx_rate(const pmt::pmt_t& value)
{
    try {
        const double rate = rate_at_input(*this, value, d_channel.config().samp_rate);
        // The first tag tells what the rate was all along, and later ones change it.
        const double old_rate = d_rx_rate.value_or(rate);
        d_rx_rate = rate;
        settle_clocks(old_rate);
    } catch (const std::invalid_argument&) {
        if (d_rx_clock.is_followed() || d_tx_clock.is_followed()) {
            throw;
        }
    }
}

void channel_block::settle_clocks(double old_rate)
{
    if (clock_rate() != old_rate) {
        d_rx_clock.settle(d_channel.index(), old_rate);
        d_tx_clock.settle(d_channel.index(), old_rate);
    }
}

void channel_block::log_doubts()
{
    for (const engine::doubt& each : d_judge.review(d_channel.source())) {
        d_logger->warn("{}", engine::unmarked(each.marked));
    }
}

} // namespace gr::twdp
