// SPDX-License-Identifier: GPL-3.0-or-later
// Where the scatter and the rays come from. Seeds are a promise: none of this may change.
#pragma once

#include "random.h"
#include "settings.h"

#include <algorithm>
#include <vector>

namespace gr::twdp::engine
{

// The offset o of the evenly spaced angles 2 pi (n + o) / N of one path and antenna pair.
// `draw`, in [0, 1), is common to the whole channel.
double ergodic_offset(double draw, size_t path_index, size_t pair, size_t num_pairs);

// Angles for the rays that were given none.
class drawn_angles
{
public:
    explicit drawn_angles(size_t num_paths);

    // Allocates nothing.
    void draw(const settings& channel, const random_stream& random);

    double arrival(const settings& channel, size_t path_index, size_t ray) const;
    double departure(const settings& channel, size_t path_index, size_t ray) const;

    template <typename Visit>
    void for_each(Visit visit)
    {
        std::for_each(d_arrivals.begin(), d_arrivals.end(), visit);
        std::for_each(d_departures.begin(), d_departures.end(), visit);
    }

private:
    std::vector<double> d_arrivals; // two a path
    std::vector<double> d_departures;
};

} // namespace gr::twdp::engine
