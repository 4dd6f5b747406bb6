// SPDX-License-Identifier: GPL-3.0-or-later
#include "multipath_filter.h"

#include <numeric>

namespace gr::twdp::engine
{

multipath_filter::multipath_filter(const model& channel, const delay_design& delays)
    : d_model(channel), d_delays(delays), d_largest_size(largest_fft_size(channel, delays)),
      d_gains(channel), d_direct(channel, delays, d_gains), d_all_paths(channel.num_paths()),
      d_still{path_set(channel.num_paths())}, d_moving{path_set(channel.num_paths())}
{
    std::iota(d_all_paths.begin(), d_all_paths.end(), 0);
    if (d_largest_size != 0) {
        d_fft.emplace(channel, delays, d_gains, d_largest_size);
    }
    const auto start = static_cast<uint64_t>(channel.config().start_sample);
    choose(start);
    // The first pages, and the frames behind them, would otherwise hold up the first call.
    for (size_t p = 0; p < channel.num_paths(); ++p) {
        d_gains.page({p, 0, components(channel.process(p)).back()}, start);
    }
}

size_t multipath_filter::num_fft_paths(uint64_t index)
{
    const candidate* way = choose(index);
    return way == nullptr ? 0 : way->paths.members.size();
}

// The cheapest way for the period that holds `index`, or null if that is the direct filter alone.
const multipath_filter::candidate* multipath_filter::choose(uint64_t index)
{
    const uint64_t period = d_delays.has_tracks ? index - index % survey_length : 0;
    if (!d_fft || d_chosen_for == std::pair(d_model.revision(), period)) {
        return d_chosen;
    }
    d_chosen_for = {d_model.revision(), period};
    d_still.paths.take_still(d_model, d_delays);
    price(d_still);
    d_chosen = d_still.saving() > 0 ? &d_still : nullptr;
    if (d_delays.has_tracks) {
        d_moving.paths.take_moving(d_model, d_delays, period);
        price(d_moving);
        d_chosen = d_moving.saving() > std::max(d_still.saving(), 0.0) ? &d_moving : d_chosen;
    }
    d_gains.set_plan(d_chosen != nullptr ? d_chosen->plan.gain_segments : d_gains.cheapest_plan());
    return d_chosen;
}

void multipath_filter::price(candidate& way)
{
    if (way.planned_for.fields() != way.paths.load.fields()) {
        way.planned_for = way.paths.load;
        way.plan = plan_blocks(d_model, way.paths.load, d_largest_size);
    }
    way.direct_cost = direct_cost(d_model, d_delays, way.paths.members, d_gains.cheapest_plan());
}

void multipath_filter::filter(const ports& streams, size_t count)
{
    for (size_t done = 0; done < count;) {
        const ports here = streams.after(done);
        const auto run = static_cast<size_t>(
            std::min<uint64_t>(count - done, survey_length - here.index % survey_length));
        if (const candidate* way = choose(here.index)) {
            done += filter_group(*way, here, run);
        } else {
            d_direct.filter(d_all_paths, here, run, false);
            done += run;
        }
    }
}

// Filters the first of the equal groups that the rest of the segment needs, and returns its length.
size_t multipath_filter::filter_group(const candidate& way, const ports& streams, size_t count)
{
    const size_t run = std::min(count, d_fft->rest_of_segment(way.paths, way.plan, streams.index));
    const size_t max_group = simd::fft_lanes * way.plan.max_length;
    const size_t group = run / ((run + max_group - 1) / max_group);
    // A sliver of a group costs the FFT filter nearly as much as the whole.
    const bool by_fft = group > 1 &&
                        way.plan.group_cost < way.direct_cost * static_cast<double>(group) &&
                        d_fft->filter(way.paths, way.plan, streams, group);
    if (!by_fft || !way.paths.others.empty()) {
        d_direct.filter(by_fft ? way.paths.others : d_all_paths, streams, group, by_fft);
    }
    return group;
}

} // namespace gr::twdp::engine
