// SPDX-License-Identifier: GPL-3.0-or-later
// Letting a caller in during long work, so that it can answer Ctrl-C.
#pragma once

#include "engine/model/model.h"

#include <functional>

namespace gr::twdp::engine
{

// Called now and then during long work, which it may end by throwing.
using pause = std::function<void()>;

// Samples that take a fraction of a second. No clock decides, as the cuts affect the rounding.
inline size_t samples_between_pauses(const model& channel)
{
    const auto sinusoids = static_cast<double>(channel.config().num_sinusoids);
    const auto links = static_cast<double>(channel.num_paths() * channel.num_pairs());
    const double nanoseconds = links * (0.5 + 0.3 * sinusoids * channel.cycles_per_sample());
    size_t count = 1 << 20;
    while (count > 8192 && static_cast<double>(count) * nanoseconds > 2e8) {
        count /= 2;
    }
    return count;
}

} // namespace gr::twdp::engine
