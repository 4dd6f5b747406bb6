// SPDX-License-Identifier: GPL-3.0-or-later
#include "timeline.h"

#include "settings.h"
#include "sinusoid.h"

#include <algorithm>
#include <utility>

namespace gr::twdp::engine
{
namespace
{

long double wrapped(long double turns) { return turns - std::rint(turns); }

bool is_level(const keyframes::series& values)
{
    return !values || std::equal(values->begin() + 1, values->end(), values->begin());
}

} // namespace

timeline::timeline(std::shared_ptr<const keyframes> track, double samp_rate)
    : d_track(std::move(track)), d_samp_rate(samp_rate),
      d_is_constant(is_level(d_track->delay) && is_level(d_track->power_db) &&
                    is_level(d_track->doppler) && is_level(d_track->k_factor) &&
                    is_level(d_track->gamma))
{
    if (!d_track->doppler) {
        return;
    }
    const std::vector<double>& times = d_track->times;
    const std::vector<double>& shifts = *d_track->doppler;
    d_turns.resize(times.size());
    wide turns = 0;
    for (size_t i = 1; i < times.size(); ++i) {
        const wide seconds = wide{times[i]} - times[i - 1];
        turns = wrapped(turns + seconds * (wide{shifts[i - 1]} + shifts[i]) / 2);
        d_turns[i] = static_cast<double>(turns);
    }
    const auto at_zero = static_cast<double>(wrapped(turns_at(0, around(0))));
    for (double& each : d_turns) {
        each -= at_zero;
    }
    if (d_track->period) {
        d_turns_per_period = wrapped(turns_at(*d_track->period, around(*d_track->period)));
    }
}

timeline::interval timeline::around(wide time) const
{
    const std::vector<double>& times = d_track->times;
    const auto next =
        static_cast<size_t>(std::upper_bound(times.begin(), times.end(), time) - times.begin());
    const size_t from = std::max<size_t>(next, 1) - 1;
    const size_t to = std::min(next, times.size() - 1);
    return {from, to, wide{times[to]} - times[from]};
}

timeline::wide timeline::turns_at(wide time, const interval& between) const
{
    const std::vector<double>& shifts = *d_track->doppler;
    const wide since = time - d_track->times[between.from];
    const wide progress = between.length > 0 ? std::clamp<wide>(since / between.length, 0, 1) : 0;
    const wide rise = wide{shifts[between.to]} - shifts[between.from];
    return d_turns[between.from] + since * (shifts[between.from] + rise * progress / 2);
}

track_piece timeline::at(uint64_t index, const path& own) const
{
    const keyframes& track = *d_track;
    // A time such as 0.191 is not exact in binary, yet its jump is to fall on its own sample.
    const wide slack = std::min(1e-9L + 4e-16L * static_cast<wide>(index), 0.25L) / d_samp_rate;
    wide time = static_cast<wide>(index) / d_samp_rate;
    wide periods = 0;
    if (track.period) {
        periods = std::floor((time + slack) / *track.period);
        time -= periods * *track.period;
    }
    const interval between = around(time + slack);
    const wide end = time + slack < track.times[between.to]
                         ? track.times[between.to]
                         : track.period.value_or(std::numeric_limits<double>::max());

    track_piece next{};
    next.length = static_cast<uint64_t>(
        std::clamp<wide>(std::ceil((end - time - slack) * d_samp_rate), 1, 0x1p62L));
    const bool moves = between.length > 0;
    const wide since = time - track.times[between.from];
    const auto progress =
        static_cast<double>(moves ? std::clamp<wide>(since / between.length, 0, 1) : 0);
    const auto pace =
        static_cast<double>(moves && next.length > 1 ? 1 / (between.length * d_samp_rate) : 0);
    const auto follow = [&](const keyframes::series& values, double otherwise, auto scale) {
        const double from = scale(values ? (*values)[between.from] : otherwise);
        const double rise = values ? scale((*values)[between.to]) - from : 0;
        return ramp{from + rise * progress, rise * pace};
    };
    const auto same = [](double value) { return value; };
    next.delay = follow(track.delay, own.delay, same);
    next.power_db = follow(track.power_db, 0, same);
    next.scatter_share = follow(track.k_factor, own.k_factor, [](double k) { return 1 / (1 + k); });
    next.gamma = has_two_rays(own) ? follow(track.gamma, own.gamma, same) : ramp{};
    if (track.doppler) {
        const auto rate = static_cast<double>(d_samp_rate);
        const ramp shift = follow(track.doppler, 0, [rate](double hertz) { return hertz / rate; });
        next.phase = to_fixed(
            static_cast<double>(wrapped(turns_at(time, between) + periods * d_turns_per_period)));
        next.step = to_fixed(shift.start + shift.slope / 2);
        next.curve = to_fixed(shift.slope);
    }
    return next;
}

} // namespace gr::twdp::engine
