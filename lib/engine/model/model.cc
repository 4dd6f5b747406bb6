// SPDX-License-Identifier: GPL-3.0-or-later
#include "model.h"

#include "correlation.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

namespace gr::twdp::engine
{
namespace
{

// Link streams count up from 0; those of the channel as a whole count down.
constexpr uint64_t offset_stream = UINT64_MAX;
constexpr uint64_t angle_stream = UINT64_MAX - 1;

// Uniform on [0, 1). Each seed moves it on by sqrt(2) - 1, so that the seeds which people use side
// by side, such as 1, 2 and 3, get frequencies well apart. Independent draws often fall close.
double draw_offset(int64_t seed, uint64_t realization)
{
    constexpr uint64_t step = 0x6a09e667f3bcc909;
    const uint64_t start = random_stream(0, realization, offset_stream).bits(0);
    return to_turns(start + step * static_cast<uint64_t>(seed)) + 0.5;
}

double linear_power(const path& given) { return std::pow(10.0, given.power_db / 10); }

struct power_split {
    std::array<double, num_rays> rays;
    double diffuse;
};

// pd = 1 / (1 + K), p1 = (1 - pd) / (1 + gamma^2), p2 = gamma^2 p1
power_split split_power(const path& given)
{
    const double diffuse = 1 / (1 + given.k_factor);
    const double ratio = given.gamma * given.gamma;
    const double first = (1 - diffuse) / (1 + ratio);
    return {{first, first * ratio}, diffuse};
}

// 3GPP TS 38.101-4 annex B.1, such as [1 j; 1 -j]. The second half of the transmit antennas is
// turned by j, and bit k of the receive antenna flips the sign in every other 2^(k+1)-th of them.
uint64_t static_matrix_phase(size_t rx, size_t tx, size_t num_tx)
{
    uint64_t quarters = 2 * tx / num_tx;
    for (size_t k = 0; rx >> k != 0; ++k) {
        quarters += 2 * (rx >> k & (tx << (k + 1)) / num_tx & 1);
    }
    return quarters << 62;
}

} // namespace

model::model(settings given)
    : d_settings(validated(std::move(given))),
      d_tx_root(correlation_root(d_settings.tx, array_side::transmit)),
      d_rx_root(correlation_root(d_settings.rx, array_side::receive)), d_angles(num_paths()),
      d_processes(num_paths())
{
    for (size_t p = 0; p < num_paths(); ++p) {
        lay_out(p);
    }
    check_rates(d_settings.samp_rate, d_settings.max_doppler, d_reach);
    draw(0);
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
    const int64_t seed = resolved_seed(values.seed.value_or(d_settings.seed));

    replace_path(target, changed, index);
    const double old_doppler = relative_doppler();
    d_settings.samp_rate = samp_rate;
    d_settings.max_doppler = max_doppler;
    if (seed != d_settings.seed) {
        d_settings.seed = seed;
        d_realization = 0;
        return draw(0);
    }
    for (size_t p = 0; p < num_paths() && relative_doppler() != old_doppler; ++p) {
        retune(p, index);
    }
    rescale();
}

void model::set_paths(const std::vector<path>& paths, uint64_t index)
{
    if (paths.size() != num_paths()) {
        refuse("paths", "as many as at construction, " + std::to_string(num_paths()),
               std::to_string(paths.size()));
    }
    for (size_t p = 0; p < num_paths(); ++p) {
        check_replacement_path(d_settings, p, paths[p]);
    }
    for (size_t p = 0; p < num_paths(); ++p) {
        replace_path(p, paths[p], index);
    }
    rescale();
}

void model::redraw(uint64_t realization, uint64_t index)
{
    d_realization = realization;
    draw(index);
}

// Pickles hold these words, so the order for released kinds of paths is frozen.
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
        visit(each.clock.start.whole);
        visit(each.clock.start.fraction);
        for (sinusoid& term : each.sinusoids) {
            visit(term.phase);
        }
    }
}

std::vector<uint64_t> model::state() const
{
    std::vector<uint64_t> words{d_realization};
    model(*this).for_each_state_word([&words](uint64_t word) { words.push_back(word); });
    return words;
}

