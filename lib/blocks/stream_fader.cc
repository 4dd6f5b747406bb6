// SPDX-License-Identifier: GPL-3.0-or-later
#include "stream_fader.h"

#include <utility>

namespace gr::twdp
{

// The channel has fallen behind the input by the gap, and now catches up with no output.
void stream_fader::end_gap(engine::channel& channel, uint64_t gap)
{
    while (gap > 0) {
        const uint64_t silence = std::min(gap, first_silence());
        first_silence() -= silence;
        gap -= std::max<uint64_t>(silence, 1);
        if (silence == 0) {
            channel.preload(take_first().at.data(), 1);
        } else if (silence > channel.echo_length()) {
            channel.forget();
        } else {
            channel.preload(nullptr, silence);
        }
    }
}

void stream_fader::fade(engine::channel& channel, inputs in, outputs out, size_t count)
{
    for (; count > 0 && (d_next_silence > 0 || !d_waiting.empty()); --count) {
        d_waiting.push_back({std::exchange(d_next_silence, 0), {}});
        for (size_t port = 0; port < in.size; ++port) {
            d_waiting.back().values[port] = *in.at[port];
        }
        if (first_silence() > 0) {
            --first_silence();
            channel.fade(nullptr, out.at.data(), 1);
        } else {
            channel.fade(take_first().at.data(), out.at.data(), 1);
        }
        in.advance(1);
        out.advance(1);
    }
    channel.fade(in.at.data(), out.at.data(), count);
}

uint64_t& stream_fader::first_silence()
{
    return d_waiting.empty() ? d_next_silence : d_waiting.front().silence_before;
}

inputs stream_fader::take_first()
{
    d_taken = d_waiting.front();
    d_waiting.erase(d_waiting.begin());
    inputs taken;
    for (size_t port = 0; port < taken.at.size(); ++port) {
        taken.at[port] = &d_taken.values[port];
    }
    return taken;
}

} // namespace gr::twdp
