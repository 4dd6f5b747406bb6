// SPDX-License-Identifier: GPL-3.0-or-later
#include "computer_clock.h"

#include <algorithm>

namespace gr::twdp
{
namespace
{

// The scheduler alone makes a stream wait for a few milliseconds.
constexpr double shortest_pause = 0.02;

double seconds(std::chrono::steady_clock::duration span)
{
    return std::chrono::duration<double>(span).count();
}

uint64_t to_samples(double lag, double samp_rate)
{
    return static_cast<uint64_t>(std::clamp(lag * samp_rate, 0.0, 0x1p62));
}

} // namespace

void computer_clock::follow(bool follow)
{
    if (follow != d_is_followed) {
        *this = {};
    }
    d_is_followed = follow;
}

void computer_clock::begin_input() { d_arrival = clock::now(); }

void computer_clock::end_input() { d_idle_since = clock::now(); }

uint64_t computer_clock::gap_before_packet(uint64_t index, double samp_rate)
{
    d_has_packets = true;
    return to_samples(lag(index, samp_rate), samp_rate);
}

uint64_t computer_clock::gap_after_pause(uint64_t index, double samp_rate)
{
    const double behind = lag(index, samp_rate);
    const bool has_paused = std::min(behind, seconds(d_arrival - d_idle_since)) >= shortest_pause;
    return has_paused && !d_has_packets ? to_samples(behind, samp_rate) : 0;
}

void computer_clock::settle(uint64_t index, double old_samp_rate)
{
    if (d_origin) {
        d_origin->later += static_cast<double>(index - d_origin->index) / old_samp_rate;
        d_origin->index = index;
    }
}

double computer_clock::lag(uint64_t index, double samp_rate)
{
    if (!d_origin) {
        d_origin = {d_arrival, index};
    }
    return seconds(d_arrival - d_origin->time) - d_origin->later -
           static_cast<double>(index - d_origin->index) / samp_rate;
}

} // namespace gr::twdp
