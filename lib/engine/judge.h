// SPDX-License-Identifier: GPL-3.0-or-later
// Settings that are allowed, but likely give another experiment than the one meant. Every front end
// hears of them from here: Python warns, a block logs, and the command prints a line.
#pragma once

#include "engine/model/model.h"

namespace gr::twdp::engine
{

struct doubt {
    const char* parameter;
    std::string marked; // names the cure, and has parameters between backticks
};

class judge
{
public:
    // An ensemble of seeds is spared the doubt that holds only for a single run, the first kind.
    explicit judge(bool is_ensemble = false) : d_raised(is_ensemble ? 1 : 0) {}

    // The doubts that this judge has not raised before, about a channel that is used up to the
    // sample before `end`. Allocates only if there are any.
    std::vector<doubt> review(const model& channel, uint64_t end = 0);

    // Whether the stream alone has brought a doubt since the last review. It costs a comparison.
    bool is_due(uint64_t end) const { return static_cast<double>(end) > d_playback_end; }

private:
    uint64_t d_raised;                // a bit for each kind
    double d_playback_end = infinity; // in samples
};

// Whether several delays lie so close that the band fades as a whole.
bool is_effectively_flat(const model& channel);

} // namespace gr::twdp::engine
