// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/simd/kernels.h"

#include <algorithm>
#include <vector>

namespace gr::twdp::engine
{

// The latest chunk of a stream, contiguous with the `history` samples before it.
class delay_line
{
public:
    // With slack as long as the history, sliding back costs at most one copy a sample.
    delay_line(size_t history, size_t max_chunk)
        : d_history(history), d_end(history), d_samples(2 * history + max_chunk + simd::overrun)
    {
    }

    // Returns where the chunk now starts. A null chunk is silence.
    const sample* push(const sample* chunk, size_t count)
    {
        if (d_end + count + simd::overrun > d_samples.size()) {
            std::copy_n(d_samples.data() + d_end - d_history, d_history, d_samples.data());
            d_end = d_history;
        }
        sample* start = d_samples.data() + d_end;
        if (chunk == nullptr) {
            std::fill_n(start, count, sample{});
        } else {
            std::copy_n(chunk, count, start);
        }
        d_end += count;
        d_heard = std::min(d_heard + count, d_history);
        return start;
    }

    // The samples before the last heard() ones are silence, or too old to matter.
    size_t heard() const { return d_heard; }
    const sample* end() const { return d_samples.data() + d_end; }

    // Costs no more than the pushes since the last time, however long the history.
    void forget()
    {
        std::fill_n(d_samples.data() + d_end - d_heard, d_heard, sample{});
        d_heard = 0;
    }

private:
    size_t d_history;
    size_t d_end;
    size_t d_heard = 0;
    std::vector<sample> d_samples;
};

} // namespace gr::twdp::engine
