// SPDX-License-Identifier: GPL-3.0-or-later
// Fades a stream with gaps in time, which the channel hears as silence.
//
// The output is that of the stream with zeros in its gaps, less the samples of the gaps themselves.
// A gap reaches the output filter_delay() samples after the input. Meanwhile the channel is fed the
// gap's first zeros, and the input after the gap waits here.
#pragma once

#include "engine/channel.h"

#include <gnuradio/gr_complex.h>

namespace gr::twdp
{

// A pointer into the stream of each port.
template <typename Item>
struct port_pointers {
    std::array<Item*, engine::max_antennas> at{};
    size_t size = 0;

    void advance(size_t items)
    {
        std::for_each_n(at.begin(), size, [items](Item*& stream) { stream += items; });
    }
};

using inputs = port_pointers<const gr_complex>;
using outputs = port_pointers<gr_complex>;

class stream_fader
{
public:
    explicit stream_fader(size_t latency) { d_waiting.reserve(latency + 1); }

    // Call these with each gap: before its next sample goes in, and before that sample comes out.
    void begin_gap(uint64_t gap) { d_next_silence += gap; }
    void end_gap(engine::channel& channel, uint64_t gap);

    void fade(engine::channel& channel, inputs in, outputs out, size_t count);

private:
    struct waiting_item {
        uint64_t silence_before;
        std::array<gr_complex, engine::max_antennas> values;
    };

    uint64_t& first_silence();
    inputs take_first();

    std::vector<waiting_item> d_waiting;
    uint64_t d_next_silence = 0; // after the waiting items
    waiting_item d_taken{};
};

} // namespace gr::twdp
