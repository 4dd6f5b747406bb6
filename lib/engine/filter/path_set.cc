// SPDX-License-Identifier: GPL-3.0-or-later
#include "path_set.h"

#include <algorithm>
#include <bitset>
#include <optional>

namespace gr::twdp::engine
{
namespace
{

// Each keyframe costs the FFT filter a new response, which never pays at this many in a period.
constexpr size_t max_keyframes_in_period = 256;

// One bit for each 64 samples of the period, set where a keyframe falls.
using keyframe_marks = std::bitset<survey_length / 64>;

struct bounds {
    double low = infinity;
    double high = -infinity;

    void include(double value) { include({value, value}); }
    void include(bounds other) { *this = {std::min(low, other.low), std::max(high, other.high)}; }
};

// What one track does in a period.
struct track_survey {
    bounds delay; // samples
    bounds shift; // cycles a sample
    double cycles_per_sample = 0;
    keyframe_marks keyframes;
};

// A path adds exp(j 2 pi (phase(n) - f delay(n)) + level(n)) to the response at frequency f, for
// |f| <= 1/2. Apart from its shift, this bends no more than a sinusoid with
//
//   |delay'| / 2 + |level'| / (2 pi) + sqrt(|phase''|)
//
// cycles a sample does: up to the eighth, its derivatives are no larger than that sinusoid's.
double cycles_per_sample(const track_piece& piece, double samp_rate)
{
    return std::abs(piece.delay.slope) * samp_rate / 2 +
           std::abs(piece.power_db.slope) * simd::nepers_per_db / (2 * pi) +
           std::sqrt(std::abs(to_turns(piece.curve)));
}

// Gives nothing if the keyframes are too dense.
std::optional<track_survey> survey(const model& channel, size_t path_index, uint64_t first)
{
    const double samp_rate = channel.config().samp_rate;
    track_survey found;
    for (uint64_t at = 0, count = 0; count < max_keyframes_in_period; ++count) {
        const track_piece piece =
            channel.process(path_index).motion->at(first + at, channel.config().paths[path_index]);
        const uint64_t length = std::min(piece.length, survey_length - at);
        for (const double offset : {0.0, static_cast<double>(length - 1)}) {
            found.delay.include(std::max(value_at(piece.delay, offset) * samp_rate, 0.0));
            found.shift.include(to_turns(piece.step) + to_turns(piece.curve) * offset);
        }
        found.cycles_per_sample =
            std::max(found.cycles_per_sample, cycles_per_sample(piece, samp_rate));
        at += length;
        if (at == survey_length) {
            return found;
        }
        found.keyframes.set(at / 64);
    }
    return std::nullopt;
}

// Sorts the paths into the set. `survey_of` tells what a track does, or declines it.
template <typename Survey>
void take(path_set& set, const model& channel, const delay_design& delays, Survey survey_of)
{
    set.members.clear();
    set.others.clear();
    set.oldest = 0;
    set.load = {};
    size_t newest = SIZE_MAX;
    track_survey all;
    for (size_t p = 0; p < channel.num_paths(); ++p) {
        const bool has_track = channel.process(p).motion != nullptr;
        const std::optional<track_survey> found =
            has_track ? survey_of(p) : track_survey{{}, {0, 0}, 0, {}};
        (found ? set.members : set.others).push_back(p);
        if (!found) {
            continue;
        }
        if (const delay_taps& taps = delays.paths[p]; taps.size > 0) {
            set.oldest = std::max(set.oldest, taps.oldest);
            newest = std::min(newest, taps.newest());
        } else {
            // The latency is one sample less than half of the kernel.
            set.oldest = std::max(set.oldest, static_cast<size_t>(found->delay.high) +
                                                  delays.kernel.size() - 1);
            newest = std::min(newest, static_cast<size_t>(found->delay.low));
        }
        all.shift.include(found->shift);
        all.cycles_per_sample = std::max(all.cycles_per_sample, found->cycles_per_sample);
        all.keyframes |= found->keyframes;
        set.load.has_tracks |= has_track;
    }
    if (!set.members.empty()) {
        set.shared_step = to_fixed((all.shift.low + all.shift.high) / 2);
        set.load.num_paths = set.members.size();
        set.load.num_taps = set.oldest + 1 - newest;
        set.load.gain_cycles = channel.cycles_per_sample();
        set.load.response_cycles =
            set.load.gain_cycles + all.cycles_per_sample + (all.shift.high - all.shift.low) / 2;
        set.load.num_keyframes = all.keyframes.count();
    }
}

} // namespace

path_set::path_set(size_t num_paths)
{
    members.reserve(num_paths);
    others.reserve(num_paths);
}

void path_set::take_still(const model& channel, const delay_design& delays)
{
    take(*this, channel, delays, [](size_t /*path*/) { return std::optional<track_survey>(); });
}

// A K or gamma that moves puts a square root on the gain, which no polynomial follows near 0.
void path_set::take_moving(const model& channel, const delay_design& delays, uint64_t first)
{
    take(*this, channel, delays, [&](size_t p) {
        return channel.process(p).has_moving_balance ? std::nullopt : survey(channel, p, first);
    });
}

} // namespace gr::twdp::engine
