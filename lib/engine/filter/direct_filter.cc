// SPDX-License-Identifier: GPL-3.0-or-later
#include "direct_filter.h"

#include <utility>

namespace gr::twdp::engine
{
namespace
{

using simd::operation;

// Keeps a path's input and output in the first-level cache.
constexpr size_t max_chunk = simd::max_track_run;
constexpr size_t padded_chunk = max_chunk + simd::overrun;

} // namespace

direct_filter::direct_filter(const model& channel,
                             const delay_design& delays,
                             gain_generator& gains)
    : d_model(channel), d_delays(delays), d_gains(gains), d_delayed(padded_chunk)
{
    if (delays.has_tracks) {
        d_factors.resize(3 * padded_chunk);
        d_modulated.resize(max_chunk);
    }
}

void direct_filter::filter(const std::vector<size_t>& paths,
                           const ports& streams,
                           size_t count,
                           bool adds)
{
    const uint64_t page_length = d_gains.plan().page_length();
    for (size_t done = 0; done < count;) {
        const ports here = streams.after(done);
        const auto chunk = static_cast<size_t>(
            std::min<uint64_t>({count - done, max_chunk, page_length - here.index % page_length}));
        for (const size_t p : paths) {
            const bool is_first = p == paths.front() && !adds;
            if (d_model.process(p).motion) {
                add_moving(p, here, chunk, is_first);
            } else {
                add_still(p, here, chunk, is_first);
            }
        }
        done += chunk;
    }
}

void direct_filter::add_still(size_t path_index, const ports& streams, size_t count, bool is_first)
{
    for (size_t tx = 0; tx < d_model.num_tx(); ++tx) {
        spread({path_index, tx}, delayed(d_delays.paths[path_index], streams.in[tx], count),
               streams, count, is_first && tx == 0);
    }
}

void direct_filter::add_moving(size_t path_index, ports streams, size_t count, bool is_first)
{
    const path& own = d_model.config().paths[path_index];
    const path_process& process = d_model.process(path_index);
    const std::vector<simd::component>& parts = components(process);
    const bool is_modulated =
        process.has_moving_balance || own.track->doppler || own.track->power_db;
    const double samp_rate = d_model.config().samp_rate;
    while (count > 0) {
        const track_piece track = process.motion->at(streams.index, own);
        const auto length = static_cast<size_t>(std::min<uint64_t>(count, track.length));
        const float level = is_modulated ? modulate(track, parts, length) : 1;
        for (size_t tx = 0; tx < d_model.num_tx(); ++tx) {
            const sample* in = d_delayed.data();
            if (own.track->delay) {
                const ramp samples{track.delay.start * samp_rate +
                                       static_cast<double>(d_delays.filter_delay),
                                   track.delay.slope * samp_rate};
                simd::delay_ramp(*d_delays.table, samples, streams.in[tx], length,
                                 d_delayed.data());
            } else {
                in = delayed(d_delays.paths[path_index], streams.in[tx], length);
            }
            for (size_t part = 0; part < parts.size(); ++part) {
                if (is_modulated) {
                    simd::apply_gains(operation::multiply,
                                      {&d_factors[part * padded_chunk], 0, 0, 0, level}, 0, length,
                                      in, d_modulated.data());
                }
                spread({path_index, tx, parts[part]}, is_modulated ? d_modulated.data() : in,
                       streams, length, is_first && tx == 0 && part == 0);
            }
        }
        streams = streams.after(length);
        count -= length;
    }
}

// Fills d_factors, but for the level at the start, which it returns. Paths that ride on one track
// differ in nothing else, and so share the factors.
float direct_filter::modulate(track_piece track,
                              const std::vector<simd::component>& parts,
                              size_t count)
{
    const double level_db = std::exchange(track.power_db.start, 0);
    const bool is_whole = parts.front() == simd::component::whole;
    const std::tuple key(track.phase, track.step, track.curve,
                         static_cast<float>(track.power_db.slope), is_whole ? count : 0);
    if (std::exchange(d_factors_key, key) != key || !is_whole) {
        for (size_t part = 0; part < parts.size(); ++part) {
            simd::modulation(track, parts[part], count, &d_factors[part * padded_chunk]);
        }
    }
    return static_cast<float>(std::exp(simd::nepers_per_db * level_db));
}

const sample* direct_filter::delayed(const delay_taps& taps, const sample* in, size_t count)
{
    if (taps.size == 1) {
        return in - taps.oldest;
    }
    simd::correlate(taps.weights.data(), taps.size, in - taps.oldest, count, d_delayed.data());
    return d_delayed.data();
}

// From one transmit antenna, whose pair with the first receive antenna `which` names, to them all.
void direct_filter::spread(
    gain_id which, const sample* in, const ports& streams, size_t count, bool is_first)
{
    for (size_t rx = 0; rx < d_model.num_rx(); ++rx, which.pair += d_model.num_tx()) {
        d_gains.apply(is_first ? operation::multiply : operation::accumulate, which, streams.index,
                      count, in, streams.out[rx]);
    }
}

} // namespace gr::twdp::engine
