// SPDX-License-Identifier: GPL-3.0-or-later
// Many realizations of one channel, each reached at once.
#pragma once

#include "channel.h"
#include "engine/gains/true_channel.h"

namespace gr::twdp::engine
{

// Realization r is what r redraws make of a new channel. For one thread at a time.
class batch
{
public:
    explicit batch(settings given);

    const model& source() const { return d_model; }

    // Fades a row between silences and with no latency, from the channel's first sample on. The
    // antennas' samples follow each other in `in` and in `out`, `length` for each.
    void
    fade(uint64_t realization, const sample* in, sample* out, size_t length, const pause& between);

    // Writes the gains of shape (indices, num_rx, num_tx, num_paths).
    void path_gains(uint64_t realization,
                    const std::vector<int64_t>& indices,
                    sample* out,
                    const pause& between);

private:
    model d_model;
    // Made on first use, as most batches want only one of them.
    std::optional<gain_generator> d_generator;
    std::optional<channel> d_channel;
    std::vector<sample> d_last_piece;
};

} // namespace gr::twdp::engine
