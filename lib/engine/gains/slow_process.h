// SPDX-License-Identifier: GPL-3.0-or-later
// The factors of fluctuation and shadowing at the nodes. Seeds are a promise: none may change.
//
// Counter-based white noise goes through an FIR filter, which gives the points of a Gaussian
// process at any place with no state. The nodes are interpolated from the points, and the
// factor's law is applied to them.
#pragma once

#include "engine/model/fluctuation.h"
#include "engine/simd/aligned_samples.h"

namespace gr::twdp::engine
{

// Paths take turns in using it. It keeps the points around the latest nodes.
class slow_process
{
public:
    static slow_process for_fluctuation();
    static slow_process for_shadowing();

    // A batch of nodes from sample `first` on, 2^shift samples apart.
    void fill(const slow_factor& factor, uint64_t first, unsigned shift, sample* nodes);

private:
    explicit slow_process(const std::vector<float>& taps);

    const std::vector<float>& d_taps;
    aligned_samples d_noise;
    aligned_samples d_points; // their real parts are the process
    uint64_t d_key = 0;
    uint64_t d_first = 0;
    size_t d_count = 0;
};

} // namespace gr::twdp::engine
