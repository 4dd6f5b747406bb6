// SPDX-License-Identifier: GPL-3.0-or-later
// The part of the model that follows the settings, at construction and after live changes.
#include "model.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

namespace gr::twdp::engine
{
namespace
{

double linear_power(const path& given) { return std::pow(10.0, given.power_db / 10); }

bool is_on_track(const path& given, const path_parameter& parameter)
{
    return given.track && parameter.series != nullptr && *given.track.*parameter.series;
}

// `candidate` with the present values of all that the path's track overrides.
path without_overridden(const path& present, path candidate)
{
    for (const path_parameter& each : path_parameters) {
        if (is_on_track(present, each)) {
            each.set(candidate, each.get(present).value_or(0));
        }
    }
    return candidate;
}

// A new frequency, and the phase that leaves the sinusoid as it is at sample `index`.
void set_frequency(sinusoid& term, double cycles_per_sample, uint64_t index)
{
    const uint64_t step = to_fixed(cycles_per_sample);
    term.phase += (term.step - step) * index;
    term.step = step;
}

} // namespace

model::model(settings given)
    : d_settings(validated(std::move(given))), d_mixers(scatter_mixers(d_settings)),
      d_angles(num_paths()), d_processes(num_paths())
{
    lay_out();
    check_rates(d_settings.samp_rate, d_settings.max_doppler, d_reach);
    for (size_t p = 0; p < num_paths(); ++p) {
        set_balance(p);
        set_laws(p);
    }
    draw();
    rescale();
}

void model::apply(const change& values, uint64_t index)
{
    const double samp_rate = values.samp_rate.value_or(d_settings.samp_rate);
    const double max_doppler = values.max_doppler.value_or(d_settings.max_doppler);
    check_rates(samp_rate, max_doppler, d_reach);
    check_count("path", values.path_index, 0, static_cast<int64_t>(num_paths()) - 1);
    const auto target = static_cast<size_t>(values.path_index);
    path changed = d_settings.paths[target];
    for (size_t i = 0; i < values.of_path.size(); ++i) {
        if (values.of_path[i]) {
            path_parameters[i].set(changed, *values.of_path[i]);
        }
    }
    check_replacement_path(d_settings, target, changed);
    check_paces(changed, samp_rate);
    if (has_scatter(changed) && !has_scatter(d_settings.paths[target])) {
        std::vector<path> paths = d_settings.paths;
        paths[target] = changed;
        check_room(paths);
    }
    const int64_t seed = resolved_seed(values.seed.value_or(d_settings.seed));

    const bool regroups_shadowing =
        changed.shadowing_time != d_settings.paths[target].shadowing_time;
    replace_path(target, changed, index);
    if (regroups_shadowing) {
        draw_slow_factors();
    }
    const bool is_faster_or_slower =
        samp_rate != d_settings.samp_rate || max_doppler != d_settings.max_doppler;
    d_settings.samp_rate = samp_rate;
    d_settings.max_doppler = max_doppler;
    if (seed != d_settings.seed) {
        d_settings.seed = seed;
        redraw(0, 0);
    } else if (is_faster_or_slower) {
        for (size_t p = 0; p < num_paths(); ++p) {
            retune(p, index);
        }
    }
    rescale();
}

void model::set_paths(const std::vector<path>& paths, uint64_t index)
{
    if (paths.size() != num_paths()) {
        refuse("paths", "as many as at construction, " + std::to_string(num_paths()),
               std::to_string(paths.size()));
    }
    bool regroups_shadowing = false;
    for (size_t p = 0; p < num_paths(); ++p) {
        // Paths that share a long track need it compared only once.
        const bool is_track_known = p > 0 && paths[p].track == paths[p - 1].track &&
                                    d_settings.paths[p].track == d_settings.paths[p - 1].track;
        path candidate = paths[p];
        candidate.track = is_track_known ? d_settings.paths[p].track : candidate.track;
        check_replacement_path(d_settings, p, candidate);
        regroups_shadowing |= candidate.shadowing_time != d_settings.paths[p].shadowing_time;
    }
    check_room(paths);
    for (size_t p = 0; p < num_paths(); ++p) {
        replace_path(p, paths[p], index);
    }
    if (regroups_shadowing) {
        draw_slow_factors();
    }
    rescale();
}

// Pickles hold these words, so their order is frozen.
template <typename Visit>
void model::for_each_state_word(Visit visit)
{
    d_angles.for_each([&visit](double& angle) {
        uint64_t bits = 0;
        std::memcpy(&bits, &angle, sizeof bits);
        visit(bits);
        std::memcpy(&angle, &bits, sizeof bits);
    });
    for (path_process& each : d_processes) {
        for (grid_clock* clock : {&each.clock, &each.fluctuation.clock, &each.shadowing.clock}) {
            visit(clock->start.whole);
            visit(clock->start.fraction);
        }
        for (sinusoid& term : each.sinusoids) {
            visit(term.phase);
        }
    }
}

std::vector<uint64_t> model::state() const
{
    std::vector<uint64_t> words{d_realization, d_origin};
    model(*this).for_each_state_word([&words](uint64_t word) { words.push_back(word); });
    return words;
}

void model::restore(const std::vector<uint64_t>& words)
{
    if (const size_t expected = state().size(); words.size() != expected) {
        refuse("the state", std::to_string(expected) + " words", std::to_string(words.size()));
    }
    redraw(words[0], words[1]);
    auto next = words.begin() + 2;
    for_each_state_word([&next](uint64_t& word) { word = *next++; });
    for (size_t p = 0; p < num_paths(); ++p) {
        retune(p, 0);
    }
    rescale();
}

// Retunes only a path whose z(t) changes, so that a new power or delay leaves cached gains alone.
void model::replace_path(size_t path_index, const path& candidate, uint64_t index)
{
    path& present = d_settings.paths[path_index];
    path_process& made = d_processes[path_index];
    for (const path_parameter& each : path_parameters) {
        if (is_on_track(present, each) && each.get(candidate) != each.get(present)) {
            d_overridden = each.name;
        }
    }
    const path old = present;
    const std::array old_phases = {ray_phase(path_index, 0), ray_phase(path_index, 1)};
    present = without_overridden(old, candidate);
    present.delay = d_settings.max_delay ? present.delay : old.delay;
    present.spectrum = old.spectrum;
    present.track = old.track;
    present.rays = old.rays;
    present.playback = old.playback;

    const auto differs = [&](auto... field) { return ((present.*field != old.*field) || ...); };
    if (!differs(&path::k_factor, &path::gamma, &path::aoa1, &path::aoa2, &path::aod1, &path::aod2,
                 &path::phase1, &path::phase2, &path::static_matrix, &path::m,
                 &path::fluctuation_time, &path::shadowing_db, &path::shadowing_time)) {
        return;
    }
    for (size_t ray = 0; ray < two_rays && has_two_rays(present); ++ray) {
        const uint64_t turn = ray_phase(path_index, ray) - old_phases[ray];
        for (size_t pair = 0; pair < num_pairs(); ++pair) {
            made.link(pair)[ray].phase += turn;
        }
        if (ray == 0 ? differs(&path::aod1, &path::static_matrix) : differs(&path::aod2)) {
            steer(path_index, ray);
        }
    }
    set_balance(path_index);
    if (has_scatter(present) != has_scatter(old)) {
        fit_links(path_index);
        draw_scatter(path_index);
    }
    if (differs(&path::m, &path::shadowing_db)) {
        set_laws(path_index);
    }
    retune(path_index, index);
}

// pd = 1 / (1 + K)
void model::set_balance(size_t path_index)
{
    path_process& made = d_processes[path_index];
    const double diffuse = 1 / (1 + d_settings.paths[path_index].k_factor);
    made.ray_amplitude = made.has_moving_balance ? 1 : std::sqrt(1 - diffuse);
    made.scatter_amplitude = made.has_moving_balance ? 1 : std::sqrt(diffuse);
}

void model::set_laws(size_t path_index)
{
    const path& given = d_settings.paths[path_index];
    d_processes[path_index].fluctuation.set_gamma_law(given.m);
    d_processes[path_index].shadowing.set_log_normal_law(given.shadowing_db);
}

// Brings amplitudes and frequencies in line with the settings, holding each phase at `index`.
void model::retune(size_t path_index, uint64_t index)
{
    path_process& made = d_processes[path_index];
    const double amplitude =
        made.scatter_amplitude / std::sqrt(static_cast<double>(made.scatter_size()));
    const double scale = relative_doppler();
    for (size_t pair = 0; pair < num_pairs(); ++pair) {
        std::for_each(made.link(pair) + made.num_rays, made.link(pair + 1), [=](sinusoid& term) {
            term.amplitude = amplitude;
            set_frequency(term, term.relative_doppler * scale, index);
        });
    }
    retune_rays(path_index, index);
    retune_clocks(path_index, index);
    ++made.revision;
}

// Two rays have p1 = (1 - pd) / (1 + gamma^2), p2 = gamma^2 p1 and w = -2 pi fD cos(alpha).
void model::retune_rays(size_t path_index, uint64_t index)
{
    const path& given = d_settings.paths[path_index];
    path_process& made = d_processes[path_index];
    std::array<sinusoid, two_rays> two{};
    if (has_two_rays(given)) {
        const double first = 1 / std::sqrt(1 + given.gamma * given.gamma);
        const double second = given.gamma > 0 || (given.track && given.track->gamma) ? 1 : 0;
        two[0] = {0, 0, made.has_moving_balance ? 1 : first, -std::cos(arrival(path_index, 0))};
        two[1] = {0, 0, made.has_moving_balance ? second : given.gamma * first,
                  -std::cos(arrival(path_index, 1))};
    }
    const double scale = relative_doppler();
    for (size_t pair = 0; pair < num_pairs(); ++pair) {
        const sinusoid* at_rest =
            made.given_rays ? &(*made.given_rays)[pair * made.num_rays] : two.data();
        sinusoid* terms = made.link(pair);
        for (size_t ray = 0; ray < made.num_rays; ++ray) {
            terms[ray].amplitude = made.ray_amplitude * at_rest[ray].amplitude;
            terms[ray].relative_doppler = at_rest[ray].relative_doppler;
            set_frequency(terms[ray], at_rest[ray].relative_doppler * scale, index);
        }
    }
}

void model::retune_clocks(size_t path_index, uint64_t index)
{
    const path& given = d_settings.paths[path_index];
    path_process& made = d_processes[path_index];
    if (made.spectrum) {
        made.clock.set_speed(made.spectrum->points_per_cycle() * relative_doppler(), index);
    }
    if (given.playback) {
        made.playback_clock.set_speed(given.playback->rate / d_settings.samp_rate, 0);
    }
    const auto speed = [this](const slow_kind& kind, const std::optional<double>& time) {
        return kind.points_per_time * (time ? 1 / (*time * d_settings.samp_rate)
                                            : relative_doppler() / kind.default_cycles);
    };
    made.fluctuation.clock.set_speed(speed(fluctuation_kind, given.fluctuation_time), index);
    made.shadowing.clock.set_speed(speed(shadowing_kind, given.shadowing_time), index);
}

// Finds what depends on all paths: their amplitudes, and the highest frequency among them.
void model::rescale()
{
    double total_power = 0;
    for (size_t p = 0; p < num_paths(); ++p) {
        total_power += linear_power(d_settings.paths[p]) * d_processes[p].given_power;
    }
    d_cycles_per_sample = 0;
    for (size_t p = 0; p < num_paths(); ++p) {
        const path& given = d_settings.paths[p];
        path_process& made = d_processes[p];
        // A track's power takes the place of the path's own, which still counts in the total.
        const double power = given.track && given.track->power_db ? 1 : linear_power(given);
        made.amplitude =
            std::sqrt(power * made.given_power / (d_settings.normalize ? total_power : 1));

        // The bandwidths of factors add up.
        const double rays =
            made.ray_reach *
                (given.playback ? made.playback_clock.points_per_sample() : relative_doppler()) +
            (made.ray_amplitude > 0 ? made.fluctuation.cycles_per_sample() : 0);
        const double scatter_reach = made.spectrum ? made.spectrum->reach() : 1;
        const double scatter = made.scatter_size() > 0 ? scatter_reach * relative_doppler() : 0;
        d_cycles_per_sample = std::max(d_cycles_per_sample, std::max(rays, scatter) +
                                                                made.shadowing.cycles_per_sample());
    }
    ++d_revision;
}

} // namespace gr::twdp::engine
