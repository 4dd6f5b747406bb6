// SPDX-License-Identifier: GPL-3.0-or-later
#include "fractional_delay.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <mutex>

namespace gr::twdp::engine
{
namespace
{

// The filter of the default passband, 0.8, is fixed by the promise that a seed keeps its samples.
constexpr size_t default_size = 24;

// A Kaiser window's transition band is inversely proportional to its length: n taps with beta
// = 7.62 leave out 4.88 / n of the band at -70.5 dB. The kernels take taps in whole vectors of
// eight.
size_t taps_needed(double passband)
{
    check_range("passband", passband, 0.5, 0.98, "a share of the sample rate from 0.5 to 0.98");
    const size_t size = 8 * static_cast<size_t>(std::ceil(4.88 / (1 - passband) / 8));
    return passband <= 0.8 ? std::min(size, default_size) : size;
}

// delay * samp_rate is rarely whole to the last bit. This much is an error of -112 dB.
bool is_whole(double samples) { return std::abs(samples - std::round(samples)) <= 1e-6; }

bool has_moving_delay(const path& given) { return given.track && given.track->delay; }

} // namespace

delay_kernel::delay_kernel(double passband)
    : d_size(taps_needed(passband)),
      d_window(static_cast<double>(d_size) / 2, d_size == default_size ? 7.55 : 7.62)
{
}

void delay_kernel::fill(double fraction, float* weights) const
{
    for (size_t k = 0; k < d_size; ++k) {
        weights[k] = static_cast<float>(d_window.windowed_sinc(static_cast<double>(d_size) / 2 -
                                                               static_cast<double>(k) - fraction));
    }
}

const simd::delay_table& delay_kernel::table() const
{
    static std::mutex mutex;
    static std::map<size_t, simd::delay_table> by_size;
    const std::lock_guard lock(mutex);
    simd::delay_table& table = by_size[d_size];
    if (table.rows.empty()) {
        table = {d_size, std::vector<float>((simd::delay_phases + 1) * 2 * d_size)};
        for (size_t phase = 0; phase <= simd::delay_phases; ++phase) {
            float* row = &table.rows[phase * 2 * d_size];
            fill(static_cast<double>(phase) / simd::delay_phases, row);
            if (phase > 0) {
                std::transform(row, row + d_size, row - 2 * d_size, row - d_size, std::minus<>());
            }
        }
    }
    return table;
}

delay_design::delay_design(const settings& channel)
    : kernel(channel.passband), paths(channel.paths.size())
{
    const size_t half_length = kernel.size() / 2;
    const auto may_be_fractional = [&channel](const path& each) {
        return channel.max_delay || has_moving_delay(each) ||
               !is_whole(each.delay * channel.samp_rate);
    };
    if (std::any_of(channel.paths.begin(), channel.paths.end(), may_be_fractional)) {
        filter_delay = half_length - 1;
    }
    for (size_t p = 0; p < paths.size(); ++p) {
        const path& given = channel.paths[p];
        const double seconds =
            std::max(longest_delay(channel, given), channel.max_delay.value_or(0));
        const auto longest = static_cast<size_t>(seconds * channel.samp_rate + 2e-6);
        history = std::max(history,
                           longest + filter_delay + (may_be_fractional(given) ? half_length : 0));
        has_tracks |= given.track != nullptr;
        if (has_moving_delay(given)) {
            table = &kernel.table();
        }
        paths[p].weights.resize(kernel.size());
    }
    update(channel);
}

void delay_design::update(const settings& channel)
{
    for (size_t p = 0; p < paths.size(); ++p) {
        const path& given = channel.paths[p];
        delay_taps& taps = paths[p];
        if (taps.delay == given.delay || has_moving_delay(given)) {
            continue;
        }
        const double samples = given.delay * channel.samp_rate;
        taps.delay = given.delay;
        if (is_whole(samples)) {
            taps.oldest = static_cast<size_t>(std::llround(samples)) + filter_delay;
            taps.size = 1;
            taps.weights[0] = 1;
        } else {
            taps.oldest = static_cast<size_t>(samples) + filter_delay + kernel.size() / 2;
            taps.size = kernel.size();
            kernel.fill(samples - std::floor(samples), taps.weights.data());
        }
    }
}

} // namespace gr::twdp::engine
