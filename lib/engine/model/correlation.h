// SPDX-License-Identifier: GPL-3.0-or-later
// From the arrays' correlations to the matrices that impose them on independent scatter.
#pragma once

#include "settings.h"

namespace gr::twdp::engine
{

// Multiplies the scatter of a path's links by `root`, along the antennas whose neighbors are
// `pair_stride` pairs apart. With R = root root^H, independent scatter gets the correlation R.
struct mixer {
    correlation_matrix root;
    size_t pair_stride;
};

// None if the antennas are uncorrelated. Refuses what is no correlation matrix.
std::vector<mixer> scatter_mixers(const settings& channel);

} // namespace gr::twdp::engine
