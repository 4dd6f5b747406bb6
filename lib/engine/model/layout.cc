// SPDX-License-Identifier: GPL-3.0-or-later
// The part of the model that no draw changes: what each path is made of, and the room for it.
#include "model.h"

#include "rays.h"

#include <algorithm>

namespace gr::twdp::engine
{

void model::lay_out()
{
    for (size_t p = 0; p < num_paths(); ++p) {
        prepare_rays(p);
        prepare_scatter(p);
        prepare_track(p);
    }
    check_room(d_settings.paths);
    if (d_settings.normalize &&
        std::all_of(d_processes.begin(), d_processes.end(),
                    [](const path_process& each) { return each.given_power == 0; })) {
        refuse("normalize", "False for paths whose weights or gains are all 0", "True");
    }
    for (size_t p = 0; p < num_paths(); ++p) {
        fit_links(p);
    }
    const auto count = static_cast<double>(d_settings.num_sinusoids);
    for (int64_t n = 1; n <= d_settings.num_sinusoids; ++n) {
        d_even_angles.push_back(std::polar(1.0, 2 * pi * static_cast<double>(n) / count));
    }
}

void model::prepare_rays(size_t path_index)
{
    const path& given = d_settings.paths[path_index];
    path_process& made = d_processes[path_index];
    if (has_two_rays(given)) {
        return;
    }
    constexpr double least_power = 1e-60; // whose root a float can still undo
    const double power = given.rays ? mean_power(*given.rays) : mean_power(*given.playback);
    made.given_power = power < least_power ? 0 : power;
    made.given_scale = power < least_power ? 0 : 1 / std::sqrt(power);
    if (given.playback) {
        made.num_rays = 0;
        made.ray_reach = bandwidth(*given.playback, power);
        return;
    }
    const std::vector<double>& shifts = given.rays->shifts;
    const auto [lowest, highest] = std::minmax_element(shifts.begin(), shifts.end());
    made.num_rays = shifts.size();
    made.ray_reach = std::max(-*lowest, *highest);
    d_reach = std::max(d_reach, made.ray_reach);
    std::vector<sinusoid> terms;
    terms.reserve(given.rays->weights.size());
    for (size_t pair = 0; pair < num_pairs(); ++pair) {
        for (size_t ray = 0; ray < made.num_rays; ++ray) {
            const auto weight = given.rays->weights[ray * num_pairs() + forward_pair(pair)];
            terms.push_back({to_fixed(std::arg(weight) / (2 * pi)), 0,
                             std::abs(weight) * made.given_scale, shifts[ray]});
        }
    }
    made.given_rays = std::make_shared<std::vector<sinusoid>>(std::move(terms));
}

void model::prepare_scatter(size_t path_index)
{
    const path& given = d_settings.paths[path_index];
    path_process& made = d_processes[path_index];
    if (!is_filtered(d_settings, given)) {
        return;
    }
    for (size_t p = 0; p < path_index && !made.spectrum; ++p) {
        if (is_same(d_settings.paths[p].spectrum, given.spectrum)) {
            made.spectrum = d_processes[p].spectrum;
        }
    }
    if (!made.spectrum) {
        made.spectrum = std::make_shared<binned_spectrum>(
            to_bins(given.spectrum ? *given.spectrum : doppler_spectrum{}));
    }
    d_reach = std::max(d_reach, made.spectrum->reach());
}

void model::prepare_track(size_t path_index)
{
    const path& given = d_settings.paths[path_index];
    path_process& made = d_processes[path_index];
    if (!given.track) {
        return;
    }
    const size_t first = first_with(d_settings.paths, &path::track, path_index);
    made.motion = first < path_index
                      ? d_processes[first].motion
                      : std::make_shared<timeline>(given.track, d_settings.samp_rate);
    made.has_moving_balance = given.track->k_factor || given.track->gamma;
}

size_t model::frame_points(const std::vector<path>& paths) const
{
    size_t points = 0;
    for (size_t p = 0; p < num_paths(); ++p) {
        if (d_processes[p].spectrum && has_scatter(paths[p])) {
            points += num_pairs() * d_processes[p].spectrum->frame_size();
        }
    }
    return points;
}

// `paths` differ from the present ones in their numbers at most.
void model::check_room(const std::vector<path>& paths) const
{
    check_total_sinusoids(d_settings, paths);
    if (const size_t points = frame_points(paths); points > max_frame_points) {
        const size_t links = num_paths() * num_pairs();
        refuse("len(paths) * num_tx * num_rx",
               "so few that filtered scatter fits in 512 MiB, at " +
                   std::to_string(points / links * sizeof(sample) / 1024) + " KiB each",
               std::to_string(links));
    }
}

// Gives each link room for its rays, which it keeps, and for scatter if the path has any.
void model::fit_links(size_t path_index)
{
    path_process& made = d_processes[path_index];
    size_t size = made.num_rays;
    if (has_scatter(d_settings.paths[path_index])) {
        size += made.spectrum ? 1 : static_cast<size_t>(d_settings.num_sinusoids);
    }
    std::vector<sinusoid> fitted(num_pairs() * size);
    for (size_t pair = 0; pair < num_pairs() && !made.sinusoids.empty(); ++pair) {
        std::copy_n(made.link(pair), made.num_rays, fitted.data() + pair * size);
    }
    made.sinusoids = std::move(fitted);
    made.link_size = size;
}

} // namespace gr::twdp::engine
