// SPDX-License-Identifier: GPL-3.0-or-later
// Fades each burst between silences, with no latency.
//
// An output item needs the filter_delay() input items after its own, or the end of its burst.
// Those are read ahead and left in the input buffer, so the block consumes exactly what it
// produces, and offsets and tags stay as they are.
#pragma once

#include "burst_framer.h"
#include "stream_fader.h"

#include <gnuradio/block.h>

#include <chrono>
#include <functional>

namespace gr::twdp
{

// For the block's own thread only.
class burst_fader
{
public:
    // Gets the tags on input 0 from one offset up to another.
    using tag_reader = std::function<void(std::vector<gr::tag_t>&, uint64_t, uint64_t)>;

    burst_fader(const std::string& key,
                size_t filter_delay,
                tag_reader read_tags,
                const gr::logger_ptr& logger);

    bool starts_a_burst(const gr::tag_t& tag) const { return d_framer.starts_a_burst(tag); }

    // Call as the flowgraph starts. New buffers count from 0 and have lost what was read ahead.
    void resume(uint64_t items_read);

    // The items that every input must have before anything can come out.
    int items_needed(gr::block_detail& ports) const;

    // The items that can come out now. Fade exactly so many next.
    int items_ready(gr::block_detail& ports, int available, int room);

    void fade(engine::channel& channel, inputs in, outputs out, size_t count);

    // Lets nothing before the next item echo into it.
    void interrupt() { d_is_interrupted = true; }

private:
    using clock = std::chrono::steady_clock;

    uint64_t ready() const;
    uint64_t unconsumed() const { return d_framer.scanned() - d_position; }
    bool input_has_ended(gr::block_detail& ports) const;
    size_t until_cut(size_t most) const;
    void count_padding(const inputs& in, size_t count);
    void warn_of_loss(const engine::channel& channel, uint64_t length);

    burst_framer d_framer;
    const size_t d_ahead;
    const tag_reader d_read_tags;
    const gr::logger_ptr d_logger;
    std::vector<gr::tag_t> d_tags;
    uint64_t d_position = 0;
    clock::time_point d_last_input;
    bool d_is_interrupted = false;
    std::optional<uint64_t> d_burst_start;      // none between bursts
    uint64_t d_padding = 0;                     // the zeros that the input has ended with
    uint64_t d_closed_at = burst_framer::never; // where the input ended inside a burst
    bool d_warned_of_loss = false;
};

} // namespace gr::twdp
