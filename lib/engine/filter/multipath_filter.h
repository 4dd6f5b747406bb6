// SPDX-License-Identifier: GPL-3.0-or-later
// y_r[n] = sum_t sum_p g[n, r, t, p] x_t(n - filter_delay - delay_p samp_rate)
#pragma once

#include "direct_filter.h"
#include "fft_filter.h"

#include <optional>

namespace gr::twdp::engine
{

// Works path by path, or through the FFT filter where that is cheaper. Follows changes of the model
// and the delays, which must outlive it. Holds only caches, so any part of the streams may come
// next. Allocates only at construction.
class multipath_filter
{
public:
    multipath_filter(const model& channel, const delay_design& delays);
    multipath_filter(const multipath_filter&) = delete;
    multipath_filter& operator=(const multipath_filter&) = delete;

    gain_generator& gains() { return d_gains; }

    // The paths that go through the FFT filter in a long call at sample `index`.
    size_t num_fft_paths(uint64_t index);

    void filter(const ports& streams, size_t count);

private:
    // One way to share the paths between the two filters.
    struct candidate {
        path_set paths;
        filter_load planned_for{};
        block_plan plan{};
        double direct_cost = 0; // of the same paths

        double saving() const { return direct_cost - plan.sample_cost; }
    };

    const candidate* choose(uint64_t index);
    void price(candidate& way);
    size_t filter_group(const candidate& way, const ports& streams, size_t count);

    const model& d_model;
    const delay_design& d_delays;
    size_t d_largest_size;
    gain_generator d_gains;
    direct_filter d_direct;
    std::optional<fft_filter> d_fft;
    std::vector<size_t> d_all_paths;
    candidate d_still;  // only the paths without a track go through the FFT filter
    candidate d_moving; // those with a smooth track go too
    const candidate* d_chosen = nullptr;
    std::pair<uint64_t, uint64_t> d_chosen_for{}; // the model's revision, and the period
};

} // namespace gr::twdp::engine
