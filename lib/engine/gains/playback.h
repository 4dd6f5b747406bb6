// SPDX-License-Identifier: GPL-3.0-or-later
// Gains that were sampled in time, at the nodes.
#pragma once

#include "grid.h"

#include <gnuradio/twdp/rays.h>

namespace gr::twdp::engine
{

// Designs the kernel, which play_back would otherwise do on its first call.
void prepare_playback();

// A batch of nodes for one of the playback's pairs of antennas, times `scale`. They pass through
// the gains, and between them are within -80 dB for all up to 0.39 of their rate. `is_narrow`
// says that their bandwidth is narrow_bandwidth.
void play_back(const sampled_gains& playback,
               bool is_narrow,
               size_t pair,
               const grid_batch& batch,
               float scale,
               sample* nodes);

} // namespace gr::twdp::engine
