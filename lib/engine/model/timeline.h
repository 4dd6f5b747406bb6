// SPDX-License-Identifier: GPL-3.0-or-later
// A track's values at any sample index.
#pragma once

#include <gnuradio/twdp/path.h>

#include <cstdint>

namespace gr::twdp::engine
{

// start + slope * i, at i samples into a piece.
struct ramp {
    double start = 0;
    double slope = 0;
};

// The samples up to the next keyframe, over which every value is linear.
struct track_piece {
    uint64_t length;
    ramp delay;         // seconds
    ramp power_db;      // 0 if the track has none
    ramp scatter_share; // 1 / (1 + K)
    ramp gamma;
    // The turn by the Doppler shift, in the units of a sinusoid. The step grows by `curve` a
    // sample.
    uint64_t phase;
    uint64_t step;
    uint64_t curve;
};

class timeline
{
public:
    timeline(std::shared_ptr<const keyframes> track, double samp_rate);

    // Series that the track lacks stay at the values of `own`.
    track_piece at(uint64_t index, const path& own) const;

    // Whether no series ever changes.
    bool is_constant() const { return d_is_constant; }

private:
    // A time of 1e12 samples leaves a double too few bits for the phase.
    using wide = long double;

    // The keyframes on either side of a time; both the same before the first and after the last.
    struct interval {
        size_t from;
        size_t to;
        wide length; // seconds
    };

    interval around(wide time) const;
    wide turns_at(wide time, const interval& between) const;

    std::shared_ptr<const keyframes> d_track;
    wide d_samp_rate;
    bool d_is_constant;
    std::vector<double> d_turns; // integral of the shift from time 0 to each keyframe, modulo 1
    wide d_turns_per_period = 0;
};

} // namespace gr::twdp::engine
