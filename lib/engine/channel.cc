// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel.h"

namespace gr::twdp::engine
{

using simd::operation;

constexpr size_t usual_chunk = 32768; // for each thread
constexpr size_t cut_spacing = 8192;  // a cut at a multiple of this splits few segments

channel::channel(settings given)
    : d_model(std::move(given)), d_delays(config()), d_workers(d_model, d_delays),
      d_max_chunk(d_model.num_paths() * d_model.num_pairs() == 1 && d_delays.history == 0
                      ? 512
                      : usual_chunk * d_workers.size()),
      d_index(static_cast<uint64_t>(config().start_sample))
{
    for (size_t tx = 0; tx < d_model.num_tx(); ++tx) {
        d_lines.emplace_back(d_delays.history, d_max_chunk);
    }
}

size_t channel::echo_length() const
{
    size_t length = 0;
    for (const delay_taps& taps : d_delays.paths) {
        // A delay that follows a track has no taps.
        length = std::max(length, taps.size == 0 ? d_delays.history : taps.oldest);
    }
    return length;
}

void channel::apply(const change& values)
{
    d_model.apply(values, d_index);
    d_delays.update(config());
}

void channel::set_paths(const std::vector<path>& paths)
{
    d_model.set_paths(paths, d_index);
    d_delays.update(config());
}

void channel::forget()
{
    for (delay_line& line : d_lines) {
        line.forget();
    }
}

void channel::reset(uint64_t realization)
{
    forget();
    d_model.redraw(realization, origin_of(realization, config()));
    d_index = static_cast<uint64_t>(config().start_sample);
}

void channel::take_over(const channel& old)
{
    d_index = old.d_index;
    const model& before = old.d_model;
    if (before.realization() != d_model.realization() || before.origin() != d_model.origin()) {
        d_model.redraw(before.realization(), before.origin());
    }
    const size_t length = std::min(old.d_lines.front().heard(), d_delays.history);
    std::array<const sample*, max_antennas> rows{};
    for (size_t tx = 0; tx < d_lines.size(); ++tx) {
        rows[tx] = old.d_lines[tx].end() - length;
    }
    forget();
    preload(rows.data(), length);
}

channel::state channel::save() const
{
    state saved{d_index, d_model.state(), {}};
    for (const delay_line& line : d_lines) {
        saved.input.insert(saved.input.end(), line.end() - line.heard(), line.end());
    }
    return saved;
}

void channel::restore(const state& saved)
{
    d_model.restore(saved.words);
    d_index = saved.index;
    const size_t length = saved.input.size() / d_lines.size();
    std::array<const sample*, max_antennas> rows{};
    for (size_t tx = 0; tx < d_lines.size(); ++tx) {
        rows[tx] = saved.input.data() + tx * length;
    }
    forget();
    preload(rows.data(), length);
}

void channel::fade(const sample* const* in, sample* const* out, size_t count)
{
    // A moving delay reads past the end of its input.
    const bool may_read_in_place = in != nullptr && d_delays.table == nullptr;
    const bool copies_little = may_read_in_place && count > d_max_chunk / 2;
    for (size_t done = 0; done < count;) {
        const size_t most_copied =
            copies_little ? cut_spacing - d_index % cut_spacing : d_max_chunk;
        // Far enough in, the caller's own samples serve as the history.
        const bool in_place = may_read_in_place && done >= d_delays.history;
        const size_t chunk = in_place ? count - done : std::min(count - done, most_copied);
        ports streams{{}, {}, d_index};
        for (size_t tx = 0; tx < d_lines.size(); ++tx) {
            const sample* fresh = in == nullptr ? nullptr : in[tx] + done;
            streams.in[tx] = in_place ? fresh : d_lines[tx].push(fresh, chunk);
        }
        if (in_place) {
            keep(in, count - std::min(chunk, d_delays.history), count);
        }
        for (size_t rx = 0; rx < d_model.num_rx(); ++rx) {
            streams.out[rx] = out[rx] + done;
        }
        d_workers.filter(streams, chunk);
        d_index += chunk;
        done += chunk;
    }
}

void channel::preload(const sample* const* in, size_t count) { keep(in, 0, count); }

void channel::fade_flat(const sample* in, sample* out, sample* gains, size_t count)
{
    if (gains == nullptr) {
        d_workers.gains().apply(operation::multiply, {}, d_index, count, in, out);
    } else {
        d_workers.gains().apply(operation::generate, {}, d_index, count, nullptr, gains);
        if (in != nullptr) {
            simd::apply_gains(operation::multiply, {gains, 0, 0}, 0, count, in, out);
        }
    }
    d_index += count;
}

void channel::keep(const sample* const* in, size_t first, size_t end)
{
    for (; first < end; first += d_max_chunk) {
        for (size_t tx = 0; tx < d_lines.size(); ++tx) {
            d_lines[tx].push(in == nullptr ? nullptr : in[tx] + first,
                             std::min(end - first, d_max_chunk));
        }
    }
}

} // namespace gr::twdp::engine
