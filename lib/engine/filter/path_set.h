// SPDX-License-Identifier: GPL-3.0-or-later
// The paths that can go through the FFT filter together, and how fast their response changes.
#pragma once

#include "engine/model/model.h"
#include "fractional_delay.h"

namespace gr::twdp::engine
{

// Tracks are surveyed for one period of this many samples at a time, aligned to the absolute index.
// No segment is longer.
inline constexpr uint64_t survey_length = uint64_t{1} << longest_shift;

inline double value_at(ramp values, double offset) { return values.start + values.slope * offset; }

// All that the cost of the FFT filter depends on, besides the antennas.
struct filter_load {
    size_t num_paths = 0;
    size_t num_taps = 0; // from the newest sample that a path needs to the oldest
    // The cycles a sample of the fastest term in the gains, and in the frequency response. The
    // response also follows the tracks, but for the shift that they share.
    double gain_cycles = 0;
    double response_cycles = 0;
    bool has_tracks = false;
    size_t num_keyframes = 0; // in the period, counting those of several paths at one time once

    auto fields() const
    {
        return std::tie(num_paths, num_taps, gain_cycles, response_cycles, has_tracks,
                        num_keyframes);
    }
};

struct path_set {
    explicit path_set(size_t num_paths);

    // Takes the paths that have no track. Neither this nor the next allocates.
    void take_still(const model& channel, const delay_design& delays);

    // Takes also those whose tracks are smooth enough over the period that starts at `first`.
    void take_moving(const model& channel, const delay_design& delays, uint64_t first);

    size_t newest() const { return oldest + 1 - load.num_taps; }

    std::vector<size_t> members;
    std::vector<size_t> others; // left to the direct filter
    size_t oldest = 0;          // the most samples that a member looks back
    // The middle of the members' Doppler shifts, as the step of a sinusoid. It is applied once,
    // after the filter, so the response has to follow only the differences from it.
    uint64_t shared_step = 0;
    filter_load load;
};

} // namespace gr::twdp::engine
