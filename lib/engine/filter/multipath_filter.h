// SPDX-License-Identifier: GPL-3.0-or-later
// y_r[n] = sum_t sum_p g[n, r, t, p] x_t(n - filter_delay - delay_p samp_rate)
#pragma once

#include "direct_filter.h"
#include "fft_filter.h"

#include <optional>

namespace gr::twdp::engine
{

// Works path by path, or through the FFT filter where that is cheaper. Follows changes of the
// model and the delays, which must outlive it. Holds only caches, so any part of the streams may
// come next. Allocates only at construction.
class multipath_filter
{
public:
    multipath_filter(const model& channel, const delay_design& delays);
    multipath_filter(const multipath_filter&) = delete;
    multipath_filter& operator=(const multipath_filter&) = delete;

    gain_generator& gains() { return d_gains; }

    // Whether long runs go through the FFT filter at the present settings.
    bool uses_fft();

    void filter(const ports& streams, size_t count);

private:
    const model& d_model;
    const delay_design& d_delays;
    size_t d_largest_size;
    gain_generator d_gains;
    direct_filter d_direct;
    std::optional<fft_filter> d_fft;
    std::pair<double, uint64_t> d_planned_for{-1, 0}; // the Doppler, and the delays' revision
    block_plan d_plan;
    double d_direct_cost = 0;
};

} // namespace gr::twdp::engine
