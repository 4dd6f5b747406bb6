// SPDX-License-Identifier: GPL-3.0-or-later
#include "multipath_filter.h"

namespace gr::twdp::engine
{

multipath_filter::multipath_filter(const model& channel, const delay_design& delays)
    : d_model(channel), d_delays(delays), d_largest_size(largest_fft_size(channel, delays)),
      d_gains(channel), d_direct(channel, delays, d_gains)
{
    if (d_largest_size != 0) {
        d_fft.emplace(channel, delays, d_gains, d_largest_size);
    }
    uses_fft();
    // The first pages, and the frames behind them, would otherwise hold up the first call.
    for (size_t p = 0; p < channel.num_paths(); ++p) {
        d_gains.page({p, 0, components(channel.process(p)).back()},
                     static_cast<uint64_t>(channel.config().start_sample));
    }
}

bool multipath_filter::uses_fft()
{
    const std::pair conditions(d_model.cycles_per_sample(), d_delays.revision);
    if (d_fft && conditions != d_planned_for) {
        d_planned_for = conditions;
        const segment_plan direct = d_gains.cheapest_plan();
        d_direct_cost = direct_cost(d_model, d_delays, direct);
        d_plan = plan_blocks(d_model, d_delays, d_largest_size);
        d_gains.set_plan(d_plan.sample_cost < d_direct_cost ? d_plan.segments : direct);
    }
    return d_plan.sample_cost < d_direct_cost;
}

void multipath_filter::filter(const ports& streams, size_t count)
{
    if (!uses_fft() || !d_fft) {
        return d_direct.filter(streams, count, false);
    }
    const uint64_t segment = d_plan.segments.segment_length();
    const size_t max_group = simd::fft_lanes * d_plan.max_length;
    for (size_t done = 0; done < count;) {
        const ports here = streams.after(done);
        const auto run =
            static_cast<size_t>(std::min<uint64_t>(count - done, segment - here.index % segment));
        const size_t group = run / ((run + max_group - 1) / max_group);
        // A sliver of a group costs the FFT filter nearly as much as the whole.
        const bool by_fft = group > 1 &&
                            d_plan.group_cost < d_direct_cost * static_cast<double>(group) &&
                            d_fft->filter(d_plan, here, group);
        if (!by_fft || d_delays.still.size() < d_model.num_paths()) {
            d_direct.filter(here, group, by_fft);
        }
        done += group;
    }
}

} // namespace gr::twdp::engine
