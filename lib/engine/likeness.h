// SPDX-License-Identifier: GPL-3.0-or-later
// How alike two channels are whatever their seeds.
#pragma once

#include "engine/model/model.h"

#include <array>

namespace gr::twdp::engine
{

// A ray whose angle or shift was given. Another seed gives it only another phase.
struct fixed_ray {
    double delay = 0; // seconds
    double shift = 0; // Hz
    double share = 0; // of the channel's power
};

using fixed_rays = std::array<fixed_ray, 2>;

// The two strongest. A channel that stands still has none, nor has a path that does not fade.
fixed_rays strongest_fixed_rays(const model& channel);

// The magnitude that the correlation of the two channels' gains can reach through these rays.
double correlation_through(const fixed_rays& one, const fixed_rays& other);

} // namespace gr::twdp::engine
