// SPDX-License-Identifier: GPL-3.0-or-later
// Larger buffers on both sides of a block, wherever the user has set no limit.
//
// Waking a block costs as much as fading a few thousand samples, and buffers of up to 2.5 ms spread
// that cost. A block can ask for its own output buffers. Its input buffers are its neighbors', and
// asking for those by an output multiple would override the neighbors' limits, which a block cannot
// see at that time. So they are exchanged when the flowgraph starts, before any block works.
#pragma once

#include <gnuradio/block.h>

namespace gr::twdp
{

class larger_buffers
{
public:
    larger_buffers(gr::block& block, double samp_rate);

    // Call these from check_topology(), from start(), and before each call of work.
    void ask_for_outputs(int num_outputs);
    void exchange_inputs();
    void finish_exchange();

private:
    void exchange_input(int port);

    gr::block& d_block;
    const int d_size;
    bool d_has_asked = false;
    std::vector<std::pair<int, gr::buffer_sptr>> d_old_inputs; // by port
};

} // namespace gr::twdp
