// SPDX-License-Identifier: GPL-3.0-or-later
// One path at a time: the delayed input times the gain. The cost does not follow the delay.
#pragma once

#include "engine/gains/gain_generator.h"
#include "fractional_delay.h"
#include "ports.h"

namespace gr::twdp::engine
{

class direct_filter
{
public:
    direct_filter(const model& channel, const delay_design& delays, gain_generator& gains);

    // Writes the sum over these paths to the outputs, or adds it to them.
    void filter(const std::vector<size_t>& paths, const ports& streams, size_t count, bool adds);

private:
    void add_still(size_t path_index, const ports& streams, size_t count, bool is_first);
    void add_moving(size_t path_index, ports streams, size_t count, bool is_first);
    float modulate(track_piece track, const std::vector<simd::component>& parts, size_t count);
    const sample* delayed(const delay_taps& taps, const sample* in, size_t count);
    void spread(gain_id which, const sample* in, const ports& streams, size_t count, bool is_first);

    const model& d_model;
    const delay_design& d_delays;
    gain_generator& d_gains;
    aligned_samples d_delayed;
    aligned_samples d_factors; // one chunk for each component
    std::tuple<uint64_t, uint64_t, uint64_t, float, size_t> d_factors_key{};
    aligned_samples d_modulated;
};

} // namespace gr::twdp::engine
