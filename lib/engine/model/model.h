// SPDX-License-Identifier: GPL-3.0-or-later
// The TWDP model: from parameters and a seed to each path's processes.
#pragma once

#include "angles.h"
#include "grid_clock.h"
#include "path_parameters.h"
#include "settings.h"
#include "sinusoid.h"
#include "spectrum.h"
#include "timeline.h"

#include <vector>

namespace gr::twdp::engine
{

inline constexpr size_t num_rays = 2;

// A link is one path between one pair of antennas, with pair = rx * num_tx + tx. Its gain is the
// path's amplitude times
//
//   z(t) = sqrt(p1) e^{j(phi1 + w1 t)} + sqrt(p2) e^{j(phi2 + w2 t)} + sqrt(pd) s(t).
//
// The scatter s(t) is sqrt(1 / N) sum_n e^{j(2 pi fD t cos(beta_n) + phi_n)}, or else a Gaussian
// process times one sinusoid at the center of its spectrum.
struct path_process {
    double amplitude = 0;
    size_t link_size = 0;
    std::vector<sinusoid> sinusoids; // link_size for each pair, the two rays first

    std::shared_ptr<const binned_spectrum> spectrum; // of filtered scatter only
    grid_clock clock;

    std::shared_ptr<const timeline> motion;
    // K or gamma follow the track, so the sinusoids leave out p1, p2 and pd.
    bool has_moving_balance = false;

    // Grows whenever z(t) may have changed.
    uint64_t revision = 0;

    const sinusoid* link(size_t pair) const { return &sinusoids[pair * link_size]; }
};

// After construction nothing allocates, except to throw. What throws changes nothing.
class model
{
public:
    explicit model(settings given);

    const settings& config() const { return d_settings; }
    size_t num_paths() const { return d_settings.paths.size(); }
    size_t num_tx() const { return static_cast<size_t>(d_settings.tx.size); }
    size_t num_rx() const { return static_cast<size_t>(d_settings.rx.size); }
    size_t num_pairs() const { return num_tx() * num_rx(); }
    const path_process& process(size_t path_index) const { return d_processes[path_index]; }
    random_stream link_random(size_t path_index, size_t pair) const;

    // Of the fastest ray or scatter. A track's shift is applied apart and does not count.
    double cycles_per_sample() const { return d_reach * relative_doppler(); }

    // The points in the frames of all filtered scatter.
    size_t frame_points() const { return d_frame_points; }

    // The angle in use, given or drawn.
    double arrival(size_t path_index, size_t ray) const
    {
        return d_angles.arrival(d_settings, path_index, ray);
    }

    // The scatter of a path's links is to be mixed as rx_root * W * tx_root^T. No rows: identity.
    const correlation_matrix& tx_root() const { return d_tx_root; }
    const correlation_matrix& rx_root() const { return d_rx_root; }

    // Grows whenever anything may have changed.
    uint64_t revision() const { return d_revision; }

    // Every process keeps its phase at sample `index`, unless the seed changes.
    void apply(const change& values, uint64_t index);
    void set_paths(const std::vector<path>& paths, uint64_t index);

    // Starts one of the seed's independent realizations, with its time zero at sample `index`.
    void redraw(uint64_t realization, uint64_t index);
    uint64_t realization() const { return d_realization; }

    // What redraws and live changes have left beyond the settings. These two allocate.
    std::vector<uint64_t> state() const;
    void restore(const std::vector<uint64_t>& words);

private:
    double relative_doppler() const { return d_settings.max_doppler / d_settings.samp_rate; }
    template <typename Visit>
    void for_each_state_word(Visit visit);
    void lay_out(size_t path_index);
    void draw(uint64_t origin);
    void draw_rays(size_t path_index);
    void draw_scatter(size_t path_index, size_t pair, double offset_draw);
    uint64_t ray_phase(size_t path_index, size_t ray) const;
    void replace_path(size_t path_index, const path& candidate, uint64_t index);
    void retune(size_t path_index, uint64_t index);
    void rescale();

    settings d_settings;
    correlation_matrix d_tx_root;
    correlation_matrix d_rx_root;
    drawn_angles d_angles;
    std::vector<path_process> d_processes;
    double d_reach = 1;
    size_t d_frame_points = 0;
    uint64_t d_realization = 0;
    uint64_t d_revision = 0;
};

} // namespace gr::twdp::engine
