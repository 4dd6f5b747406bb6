// SPDX-License-Identifier: GPL-3.0-or-later
// Each path's delay as a short filter.
#pragma once

#include "engine/gains/kaiser.h"
#include "engine/model/settings.h"
#include "engine/simd/kernels.h"

#include <vector>

namespace gr::twdp::engine
{

// A sinc under a Kaiser window, which delays by a fraction of a sample. Its error is at most -70 dB
// over the central share `passband` of the band.
class delay_kernel
{
public:
    explicit delay_kernel(double passband);

    size_t size() const { return d_size; }

    // size() weights, oldest first, for a delay of size() / 2 - 1 + fraction samples.
    void fill(double fraction, float* weights) const;

    // The same filters for a delay that moves. Channels share the table, and the first builds it.
    const simd::delay_table& table() const;

private:
    size_t d_size;
    kaiser d_window;
};

// The path carries sum_k weights[k] * x[n - oldest + k]. A whole delay has the one weight 1, and a
// delay that follows a track has none.
struct delay_taps {
    double delay = -1; // seconds
    size_t oldest = 0;
    size_t size = 0;
    std::vector<float> weights;

    size_t newest() const { return oldest + 1 - size; }
};

struct delay_design {
    explicit delay_design(const settings& channel);

    // Follows live changes of the delays, without allocating.
    void update(const settings& channel);

    delay_kernel kernel;
    const simd::delay_table* table = nullptr; // only if a delay follows a track
    size_t filter_delay = 0;                  // latency, added to every path
    size_t history = 0;                       // the oldest sample that any path can ever need
    std::vector<delay_taps> paths;
    bool has_tracks = false;
};

} // namespace gr::twdp::engine
