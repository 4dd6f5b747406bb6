// SPDX-License-Identifier: GPL-3.0-or-later
// The channel: gains applied to samples. The blocks, twdp.Channel and `twdp fade` all run on it.
#pragma once

#include "engine/filter/delay_line.h"
#include "workers.h"

namespace gr::twdp::engine
{

// The time zero of a realization that is drawn before the first sample.
inline uint64_t origin_of(uint64_t realization, const settings& channel)
{
    return realization == 0 ? 0 : static_cast<uint64_t>(channel.start_sample);
}

// For one thread at a time. After construction nothing allocates, except to throw, and what throws
// changes nothing. Streams come as one pointer for each antenna.
class channel
{
public:
    explicit channel(settings given);

    const model& source() const { return d_model; }
    const settings& config() const { return d_model.config(); }

    // The absolute index of the next output sample.
    uint64_t index() const { return d_index; }

    // The samples that an input sample takes to come out of a path with no delay.
    size_t filter_delay() const { return d_delays.filter_delay; }

    // The samples after which nothing is left of the input so far.
    size_t echo_length() const;

    // These act from the next sample on.
    void apply(const change& values);
    void set_paths(const std::vector<path>& paths);
    void redraw() { d_model.redraw(d_model.realization() + 1, d_index); }
    void skip(uint64_t gap) { d_index += gap; }

    // Makes all input so far silence.
    void forget();

    // Goes back to the first sample, with the present settings, as after so many redraws there.
    void reset(uint64_t realization = 0);

    // Goes on where a channel with other paths and as many inputs stands: at its index, in its
    // realization, and with as much of its latest input as the new delays can need.
    void take_over(const channel& old);

    // All that a copy needs besides the settings, to go on as this channel would. These allocate.
    struct state {
        uint64_t index;
        std::vector<uint64_t> words; // of the model
        std::vector<sample> input;   // the latest samples, a row for each input
    };
    state save() const;
    void restore(const state& saved);

    // A null `in` is silence.
    void fade(const sample* const* in, sample* const* out, size_t count);

    // Takes input with no output, and leaves the index. filter_delay() samples undo the latency.
    void preload(const sample* const* in, size_t count);

    // For one path at delay 0 between two antennas. `in` with `out`, or `gains`, may be null.
    void fade_flat(const sample* in, sample* out, sample* gains, size_t count);

private:
    void keep(const sample* const* in, size_t first, size_t end);

    model d_model;
    delay_design d_delays;
    workers d_workers;
    size_t d_max_chunk;
    std::vector<delay_line> d_lines;
    uint64_t d_index;
};

} // namespace gr::twdp::engine
