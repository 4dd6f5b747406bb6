// SPDX-License-Identifier: GPL-3.0-or-later
#include "judge.h"

#include <algorithm>

namespace gr::twdp::engine
{
namespace
{

using finding = std::optional<doubt>;

// Such rays never change their relative phase.
finding rays_with_one_doppler(const model& channel)
{
    for (size_t p = 0; p < channel.num_paths() && channel.config().max_doppler > 0; ++p) {
        const sinusoid* rays = channel.process(p).link(0);
        if (has_two_rays(channel.config().paths[p]) && rays[1].amplitude > 0 &&
            std::abs(rays[0].relative_doppler - rays[1].relative_doppler) < 1e-9) {
            return doubt{"aoa2",
                         "both rays have the same Doppler shift, so one run is Rician with a "
                         "random K; only an ensemble of seeds is TWDP. Give `aoa1` and "
                         "`aoa2` different cosines"};
        }
    }
    return {};
}

finding flat_band(const model& channel)
{
    if (!is_effectively_flat(channel)) {
        return {};
    }
    return doubt{"samp_rate", "the delays spread over a tiny part of a sample at `samp_rate` = " +
                                  to_text(channel.config().samp_rate) +
                                  " Hz, so the channel is effectively flat; check the rate and the "
                                  "delays"};
}

// Nobody writes a direction beyond a full turn in radians. A computed phase may well lie there,
// but it is then no round number.
finding angle_in_degrees(const model& channel)
{
    for (const path_parameter& each : path_parameters) {
        if (std::string_view(each.unit) != "rad") {
            continue;
        }
        const bool is_phase = std::string_view(each.name).substr(0, 5) == "phase";
        for (const path& given : channel.config().paths) {
            const double angle = each.get(given).value_or(0);
            if (within(std::abs(angle), 6.3, 360) && (!is_phase || is_int64(2 * angle))) {
                return doubt{each.name, "`" + std::string(each.name) + "` = " + to_text(angle) +
                                            " is taken in radians, and is more than a full turn; "
                                            "for so many degrees, give " +
                                            to_text(std::round(angle * pi / 180 * 1e4) / 1e4)};
            }
        }
    }
    return {};
}

// The least and the greatest of the paths' own delays.
std::pair<double, double> delay_range(const settings& config)
{
    std::pair range(infinity, 0.0);
    for (const path& given : config.paths) {
        if (!given.track || !given.track->delay) {
            range = {std::min(range.first, given.delay), std::max(range.second, given.delay)};
        }
    }
    return range;
}

// A radio signal is 0.27 s under way through a geostationary satellite, and 2.3 to 2.8 s by way of
// the moon, whose echo is 12 ms deep. Sound may take much longer, but has low sample rates, and its
// echoes still come close together. At the lowest rates a second may be meant as a sample.
finding delay_in_other_unit(const model& channel)
{
    const double samp_rate = channel.config().samp_rate;
    const auto [first, last] = delay_range(channel.config());
    const double spread = last - first;
    const bool is_moon = within(last, 2.3, 2.8) && spread < 0.02;
    const bool is_odd = samp_rate > 200e3 ? spread > 0.3 || (last >= 1 && !is_moon)
                                          : samp_rate >= 1e3 && spread > 0.5 && last >= 1;
    if (!is_odd) {
        return {};
    }
    return doubt{"delay", "a `delay` of " + to_text(last) + " is taken in seconds, and is " +
                              to_text(std::round(last * samp_rate)) +
                              " samples long; divide a delay in samples by `samp_rate`, and write "
                              "100 ns as 100e-9"};
}

finding overridden_change(const model& channel)
{
    const char* name = channel.overridden();
    if (name == nullptr) {
        return {};
    }
    return doubt{name, "the change of `" + std::string(name) +
                           "` was left out, because the path's track sets that value; make the "
                           "channel with another track"};
}

finding shape_of_missing_rays(const model& channel)
{
    for (const path& given : channel.config().paths) {
        if (has_two_rays(given)) {
            continue;
        }
        const std::pair<const char*, bool> uses[] = {
            {"gamma", given.gamma > 0 || (given.track && given.track->gamma)},
            {"aoa1", given.aoa1.has_value()},
            {"aoa2", given.aoa2.has_value()},
            {"aod1", given.aod1.has_value()},
            {"aod2", given.aod2.has_value()},
            {"phase1", given.phase1.has_value()},
            {"phase2", given.phase2.has_value()},
            {"static_matrix", given.static_matrix}};
        for (const auto& [name, is_used] : uses) {
            if (is_used) {
                return doubt{name, "`" + std::string(name) +
                                       "` has no effect on a path whose rays or gains are given, "
                                       "since they take the place of the two rays; leave it out"};
            }
        }
    }
    return {};
}

// A profile may give m to all its paths, so one that has rays is enough.
finding fluctuation_without_rays(const model& channel)
{
    bool is_asked = false;
    for (size_t p = 0; p < channel.num_paths(); ++p) {
        const path_process& path = channel.process(p);
        if (path.fluctuation.is_active() && path.ray_amplitude > 0) {
            return {};
        }
        is_asked |= path.fluctuation.is_active();
    }
    if (!is_asked) {
        return {};
    }
    return doubt{"m", "`m` has no effect, because only rays fluctuate and `k_factor` is 0; for "
                      "Nakagami fading, give `k_factor` = inf and `gamma` = 0"};
}

// A live change keeps the phase at every antenna, so the plane wave still comes from where it did.
finding stale_direction(const model& channel)
{
    const settings& config = channel.config();
    const size_t next_receiver = config.reverse ? 1 : channel.num_tx();
    for (size_t p = 0; p < channel.num_paths() && config.rx.size > 1; ++p) {
        const path& given = config.paths[p];
        const path_process& made = channel.process(p);
        for (size_t ray = given.static_matrix ? 1 : 0; ray < two_rays && has_two_rays(given);
             ++ray) {
            const uint64_t found = made.link(next_receiver)[ray].phase - made.link(0)[ray].phase;
            const uint64_t wanted =
                to_fixed(-config.rx.spacing * std::cos(channel.arrival(p, ray)));
            if (made.link(0)[ray].amplitude > 0 && std::abs(to_turns(found - wanted)) > 1e-6) {
                const char* name = ray == 0 ? "aoa1" : "aoa2";
                return doubt{name, "a new `" + std::string(name) +
                                       "` changes the ray's Doppler shift, but not yet its phases "
                                       "across the receiving array; for those, redraw the channel"};
            }
        }
    }
    return {};
}

constexpr finding (*kinds[])(const model&) = {rays_with_one_doppler,    flat_band,
                                              angle_in_degrees,         delay_in_other_unit,
                                              overridden_change,        shape_of_missing_rays,
                                              fluctuation_without_rays, stale_direction};

constexpr uint64_t playback_bit = uint64_t{1} << std::size(kinds);

double seconds(const sampled_gains& playback)
{
    return static_cast<double>(playback.length()) / playback.rate;
}

// Until the first playback ends. Its last gain lasts as long as any other.
double playback_seconds(const settings& config)
{
    double shortest = infinity;
    for (const path& given : config.paths) {
        if (given.playback && !given.playback->loop) {
            shortest = std::min(shortest, seconds(*given.playback));
        }
    }
    return shortest;
}

} // namespace

std::vector<doubt> judge::review(const model& channel, uint64_t end)
{
    std::vector<doubt> doubts;
    for (size_t kind = 0; kind < std::size(kinds); ++kind) {
        const uint64_t bit = uint64_t{1} << kind;
        if (finding found = (d_raised & bit) == 0 ? kinds[kind](channel) : finding{}) {
            d_raised |= bit;
            doubts.push_back(std::move(*found));
        }
    }
    const double duration = playback_seconds(channel.config());
    d_playback_end = (d_raised & playback_bit) == 0
                         ? std::ceil(duration * channel.config().samp_rate)
                         : infinity;
    if (is_due(end)) {
        d_raised |= playback_bit;
        d_playback_end = infinity;
        doubts.push_back({"loop", "the gains that are played back end after " + to_text(duration) +
                                      " seconds, and the last of them holds from there on; give "
                                      "more gains, or set `loop`"});
    }
    return doubts;
}

// Across the band the response then varies by about 2 pi spread samp_rate / sqrt(12), or 4 %. At a
// cell's rates, a weak echo a tenth of a sample away is meant so, as in the satellite profiles.
bool is_effectively_flat(const model& channel)
{
    const settings& config = channel.config();
    double power = 0;
    double mean = 0;
    double square = 0;
    for (size_t p = 0; p < channel.num_paths(); ++p) {
        const path& given = config.paths[p];
        if (given.track && (given.track->delay || given.track->power_db)) {
            return false;
        }
        const double share = channel.process(p).amplitude * channel.process(p).amplitude;
        const double samples = (given.delay - config.paths[0].delay) * config.samp_rate;
        power += share;
        mean += share * samples;
        square += share * samples * samples;
    }
    const double variance = (square - mean * mean / power) / power;
    const auto [first, last] = delay_range(config);
    const bool is_meant = (last - first) * config.samp_rate > 0.1 && config.samp_rate >= 1e6;
    return variance > 1e-20 && variance < 0.02 * 0.02 && !is_meant;
}

} // namespace gr::twdp::engine
