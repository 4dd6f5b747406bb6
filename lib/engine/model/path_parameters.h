// SPDX-License-Identifier: GPL-3.0-or-later
// The numbers that describe a path, each declared once. Checks, live changes, commands, bindings,
// channel files, table columns and flags follow from this table.
#pragma once

#include "checks.h"
#include "settings.h"

#include <array>

namespace gr::twdp::engine
{

struct path_parameter {
    const char* name;
    std::variant<double path::*, std::optional<double> path::*> field;
    const char* unit; // "s", "dB", "rad", or empty for a plain number
    double low;
    double high;
    const char* allowed;
    const char* help;
    bool is_live = false; // setters and commands may change it
    keyframes::series keyframes::*series = nullptr;

    std::optional<double> get(const path& from) const
    {
        return std::visit([&](auto member) { return std::optional<double>(from.*member); }, field);
    }
    void set(path& target, double value) const
    {
        std::visit([&](auto member) { target.*member = value; }, field);
    }
    bool is_optional() const { return field.index() == 1; }
};

inline constexpr const char* any_angle = "a finite angle in radians";

inline constexpr const char* any_time = "above 0 seconds, or inf to stand still";

inline constexpr path_parameter path_parameters[] = {
    {"delay", &path::delay, "s", 0, largest, "finite and at least 0 seconds", "the path's delay",
     true, &keyframes::delay},
    {"power_db", &path::power_db, "dB", -300, 300, "from -300 to 300 dB", "the path's mean power",
     true, &keyframes::power_db},
    {"k_factor", &path::k_factor, "", 0, infinity, "from 0 to inf (linear, not dB)",
     "the power of the rays over that of the scatter", true, &keyframes::k_factor},
    {"gamma", &path::gamma, "", 0, 1, "from 0 to 1", "the amplitude of ray 2 over that of ray 1",
     true, &keyframes::gamma},
    {"aoa1", &path::aoa1, "rad", -largest, largest, any_angle, "ray 1's angle of arrival", true},
    {"aoa2", &path::aoa2, "rad", -largest, largest, any_angle, "ray 2's angle of arrival", true},
    {"aod1", &path::aod1, "rad", -largest, largest, any_angle, "ray 1's angle of departure"},
    {"aod2", &path::aod2, "rad", -largest, largest, any_angle, "ray 2's angle of departure"},
    {"phase1", &path::phase1, "rad", -largest, largest, any_angle, "ray 1's phase at index 0"},
    {"phase2", &path::phase2, "rad", -largest, largest, any_angle, "ray 2's phase at index 0"},
    {"m", &path::m, "", 0.5, infinity, "from 0.5 to inf",
     "the shape of the Gamma law by which the rays' power fluctuates", true},
    {"fluctuation_time", &path::fluctuation_time, "s", smallest, infinity, any_time,
     "the correlation time of the rays' fluctuation", true},
    {"shadowing_db", &path::shadowing_db, "dB", 0, 30, "from 0 to 30 dB",
     "the standard deviation of log-normal shadowing", true},
    {"shadowing_time", &path::shadowing_time, "s", smallest, infinity, any_time,
     "the correlation time of the shadowing", true},
};

// New values for a running channel.
struct change {
    std::optional<double> samp_rate; // of a flat channel only
    std::optional<double> max_doppler;
    std::optional<int64_t> seed;
    int64_t path_index = 0;
    // For the path at path_index, in the order of path_parameters.
    std::array<std::optional<double>, std::size(path_parameters)> of_path{};

    // The entry of a live parameter in of_path.
    std::optional<double>& operator[](std::string_view name);
};

void check_track(const keyframes& track);

// The path's own numbers; its spectrum, track, rays and playback have their own checks.
void check_path(const path& candidate);

} // namespace gr::twdp::engine