void model::restore(const std::vector<uint64_t>& words)
{
    if (const size_t expected = state().size(); words.size() != expected) {
        refuse("the state", std::to_string(expected) + " words", std::to_string(words.size()));
    }
    redraw(words[0], 0);
    auto next = words.begin();
    for_each_state_word([&next](uint64_t& word) { word = *++next; });
    for (size_t p = 0; p < num_paths(); ++p) {
        retune(p, 0);
    }
    rescale();
}

// The flat channel is stream 0. Counters 0 and 1 are the rays' phases; the scatter has the rest.
random_stream model::link_random(size_t path_index, size_t pair) const
{
    const auto side = static_cast<uint64_t>(max_antennas);
    const uint64_t stream = (path_index * side + pair / num_tx()) * side + pair % num_tx();
    return {d_settings.seed, d_realization, stream};
}

void model::lay_out(size_t path_index)
{
    const path& given = d_settings.paths[path_index];
    path_process& made = d_processes[path_index];
    made.link_size = num_rays + static_cast<size_t>(d_settings.num_sinusoids);
    if (is_filtered(d_settings, given)) {
        for (size_t p = 0; p < path_index && !made.spectrum; ++p) {
            if (is_same(d_settings.paths[p].spectrum, given.spectrum)) {
                made.spectrum = d_processes[p].spectrum;
            }
        }
        if (!made.spectrum) {
            made.spectrum = std::make_shared<binned_spectrum>(
                to_bins(given.spectrum ? *given.spectrum : doppler_spectrum{}));
        }
        made.link_size = num_rays + 1;
        d_reach = std::max(d_reach, made.spectrum->reach());
        d_frame_points += num_pairs() * made.spectrum->frame_size();
        if (d_frame_points > max_frame_points) {
            refuse("len(paths) * num_tx * num_rx",
                   "so few that filtered scatter fits in 512 MiB, at " +
                       std::to_string(made.spectrum->frame_size() * sizeof(sample) / 1024) +
                       " KiB each",
                   std::to_string(num_paths() * num_pairs()));
        }
    }
    made.sinusoids.resize(num_pairs() * made.link_size);
    if (given.track) {
        made.motion = std::make_shared<timeline>(given.track, d_settings.samp_rate);
        made.has_moving_balance = given.track->k_factor || given.track->gamma;
    }
}

// Draws processes that stand still, then sets them moving from sample `origin`.
void model::draw(uint64_t origin)
{
    d_angles.draw(d_settings, {d_settings.seed, d_realization, angle_stream});
    const double offset_draw = draw_offset(d_settings.seed, d_realization);
    for (size_t p = 0; p < num_paths(); ++p) {
        draw_rays(p);
        for (size_t pair = 0; pair < num_pairs(); ++pair) {
            draw_scatter(p, pair, offset_draw);
        }
        d_processes[p].clock = {};
        retune(p, origin);
    }
    rescale();
}

uint64_t model::ray_phase(size_t path_index, size_t ray) const
{
    const path& given = d_settings.paths[path_index];
    const auto& fixed = ray == 0 ? given.phase1 : given.phase2;
    return fixed ? to_fixed(*fixed / (2 * pi)) : link_random(path_index, 0).bits(ray);
}

// A ray is a plane wave: element i of an array sees it turned by -i spacing cos(angle), the sign
// that motion along the array would give.
void model::draw_rays(size_t path_index)
{
    path_process& made = d_processes[path_index];
    for (size_t ray = 0; ray < num_rays; ++ray) {
        const uint64_t phase = ray_phase(path_index, ray);
        const uint64_t rx_step =
            to_fixed(-d_settings.rx.spacing * std::cos(arrival(path_index, ray)));
        const uint64_t tx_step = to_fixed(
            -d_settings.tx.spacing * std::cos(d_angles.departure(d_settings, path_index, ray)));
        const bool is_static = ray == 0 && d_settings.paths[path_index].static_matrix;
        for (size_t pair = 0; pair < num_pairs(); ++pair) {
            const size_t rx = pair / num_tx();
            const size_t tx = pair % num_tx();
            made.sinusoids[pair * made.link_size + ray] = {
                phase +
                (is_static ? static_matrix_phase(rx, tx, num_tx()) : rx * rx_step + tx * tx_step)};
        }
    }
}

