// SPDX-License-Identifier: GPL-3.0-or-later
#include "settings.h"

#include "fluctuation.h"
#include "path_parameters.h"
#include "rays.h"
#include "spectrum.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <thread>

namespace gr::twdp::engine
{
namespace
{

constexpr int64_t default_xiao_sinusoids = 8;
// In samples. Admits the same delay computed another way, such as 30 * 1e-9 for 30e-9.
constexpr double delay_slack = 1e-6;

void check_array(const std::string& side, const antenna_array& array)
{
    check_count("num_" + side, array.size, 1, max_antennas);
    if (!within(array.spacing, 0, max_spacing)) {
        refuse(side + "_spacing", "from 0 to " + to_text(max_spacing) + " wavelengths",
               to_text(array.spacing));
    }
}

void check_delay_fits(const char* name, double delay, double samp_rate)
{
    if (delay * samp_rate > max_delay_samples + 0.5) {
        refuse(name,
               "in seconds (100 ns is 100e-9) and at most " + to_text(max_delay_samples) +
                   " samples, which is " + to_text(max_delay_samples / samp_rate) +
                   " seconds at this samp_rate",
               to_text(delay));
    }
}

void check_own_values(const settings& channel, const path& candidate)
{
    check_path(candidate);
    check_paces(candidate, channel.samp_rate);
    check_delay_fits("delay", candidate.delay, channel.samp_rate);
    if (channel.max_delay &&
        (candidate.delay - *channel.max_delay) * channel.samp_rate > delay_slack) {
        refuse("delay", "at most `max_delay` = " + to_text(*channel.max_delay) + " seconds",
               to_text(candidate.delay));
    }
}

void check_antennas_fit(const settings& channel, const char* name, int64_t num_rx, int64_t num_tx)
{
    if (num_rx != channel.rx.size || num_tx != channel.tx.size) {
        const auto shape = [](int64_t rows, int64_t columns) {
            return std::to_string(rows) + " x " + std::to_string(columns);
        };
        refuse(name,
               "for `num_rx` x `num_tx` = " + shape(channel.rx.size, channel.tx.size) + " antennas",
               shape(num_rx, num_tx));
    }
}

void check_new_path(const settings& channel, size_t index)
{
    const path& candidate = channel.paths[index];
    check_own_values(channel, candidate);
    if (const ray_set* rays = candidate.rays.get()) {
        check_rays(*rays);
        check_antennas_fit(channel, "weights", rays->num_rx, rays->num_tx);
    }
    if (const sampled_gains* playback = candidate.playback.get()) {
        check_playback(*playback);
        check_antennas_fit(channel, "gains", playback->num_rx, playback->num_tx);
    }
    if (candidate.spectrum) {
        check_spectrum(*candidate.spectrum);
        if (!is_filtered(channel, candidate) && !is_isotropic(*candidate.spectrum)) {
            refuse("diffuse", R"("auto" or "filtered" for a spectrum that is not isotropic)",
                   '"' + channel.diffuse + '"');
        }
    }
    if (!candidate.track || first_with(channel.paths, &path::track, index) < index) {
        return;
    }
    check_track(*candidate.track);
    check_delay_fits("the track's delay", longest_delay(channel, candidate), channel.samp_rate);
    if (const keyframes::series& shifts = candidate.track->doppler) {
        for (const double shift : *shifts) {
            if (std::abs(shift) > channel.samp_rate / 2) {
                refuse("the track's doppler",
                       "within `samp_rate`/2 = " + to_text(channel.samp_rate / 2) + " Hz of 0",
                       to_text(shift));
            }
        }
    }
}

// Names the path in the message, if there are several.
template <typename Check>
void check_listed(const settings& channel, size_t index, Check check)
{
    try {
        check();
    } catch (const refusal& error) {
        if (channel.paths.size() == 1) {
            throw;
        }
        throw refusal(error.parameter, "paths[" + std::to_string(index) + "]: " + error.marked);
    }
}

void resolve_diffuse(settings& channel)
{
    const auto filtered = static_cast<size_t>(
        std::count_if(channel.paths.begin(), channel.paths.end(),
                      [&channel](const path& each) { return is_filtered(channel, each); }));
    if (channel.diffuse == "auto" && (filtered == 0 || filtered == channel.paths.size())) {
        channel.diffuse = filtered == 0 ? "ergodic" : "filtered";
    }
}

int64_t resolved_num_sinusoids(const std::string& diffuse, int64_t count)
{
    if (count < 0 || count > max_sinusoids) {
        refuse("num_sinusoids",
               "from 1 to " + std::to_string(max_sinusoids) + ", or 0 for the model's default",
               std::to_string(count));
    }
    if (diffuse == "filtered") {
        return 0;
    }
    if (count == 0) {
        return diffuse == "xiao" ? default_xiao_sinusoids : default_ergodic_sinusoids;
    }
    // An even count pairs every frequency f with -f, which leaves I and Q unequal for ever.
    if (diffuse != "xiao" && count % 2 == 0) {
        refuse("num_sinusoids", R"(odd with diffuse="ergodic" ("xiao" takes even numbers too))",
               std::to_string(count));
    }
    return count;
}

} // namespace

bool is_filtered(const settings& channel, const path& given)
{
    return channel.diffuse == "filtered" ||
           (channel.diffuse == "auto" && given.spectrum && !is_isotropic(*given.spectrum));
}

double longest_delay(const settings& channel, const path& given)
{
    if (given.track && given.track->delay) {
        return *std::max_element(given.track->delay->begin(), given.track->delay->end());
    }
    return std::max(given.delay, channel.max_delay.value_or(0));
}

void check_rates(double samp_rate, double max_doppler, double reach)
{
    check_range("samp_rate", samp_rate, smallest, largest, "a finite rate above 0 Hz");
    if (!within(max_doppler, 0, samp_rate / 2)) {
        refuse("max_doppler", "from 0 to `samp_rate`/2 = " + to_text(samp_rate / 2) + " Hz",
               to_text(max_doppler));
    }
    // The reach was rounded up, by 2^-24 of itself at most.
    if (max_doppler * reach > samp_rate / 2 * (1 + 0x1p-24)) {
        refuse("max_doppler",
               "at most " + to_text(samp_rate / 2 / reach) +
                   " Hz, since a ray or the spectrum reaches to " + to_text(reach) +
                   " times it and may not pass `samp_rate`/2",
               to_text(max_doppler));
    }
}

void check_paces(const path& candidate, double samp_rate)
{
    const auto check_time = [=](const char* name, std::optional<double> time, double samples) {
        if (time && *time * samp_rate < samples * (1 - 1e-9)) {
            refuse(name,
                   "at least " + to_text(samples) + " samples, which is " +
                       to_text(samples / samp_rate) + " seconds at this `samp_rate`",
                   to_text(*time));
        }
    };
    check_time("fluctuation_time", candidate.fluctuation_time, fluctuation_kind.fewest_samples);
    check_time("shadowing_time", candidate.shadowing_time, shadowing_kind.fewest_samples);
    if (candidate.playback && candidate.playback->rate > samp_rate * (1 + 1e-9)) {
        refuse("rate", "at most `samp_rate` = " + to_text(samp_rate) + " Hz (keep fewer gains)",
               to_text(candidate.playback->rate));
    }
}

void check_total_sinusoids(const settings& channel, const std::vector<path>& paths)
{
    // A link's working memory costs about as much as the default count, however few it has.
    const int64_t scatter = std::max(channel.num_sinusoids, default_ergodic_sinusoids);
    int64_t rays = 0;
    int64_t total = 0;
    for (const path& each : paths) {
        rays += each.rays ? static_cast<int64_t>(each.rays->shifts.size()) : 0;
        total += has_scatter(each) ? scatter : 0;
    }
    total = (total + rays) * channel.tx.size * channel.rx.size;
    if (total > max_total_sinusoids) {
        refuse(rays > 0 ? "the number of `rays` and of sinusoids of scatter, times num_tx * num_rx,"
                        : "len(paths) * num_tx * num_rx * max(num_sinusoids, 255)",
               "at most " + std::to_string(max_total_sinusoids), std::to_string(total));
    }
}

void check_replacement_path(const settings& present, size_t index, const path& candidate)
{
    const path& old = present.paths[index];
    check_listed(present, index, [&] {
        check_own_values(present, candidate);
        if (!is_same(old.spectrum, candidate.spectrum)) {
            refuse("spectrum", "as at construction (`max_doppler` scales it)", "another");
        }
        if (!is_same(old.track, candidate.track)) {
            refuse("track", "as at construction", "another");
        }
        if (!is_same(old.rays, candidate.rays)) {
            refuse("rays", "as at construction (`max_doppler` scales their shifts)", "others");
        }
        if (!is_same(old.playback, candidate.playback)) {
            refuse("playback", "as at construction", "another");
        }
        if (!present.max_delay && !(old.track && old.track->delay) &&
            std::abs(candidate.delay - old.delay) * present.samp_rate > delay_slack) {
            refuse("delay",
                   to_text(old.delay) +
                       " seconds, as at construction (give `max_delay` to move it)",
                   to_text(candidate.delay));
        }
    });
}

int64_t resolved_seed(int64_t seed)
{
    if (seed < -1) {
        refuse("seed", "from 0 to 2^63 - 1, or -1 to draw one", std::to_string(seed));
    }
    if (seed >= 0) {
        return seed;
    }
    // 48 bits survive JSON and message widgets, which carry numbers as doubles.
    std::random_device entropy;
    return std::uniform_int_distribution<int64_t>(0, (int64_t{1} << 48) - 1)(entropy);
}

settings flat_settings(double samp_rate, double max_doppler, const path& only)
{
    return {samp_rate, max_doppler, {only}};
}

settings validated(settings given)
{
    check_rates(given.samp_rate, given.max_doppler);
    if (given.paths.empty() || given.paths.size() > max_paths) {
        refuse("paths", "a list of 1 to " + std::to_string(max_paths) + " paths",
               std::to_string(given.paths.size()));
    }
    const std::string& diffuse = given.diffuse;
    if (diffuse != "auto" && diffuse != "ergodic" && diffuse != "xiao" && diffuse != "filtered") {
        refuse("diffuse", R"("auto", "ergodic", "xiao" or "filtered")", '"' + diffuse + '"');
    }
    if (given.max_delay) {
        check_range("max_delay", *given.max_delay, 0, largest, "finite and at least 0 seconds");
        check_delay_fits("max_delay", *given.max_delay, given.samp_rate);
    }
    check_array("tx", given.tx);
    check_array("rx", given.rx);
    for (size_t i = 0; i < given.paths.size(); ++i) {
        check_listed(given, i, [&] { check_new_path(given, i); });
    }
    resolve_diffuse(given);
    given.num_sinusoids = resolved_num_sinusoids(given.diffuse, given.num_sinusoids);
    check_total_sinusoids(given, given.paths);
    if (given.start_sample < 0) {
        refuse("start_sample", "from 0 to 2^63 - 1", std::to_string(given.start_sample));
    }
    if (given.num_threads < 0 || given.num_threads > max_threads) {
        refuse("num_threads", "from 1 to " + std::to_string(max_threads) + ", or 0 for all cores",
               std::to_string(given.num_threads));
    }
    if (given.num_threads == 0) {
        given.num_threads =
            std::clamp<int64_t>(std::thread::hardware_concurrency(), 1, max_threads);
    }
    given.seed = resolved_seed(given.seed);
    return given;
}

} // namespace gr::twdp::engine
