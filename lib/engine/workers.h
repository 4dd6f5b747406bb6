// SPDX-License-Identifier: GPL-3.0-or-later
// Sharing the samples of a call among threads.
#pragma once

#include "engine/filter/multipath_filter.h"

#include <deque>
#include <memory>

namespace gr::twdp::engine
{

// A filter for each thread, the caller's included. Gains are a function of the index, so each takes
// its own part of a call, and they share nothing that changes meanwhile.
class workers
{
public:
    workers(const model& channel, const delay_design& delays);
    workers(const workers&) = delete;
    workers& operator=(const workers&) = delete;
    ~workers();

    size_t size() const { return d_filters.size(); }
    gain_generator& gains() { return d_filters.front().gains(); }

    void filter(const ports& streams, size_t count);

private:
    class team;

    std::deque<multipath_filter> d_filters;
    size_t d_shortest_part;
    std::unique_ptr<team> d_team;
};

} // namespace gr::twdp::engine
