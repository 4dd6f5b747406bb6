// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel_block.h"

#include "burst_framer.h"

namespace gr::twdp
{

channel_block::channel_block(const engine::settings& given, block_kind kind)
    : live_block(kind), d_channel(given)
{
    log_if_drawn(given.seed, d_channel->config().seed);
    review();
}

double channel_block::samp_rate()
{
    const lock guard(d_setlock);
    return d_channel->config().samp_rate;
}

double channel_block::max_doppler()
{
    const lock guard(d_setlock);
    return d_channel->config().max_doppler;
}

void channel_block::set_max_doppler(double max_doppler)
{
    set(&engine::change::max_doppler, max_doppler);
}

int64_t channel_block::seed()
{
    const lock guard(d_setlock);
    return d_channel->config().seed;
}

void channel_block::set_seed(int64_t seed) { set(&engine::change::seed, seed); }

uint64_t channel_block::sample_index()
{
    const lock guard(d_setlock);
    return d_channel->index();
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
    review();
}

bool channel_block::follow_rx_time()
{
    const lock guard(d_setlock);
    return d_time.rx.is_followed();
}

void channel_block::set_follow_rx_time(bool follow)
{
    const lock guard(d_setlock);
    d_time.rx.follow(follow);
}

bool channel_block::follow_tx_time()
{
    const lock guard(d_setlock);
    return d_time.tx.is_followed();
}

void channel_block::set_follow_tx_time(bool follow)
{
    const lock guard(d_setlock);
    d_time.tx.follow(follow);
}

bool channel_block::follow_clock()
{
    const lock guard(d_setlock);
    return d_time.computer.is_followed();
}

void channel_block::set_follow_clock(bool follow)
{
    const lock guard(d_setlock);
    d_time.computer.follow(follow);
}

void channel_block::set_carrier(double carrier)
{
    engine::check_carrier(carrier);
    const lock guard(d_setlock);
    d_carrier = carrier;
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
    return d_channel->config();
}

engine::model channel_block::present_model()
{
    const lock guard(d_setlock);
    return d_channel->source();
}

void channel_block::raise(const doubt& found)
{
    const lock guard(d_setlock);
    note(found);
}

std::vector<channel_block::doubt> channel_block::doubts()
{
    const lock guard(d_setlock);
    return d_doubts;
}

void channel_block::replace_paths(const std::vector<path>& paths)
{
    d_channel.set_paths(paths, [this] { return lock(d_setlock); });
    const lock guard(d_setlock);
    review();
}

void channel_block::read_tags(unsigned port, const std::vector<gr::tag_t>& tags)
{
    // Every antenna of a radio carries these tags, and they are to count once.
    if (port != 0) {
        return;
    }
    if (d_time.computer.is_followed()) {
        d_time.computer.begin_input();
        schedule(event_kind::more_input);
    }
    for (const gr::tag_t& tag : tags) {
        if (const std::optional<event_kind> kind = d_time.kind_of(tag)) {
            schedule(*kind, port, tag);
        }
        if (d_time.computer.is_followed() && starts_a_packet(tag)) {
            schedule(event_kind::packet, port, tag);
        }
        if (d_redraw_key && pmt::eq(tag.key, d_redraw_key)) {
            schedule(event_kind::redraw, port, tag);
        }
    }
}

bool channel_block::starts_a_packet(const gr::tag_t& tag) const
{
    return (d_redraw_key && pmt::eq(tag.key, d_redraw_key)) || marks_a_burst(tag);
}

// Each redraw gives the rays new phases, so two blocks that redraw are independent.
draws channel_block::present_draws() const
{
    return {d_channel->config().seed,
            {},
            d_redraw_key ? engine::fixed_rays{}
                         : engine::strongest_fixed_rays(d_channel->source())};
}

void channel_block::obey(const command& given)
{
    engine::change values =
        engine::with_terms(given.values, given.fading, d_channel->config().max_doppler, d_carrier);
    apply(values);
    d_carrier = given.fading.carrier ? given.fading.carrier : d_carrier;

    // One obstacle hides all paths, so shadowing is for all of them unless one is named.
    engine::change shadowing;
    shadowing["shadowing_db"] = values["shadowing_db"];
    shadowing["shadowing_time"] = values["shadowing_time"];
    if ((shadowing["shadowing_db"] || shadowing["shadowing_time"]) && !given.names_a_path) {
        while (static_cast<size_t>(++shadowing.path_index) < d_channel->source().num_paths()) {
            d_channel->apply(shadowing);
        }
    }
}

void channel_block::run_scheduled(const event& due)
{
    if (due.kind == event_kind::redraw) {
        d_channel->redraw();
    } else if (due.kind == event_kind::gap) {
        end_gap(due.gap);
        d_channel->skip(due.gap);
        d_coming_gaps -= due.gap;
    } else if (const uint64_t gap =
                   d_time.gap(due, *this, input_index(), d_channel->config().samp_rate)) {
        begin_gap(gap);
        schedule(event_kind::gap, gap);
        d_coming_gaps += gap;
    }
}

void channel_block::finish_work()
{
    if (d_time.computer.is_followed()) {
        d_time.computer.end_input();
    }
    if (d_judge.is_due(d_channel->index())) {
        review();
    }
}

void channel_block::apply(const engine::change& values)
{
    const double old_rate = d_channel->config().samp_rate;
    d_channel->apply(values);
    d_time.change_rate(input_index(), old_rate, d_channel->config().samp_rate);
    log_if_drawn(values.seed, d_channel->config().seed);
    review();
}

void channel_block::review()
{
    for (const engine::doubt& each : d_judge.review(d_channel->source(), d_channel->index())) {
        note({each.marked, each.parameter});
    }
    draws_changed();
}

void channel_block::note(const doubt& found)
{
    warn(found.first);
    d_doubts.push_back(found);
}

} // namespace gr::twdp
