// SPDX-License-Identifier: GPL-3.0-or-later
// The TWDP model: from parameters and a seed to each path's processes.
//
// layout.cc makes room for them, draws.cc draws a realization, and model.cc keeps the processes in
// line with the settings.
#pragma once

#include "angles.h"
#include "correlation.h"
#include "path_parameters.h"
#include "process.h"
#include "settings.h"

#include <vector>

namespace gr::twdp::engine
{

// What throws changes nothing. After construction nothing allocates, except to throw, and when a
// path with given rays or gains gets scatter or loses it.
class model
{
public:
    explicit model(settings given);

    const settings& config() const { return d_settings; }
    size_t num_paths() const { return d_settings.paths.size(); }
    const path_process& process(size_t path_index) const { return d_processes[path_index]; }
    random_stream link_random(size_t path_index, size_t pair) const;

    // The inputs and the outputs. With `reverse` they are the other way round than in the settings.
    size_t num_tx() const { return static_cast<size_t>(num_inputs(d_settings)); }
    size_t num_rx() const { return static_cast<size_t>(num_outputs(d_settings)); }
    size_t num_pairs() const { return num_tx() * num_rx(); }

    // The pair's number in the channel that is not reversed, as the settings' arrays have it.
    size_t forward_pair(size_t pair) const
    {
        return d_settings.reverse ? pair % num_tx() * num_rx() + pair / num_tx() : pair;
    }

    // The highest frequency in any gain. A track's shift is applied apart and does not count.
    double cycles_per_sample() const { return d_cycles_per_sample; }

    // The points in the frames of all filtered scatter.
    size_t frame_points() const { return frame_points(d_settings.paths); }

    // The angle in use, given or drawn.
    double arrival(size_t path_index, size_t ray) const
    {
        return d_angles.arrival(d_settings, path_index, ray);
    }

    // What correlates the scatter of a path's links, in the order in which it is to be applied.
    const std::vector<mixer>& mixers() const { return d_mixers; }

    // Grows whenever anything may have changed.
    uint64_t revision() const { return d_revision; }

    // Every process keeps its phase at sample `index`, unless the seed changes.
    void apply(const change& values, uint64_t index);
    void set_paths(const std::vector<path>& paths, uint64_t index);

    // The latest parameter whose change was left out because a track overrides it, or null.
    const char* overridden() const { return d_overridden; }

    // Starts one of the seed's independent realizations, with its time zero at sample `index`.
    void redraw(uint64_t realization, uint64_t index);
    uint64_t realization() const { return d_realization; }
    uint64_t origin() const { return d_origin; }

    // What redraws and live changes have left beyond the settings. These two allocate.
    std::vector<uint64_t> state() const;
    void restore(const std::vector<uint64_t>& words);

private:
    double relative_doppler() const { return d_settings.max_doppler / d_settings.samp_rate; }

    void lay_out();
    void prepare_rays(size_t path_index);
    void prepare_scatter(size_t path_index);
    void prepare_track(size_t path_index);
    size_t frame_points(const std::vector<path>& paths) const;
    void check_room(const std::vector<path>& paths) const;
    void fit_links(size_t path_index);

    void draw();
    void draw_rays(size_t path_index);
    void draw_scatter(size_t path_index);
    void draw_slow_factors();
    uint64_t ray_phase(size_t path_index, size_t ray) const;
    uint64_t restart_phase(size_t path_index) const;
    void steer(size_t path_index, size_t ray);

    template <typename Visit>
    void for_each_state_word(Visit visit);
    void replace_path(size_t path_index, const path& candidate, uint64_t index);
    void set_balance(size_t path_index);
    void set_laws(size_t path_index);
    void retune(size_t path_index, uint64_t index);
    void retune_rays(size_t path_index, uint64_t index);
    void retune_clocks(size_t path_index, uint64_t index);
    void rescale();

    settings d_settings;
    std::vector<mixer> d_mixers;
    drawn_angles d_angles;
    std::vector<path_process> d_processes;
    std::vector<std::complex<double>> d_even_angles; // e^{j 2 pi (n + 1) / N}
    double d_reach = 1; // the largest shift of any ray or scatter, over max_doppler
    double d_cycles_per_sample = 0;
    uint64_t d_realization = 0;
    uint64_t d_origin = 0;
    uint64_t d_revision = 0;
    const char* d_overridden = nullptr;
};

} // namespace gr::twdp::engine
