// SPDX-License-Identifier: GPL-3.0-or-later
#include "path_parameters.h"

namespace gr::twdp::engine
{
namespace
{

constexpr double max_time = 1e12;

void check_series(const std::string& name,
                  const keyframes::series& values,
                  size_t num_times,
                  double low,
                  double high,
                  const char* allowed)
{
    if (!values) {
        return;
    }
    if (values->size() != num_times) {
        refuse("len(" + name + ")", "len(times) = " + std::to_string(num_times),
               std::to_string(values->size()));
    }
    for (size_t i = 0; i < num_times; ++i) {
        if (!within((*values)[i], low, high)) {
            refuse(name + "[" + std::to_string(i) + "]", allowed, to_text((*values)[i]));
        }
    }
}

} // namespace

std::optional<double>& change::operator[](std::string_view name)
{
    for (size_t i = 0; i < of_path.size(); ++i) {
        if (path_parameters[i].is_live && name == path_parameters[i].name) {
            return of_path[i];
        }
    }
    refuse("a live change", "of a parameter that can change while running", name);
}

void check_track(const keyframes& track)
{
    const std::vector<double>& times = track.times;
    check_count("len(times)", static_cast<int64_t>(times.size()), 1, max_keyframes);
    if (track.period) {
        check_range("period", *track.period, 1e-12, max_time,
                    "from 1e-12 to 1e12 seconds, or None");
    }
    for (size_t i = 0; i < times.size(); ++i) {
        const auto name = [i] { return "times[" + std::to_string(i) + "]"; };
        if (!within(times[i], -max_time, max_time)) {
            refuse(name(), "a finite time within 1e12 seconds", to_text(times[i]));
        }
        if (i > 0 && times[i] < times[i - 1]) {
            refuse(name(), "in order, so at least " + to_text(times[i - 1]), to_text(times[i]));
        }
        if (track.period && !within(times[i], 0, *track.period)) {
            refuse(name(), "from 0 to period = " + to_text(*track.period), to_text(times[i]));
        }
    }
    for (const path_parameter& each : path_parameters) {
        if (each.series != nullptr) {
            check_series(each.name, track.*each.series, times.size(), each.low, each.high,
                         each.allowed);
        }
    }
    check_series("doppler", track.doppler, times.size(), -largest, largest, "a finite shift in Hz");
}

void check_path(const path& candidate)
{
    for (const path_parameter& each : path_parameters) {
        if (const std::optional<double> value = each.get(candidate)) {
            check_range(each.name, *value, each.low, each.high, each.allowed);
        }
    }
    if (candidate.rays && candidate.playback) {
        refuse("rays", "None on a path that plays gains back", "rays");
    }
    if (!has_two_rays(candidate) && candidate.k_factor == 0 &&
        !(candidate.track && candidate.track->k_factor)) {
        refuse("k_factor", "above 0 on a path with given rays or gains (inf leaves out scatter)",
               "0");
    }
}

} // namespace gr::twdp::engine