// beta_n = 2 pi (n + offset) / N. The offset is common to all n ("ergodic"), or uniform on
// [-1/2, 1/2) for each ("xiao").
void model::draw_scatter(size_t path_index, size_t pair, double offset_draw)
{
    path_process& made = d_processes[path_index];
    sinusoid* scatter = &made.sinusoids[pair * made.link_size + num_rays];
    if (made.spectrum) {
        *scatter = {0, 0, 0, made.spectrum->center()};
        return;
    }
    const random_stream random = link_random(path_index, pair);
    const bool ergodic = d_settings.diffuse != "xiao";
    const double common_offset = ergodic_offset(offset_draw, path_index, pair, num_pairs());
    const double grid_step = 2 * pi / static_cast<double>(d_settings.num_sinusoids);
    for (size_t n = 0; n < made.link_size - num_rays; ++n) {
        const uint64_t counter = num_rays + 2 * n;
        const double offset = ergodic ? common_offset : random.uniform(counter + 1) - 0.5;
        scatter[n] = {random.bits(counter)};
        scatter[n].relative_doppler = std::cos(grid_step * (static_cast<double>(n + 1) + offset));
    }
}

// Retunes only a path whose z(t) changes, so that a new power or delay leaves cached gains alone.
void model::replace_path(size_t path_index, const path& candidate, uint64_t index)
{
    path& present = d_settings.paths[path_index];
    const auto shape = [](const path& of) {
        return std::tie(of.k_factor, of.gamma, of.aoa1, of.aoa2, of.phase1, of.phase2);
    };
    const bool reshaped = shape(present) != shape(candidate);
    const std::array<uint64_t, num_rays> old_phases = {ray_phase(path_index, 0),
                                                       ray_phase(path_index, 1)};
    path replaced = candidate;
    replaced.delay = d_settings.max_delay ? candidate.delay : present.delay;
    replaced.spectrum = present.spectrum;
    replaced.track = present.track;
    present = replaced;
    if (!reshaped) {
        return;
    }
    path_process& made = d_processes[path_index];
    for (size_t ray = 0; ray < num_rays; ++ray) {
        const uint64_t turn = ray_phase(path_index, ray) - old_phases[ray];
        for (size_t pair = 0; pair < num_pairs(); ++pair) {
            made.sinusoids[pair * made.link_size + ray].phase += turn;
        }
    }
    retune(path_index, index);
}

// Brings amplitudes and frequencies in line with the settings, holding each phase at `index`.
void model::retune(size_t path_index, uint64_t index)
{
    const path& given = d_settings.paths[path_index];
    path_process& made = d_processes[path_index];
    const power_split powers =
        made.has_moving_balance
            ? power_split{{1, given.track->gamma || given.gamma > 0 ? 1.0 : 0.0}, 1}
            : split_power(given);
    const double scatter_amplitude =
        std::sqrt(powers.diffuse / static_cast<double>(made.link_size - num_rays));
    for (size_t pair = 0; pair < num_pairs(); ++pair) {
        sinusoid* terms = &made.sinusoids[pair * made.link_size];
        for (size_t ray = 0; ray < num_rays; ++ray) {
            terms[ray].amplitude = std::sqrt(powers.rays[ray]);
            // w = -2 pi fD cos(alpha)
            terms[ray].relative_doppler = -std::cos(arrival(path_index, ray));
        }
        std::for_each(terms + num_rays, terms + made.link_size,
                      [=](sinusoid& term) { term.amplitude = scatter_amplitude; });
    }
    const double scale = relative_doppler();
    for (sinusoid& term : made.sinusoids) {
        const uint64_t step = to_fixed(term.relative_doppler * scale);
        term.phase += (term.step - step) * index;
        term.step = step;
    }
    if (made.spectrum) {
        made.clock.set_speed(made.spectrum->points_per_cycle() * scale, index);
    }
    ++made.revision;
}

// A track's power takes the place of the path's own, which still counts in the total.
void model::rescale()
{
    double total_power = 0;
    for (const path& each : d_settings.paths) {
        total_power += linear_power(each);
    }
    for (size_t p = 0; p < num_paths(); ++p) {
        const path& given = d_settings.paths[p];
        const double power = given.track && given.track->power_db ? 1 : linear_power(given);
        d_processes[p].amplitude = std::sqrt(power / (d_settings.normalize ? total_power : 1));
    }
    ++d_revision;
}

} // namespace gr::twdp::engine
