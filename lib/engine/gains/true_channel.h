// SPDX-License-Identifier: GPL-3.0-or-later
// Ideal channel knowledge at absolute sample indices, under a model's present settings.
#pragma once

#include "engine/pause.h"
#include "gain_generator.h"

namespace gr::twdp::engine
{

// Of shape (indices, num_rx, num_tx, num_paths).
std::vector<sample> path_gains(
    const model& source, const std::vector<int64_t>& indices, const pause& between = [] {});

// The same into `out`, for indices from 0 on, from a generator of that model.
void write_path_gains(const model& source,
                      gain_generator& generator,
                      const std::vector<int64_t>& indices,
                      sample* out,
                      const pause& between);

// In seconds, of shape (indices, num_paths).
std::vector<double> path_delays(
    const model& source, const std::vector<int64_t>& indices, const pause& between = [] {});

} // namespace gr::twdp::engine
