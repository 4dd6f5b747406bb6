// SPDX-License-Identifier: GPL-3.0-or-later
#include "batch.h"

#include <algorithm>

namespace gr::twdp::engine
{
namespace
{

settings for_batch(settings given)
{
    given.num_threads = 1;
    given.is_batch = true;
    return given;
}

// Any plan gives such gains to 1e-6. Those of other processes depend on where the nodes lie.
bool is_only_sinusoids(const model& source)
{
    for (size_t p = 0; p < source.num_paths(); ++p) {
        const path_process& path = source.process(p);
        if (path.spectrum || source.config().paths[p].playback || path.fluctuation.is_active() ||
            path.shadowing.is_active()) {
            return false;
        }
    }
    return true;
}

// A stream's pages are long, to be cheap for each sample. A few gains that lie close together are
// cheaper from the shortest page that holds them, over which the sinusoids hardly turn.
segment_plan plan_for(gain_generator& generator, const model& source, uint64_t span)
{
    const segment_plan usual = generator.cheapest_plan();
    if (!is_only_sinusoids(source)) {
        return usual;
    }
    for (const interpolator& rule : interpolators()) {
        segment_plan plan = longest_segments(rule, source.cycles_per_sample());
        if (plan.page_length() <= span) {
            continue;
        }
        while (plan.shift > 1 && plan.page_length() / 2 > span) {
            --plan.shift;
        }
        return plan.page_length() <= usual.page_length() ? plan : usual;
    }
    return usual;
}

} // namespace

batch::batch(settings given) : d_model(for_batch(std::move(given))) {}

void batch::fade(
    uint64_t realization, const sample* in, sample* out, size_t length, const pause& between)
{
    if (!d_channel) {
        d_channel.emplace(d_model.config());
    }
    d_channel->reset(realization);
    // Output n needs the input up to n + ahead, which is silence past the end of the row.
    const size_t ahead = d_channel->filter_delay();
    const auto rows_from = [length](auto* first, size_t num_rows, size_t column) {
        std::array<decltype(first), max_antennas> rows{};
        for (size_t row = 0; row < num_rows; ++row) {
            rows[row] = first + row * length + column;
        }
        return rows;
    };
    const size_t num_tx = d_model.num_tx();
    d_channel->preload(rows_from(in, num_tx, 0).data(), std::min(ahead, length));
    d_channel->preload(nullptr, ahead - std::min(ahead, length));
    const size_t piece_length = samples_between_pauses(d_model);
    for (size_t done = 0; done < length; done += piece_length) {
        if (done > 0) {
            between();
        }
        const size_t count = std::min(piece_length, length - done);
        const size_t first = std::min(done + ahead, length);
        auto inputs = rows_from(in, num_tx, first);
        if (first + count > length) {
            d_last_piece.assign(num_tx * count, 0);
            for (size_t tx = 0; tx < num_tx; ++tx) {
                std::copy_n(inputs[tx], length - first, &d_last_piece[tx * count]);
                inputs[tx] = &d_last_piece[tx * count];
            }
        }
        d_channel->fade(inputs.data(), rows_from(out, d_model.num_rx(), done).data(), count);
    }
}

void batch::path_gains(uint64_t realization,
                       const std::vector<int64_t>& indices,
                       sample* out,
                       const pause& between)
{
    if (indices.empty()) {
        return;
    }
    if (!d_generator) {
        d_generator.emplace(d_model);
    }
    d_model.redraw(realization, origin_of(realization, d_model.config()));
    const auto [first, last] = std::minmax_element(indices.begin(), indices.end());
    d_generator->set_plan(plan_for(*d_generator, d_model, static_cast<uint64_t>(*last - *first)));
    // Asked for one gain, the generator would make only the start of a page, and then the rest.
    const uint64_t page_length = d_generator->plan().page_length();
    const auto start = static_cast<uint64_t>(*first);
    const uint64_t count =
        std::min(static_cast<uint64_t>(*last) - start + 1, page_length - start % page_length);
    for (size_t p = 0; p < d_model.num_paths(); ++p) {
        for (const simd::component what : components(d_model.process(p))) {
            d_generator->page({p, 0, what}, start, count);
        }
    }
    write_path_gains(d_model, *d_generator, indices, out, between);
}

} // namespace gr::twdp::engine
