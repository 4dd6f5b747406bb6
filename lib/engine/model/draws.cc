// SPDX-License-Identifier: GPL-3.0-or-later
// The part of the model that draws a realization. Seeds are a promise: no draw may ever change.
#include "model.h"

namespace gr::twdp::engine
{
namespace
{

// Link streams count up from 0, and those of the channel as a whole count down. A path's own lie
// between, at these numbers plus its index.
constexpr uint64_t offset_stream = UINT64_MAX;
constexpr uint64_t angle_stream = UINT64_MAX - 1;
constexpr uint64_t ray_streams = uint64_t{1} << 32;
constexpr uint64_t fluctuation_streams = uint64_t{2} << 32;
constexpr uint64_t shadowing_streams = uint64_t{3} << 32;

// Uniform on [0, 1). Each seed moves it on by sqrt(2) - 1, so that the seeds which people use side
// by side, such as 1, 2 and 3, get frequencies well apart. Independent draws often fall close.
double draw_offset(int64_t seed, uint64_t realization)
{
    constexpr uint64_t step = 0x6a09e667f3bcc909;
    const uint64_t start = random_stream(0, realization, offset_stream).bits(0);
    return to_turns(start + step * static_cast<uint64_t>(seed)) + 0.5;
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

void model::redraw(uint64_t realization, uint64_t index)
{
    d_realization = realization;
    d_origin = index;
    draw();
    ++d_revision;
}

// The flat channel is stream 0. Counters 0 and 1 are the rays' phases; the scatter has the rest.
random_stream model::link_random(size_t path_index, size_t pair) const
{
    const auto side = static_cast<uint64_t>(max_antennas);
    const auto row = static_cast<size_t>(d_settings.tx.size);
    const size_t forward = forward_pair(pair);
    const uint64_t stream = (path_index * side + forward / row) * side + forward % row;
    return {d_settings.seed, d_realization, stream};
}

// Every process has its drawn value at the origin.
void model::draw()
{
    d_angles.draw(d_settings, {d_settings.seed, d_realization, angle_stream});
    for (size_t p = 0; p < num_paths(); ++p) {
        path_process& made = d_processes[p];
        draw_rays(p);
        draw_scatter(p);
        made.clock = made.fluctuation.clock = made.shadowing.clock = {};
        retune_clocks(p, d_origin);
    }
    draw_slow_factors();
}

uint64_t model::ray_phase(size_t path_index, size_t ray) const
{
    const path& given = d_settings.paths[path_index];
    const auto& fixed = ray == 0 ? given.phase1 : given.phase2;
    return fixed ? to_fixed(*fixed / (2 * pi)) : link_random(path_index, 0).bits(ray);
}

// A track runs on through redraws. One that is only a constant shift belongs to the realization,
// though, so this takes back the turn that it has made by the origin.
uint64_t model::restart_phase(size_t path_index) const
{
    const timeline* motion = d_processes[path_index].motion.get();
    if (motion == nullptr || !motion->is_constant() || d_origin == 0) {
        return 0;
    }
    return 0 - motion->at(d_origin, d_settings.paths[path_index]).phase;
}

void model::draw_rays(size_t path_index)
{
    const path& given = d_settings.paths[path_index];
    path_process& made = d_processes[path_index];
    const uint64_t restart = restart_phase(path_index);
    if (given.rays) {
        const random_stream random(d_settings.seed, d_realization, ray_streams + path_index);
        const sinusoid* at_rest = made.given_rays->data();
        for (size_t pair = 0; pair < num_pairs(); ++pair) {
            for (size_t ray = 0; ray < made.num_rays; ++ray, ++at_rest) {
                const uint64_t drawn = given.rays->drawn_phases ? random.bits(ray) : 0;
                made.link(pair)[ray] = {at_rest->phase + drawn + restart};
            }
        }
    } else if (has_two_rays(given)) {
        for (size_t ray = 0; ray < two_rays; ++ray) {
            made.link(0)[ray] = {ray_phase(path_index, ray) + restart};
            steer(path_index, ray);
        }
    }
    retune_rays(path_index, d_origin);
}

// Carries one of two rays from the first pair of antennas to the others. It is a plane wave:
// element i of an array sees it turned by -i spacing cos(angle), the sign that motion along the
// array would give.
void model::steer(size_t path_index, size_t ray)
{
    if (num_pairs() == 1) {
        return;
    }
    path_process& made = d_processes[path_index];
    const uint64_t rx_step = to_fixed(-d_settings.rx.spacing * std::cos(arrival(path_index, ray)));
    const uint64_t tx_step = to_fixed(-d_settings.tx.spacing *
                                      std::cos(d_angles.departure(d_settings, path_index, ray)));
    const bool is_static = ray == 0 && d_settings.paths[path_index].static_matrix;
    const auto row = static_cast<size_t>(d_settings.tx.size);
    for (size_t pair = 1; pair < num_pairs(); ++pair) {
        const size_t rx = forward_pair(pair) / row;
        const size_t tx = forward_pair(pair) % row;
        sinusoid& term = made.link(pair)[ray] = made.link(0)[ray];
        term.phase += is_static ? static_matrix_phase(rx, tx, row) : rx * rx_step + tx * tx_step;
    }
}

// beta_n = 2 pi (n + offset) / N. The offset is common to all n ("ergodic"), or uniform on
// [-1/2, 1/2) for each ("xiao").
void model::draw_scatter(size_t path_index)
{
    path_process& made = d_processes[path_index];
    const size_t count = made.scatter_size();
    const double amplitude = made.scatter_amplitude / std::sqrt(static_cast<double>(count));
    const double scale = relative_doppler();
    const uint64_t origin = d_origin;
    const uint64_t restart = restart_phase(path_index);
    const auto moving = [=](uint64_t phase, double shift) {
        const uint64_t step = to_fixed(shift * scale);
        return sinusoid{phase + restart - step * origin, step, amplitude, shift};
    };
    const double offset_draw = draw_offset(d_settings.seed, d_realization);
    const bool is_ergodic = d_settings.diffuse != "xiao";
    for (size_t pair = 0; pair < num_pairs() && count > 0; ++pair) {
        sinusoid* scatter = made.link(pair) + made.num_rays;
        if (made.spectrum) {
            *scatter = moving(0, made.spectrum->center());
            continue;
        }
        const random_stream random = link_random(path_index, pair);
        const double common_offset =
            ergodic_offset(offset_draw, path_index, forward_pair(pair), num_pairs());
        const double grid_step = 2 * pi / static_cast<double>(count);
        // Adding angles saves a cosine for each sinusoid, and may move its last bit. That shows
        // only after 1e9 Doppler cycles, but start_sample can take the first realization there.
        if (is_ergodic && d_realization > 0) {
            const double cosine = std::cos(grid_step * common_offset);
            const double sine = std::sin(grid_step * common_offset);
            const std::complex<double>* even = d_even_angles.data();
            for (size_t n = 0; n < count; ++n) {
                scatter[n] = moving(random.bits(two_rays + 2 * n),
                                    even[n].real() * cosine - even[n].imag() * sine);
            }
            continue;
        }
        for (size_t n = 0; n < count; ++n) {
            const uint64_t counter = two_rays + 2 * n;
            const double offset = is_ergodic ? common_offset : random.uniform(counter + 1) - 0.5;
            scatter[n] = moving(random.bits(counter),
                                std::cos(grid_step * (static_cast<double>(n + 1) + offset)));
        }
    }
}

// Each path has its own u. One obstacle hides all paths with one shadowing time, so they take the
// v of the first of them.
void model::draw_slow_factors()
{
    const auto key = [this](uint64_t stream) {
        return random_stream(d_settings.seed, d_realization, stream).bits(0);
    };
    for (size_t p = 0; p < num_paths(); ++p) {
        path_process& made = d_processes[p];
        const size_t first = first_with(d_settings.paths, &path::shadowing_time, p);
        made.fluctuation.key = key(fluctuation_streams + p);
        made.shadowing.key = key(shadowing_streams + first);
        made.shadowing.clock = d_processes[first].shadowing.clock;
        ++made.revision;
    }
}

} // namespace gr::twdp::engine
