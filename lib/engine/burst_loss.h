// SPDX-License-Identifier: GPL-3.0-or-later
// What a burst loses when it comes out no longer than it went in.
#pragma once

#include "engine/model/model.h"

namespace gr::twdp::engine
{

struct burst_loss {
    double share; // of the burst's mean energy
    double delay; // in seconds, of the path that loses the most
};

// For a burst of `length` samples that ends at `index`, and whose last `padding` samples are zeros.
// What counts is the delay that all paths share, and paths that arrive after the burst has ended.
// The tail of an echo does not, since a receiver's window would cut that off too.
burst_loss loss_of_burst(const model& channel, uint64_t index, uint64_t length, uint64_t padding);

} // namespace gr::twdp::engine
