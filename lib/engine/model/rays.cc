// SPDX-License-Identifier: GPL-3.0-or-later
#include "rays.h"

#include "engine/gains/kaiser.h"
#include "engine/simd/kernels.h"
#include "settings.h"

#include <algorithm>
#include <map>

namespace gr::twdp::engine
{
namespace
{

constexpr double max_size = 1e15; // +300 dB, as for power_db
constexpr double max_shift = 1e12;

void check_antennas(const char* name, int64_t num_rx, int64_t num_tx)
{
    if (std::min(num_rx, num_tx) < 1 || std::max(num_rx, num_tx) > max_antennas) {
        refuse(name, "for 1 to " + std::to_string(max_antennas) + " antennas at each end",
               std::to_string(num_rx) + " x " + std::to_string(num_tx));
    }
}

template <typename Complex>
void check_sizes(const char* name, const std::vector<Complex>& values)
{
    for (const Complex& each : values) {
        if (!within(each.real(), -max_size, max_size) ||
            !within(each.imag(), -max_size, max_size)) {
            refuse(name, "finite and at most 1e15 in size",
                   to_text(each.real()) + (std::signbit(each.imag()) ? "" : "+") +
                       to_text(each.imag()) + "j");
        }
    }
}

template <typename Complex>
double energy(const std::vector<Complex>& values)
{
    double sum = 0;
    for (const std::complex<double> each : values) {
        sum += each.real() * each.real() + each.imag() * each.imag();
    }
    return sum;
}

// Stops all up to 0.255 of the rate by 90 dB, and passes all from 0.345 on.
constexpr size_t highpass_size = 65;

std::array<float, highpass_size> make_highpass()
{
    constexpr double half_width = (highpass_size - 1) / 2.0;
    constexpr double cutoff = 0.3;
    const kaiser shape(half_width, 9);
    std::array<float, highpass_size> taps{};
    for (size_t i = 0; i < taps.size(); ++i) {
        const double distance = static_cast<double>(i) - half_width;
        taps[i] = static_cast<float>(
            distance == 0
                ? 1 - 2 * cutoff
                : -shape.window(distance) * std::sin(2 * pi * cutoff * distance) / (pi * distance));
    }
    return taps;
}

bool is_in_lower_half_of_band(const sample* gains, size_t length, double most_power)
{
    static const std::array taps = make_highpass();
    std::array<sample, 1024> rest;
    for (size_t at = 0; at + highpass_size <= length; at += rest.size()) {
        const size_t count = std::min(rest.size(), length + 1 - highpass_size - at);
        simd::correlate(taps.data(), taps.size(), gains + at, count, rest.data());
        if (std::any_of(rest.data(), rest.data() + count, [=](std::complex<double> each) {
                return each.real() * each.real() + each.imag() * each.imag() > most_power;
            })) {
            return false;
        }
    }
    return true;
}

} // namespace

void check_ray_counts(int64_t num_rays, int64_t num_rx, int64_t num_tx)
{
    if (num_rays < 1 || num_rays > max_rays) {
        refuse("weights", "for 1 to " + std::to_string(max_rays) + " rays",
               std::to_string(num_rays));
    }
    check_antennas("weights", num_rx, num_tx);
}

void check_gain_counts(int64_t length, int64_t num_rx, int64_t num_tx)
{
    check_antennas("gains", num_rx, num_tx);
    if (const int64_t most = max_sampled_gains / (num_rx * num_tx); length < 1 || length > most) {
        refuse("gains", "for 1 to " + std::to_string(most) + " times", std::to_string(length));
    }
}

void check_rays(const ray_set& rays)
{
    check_antennas("weights", rays.num_rx, rays.num_tx);
    const auto num_pairs = static_cast<size_t>(rays.num_rx * rays.num_tx);
    const size_t count = rays.weights.size() / num_pairs;
    check_ray_counts(static_cast<int64_t>(count), rays.num_rx, rays.num_tx);
    if (rays.shifts.size() * num_pairs != rays.weights.size()) {
        refuse("shifts", "one for each of the " + std::to_string(count) + " rays of `weights`",
               std::to_string(rays.shifts.size()));
    }
    check_sizes("weights", rays.weights);
    for (const double shift : rays.shifts) {
        check_range("shifts", shift, -max_shift, max_shift,
                    "finite shifts over `max_doppler`, within 1e12");
    }
}

void check_playback(const sampled_gains& playback)
{
    check_antennas("gains", playback.num_rx, playback.num_tx);
    const auto length = static_cast<int64_t>(playback.length());
    check_gain_counts(length, playback.num_rx, playback.num_tx);
    if (static_cast<size_t>(length * playback.num_rx * playback.num_tx) != playback.gains.size()) {
        refuse("gains", "equally many for each pair of antennas",
               std::to_string(playback.gains.size()));
    }
    check_sizes("gains", playback.gains);
    check_range("rate", playback.rate, smallest, largest, "a finite rate above 0 Hz");
}

// Rays with fixed phases and one shift never part, so they count as their sum.
double mean_power(const ray_set& rays)
{
    const auto num_pairs = static_cast<size_t>(rays.num_rx * rays.num_tx);
    if (rays.drawn_phases) {
        return energy(rays.weights) / static_cast<double>(num_pairs);
    }
    std::map<double, size_t> first_with_shift;
    std::vector<std::complex<double>> sums(rays.weights.size());
    for (size_t ray = 0; ray < rays.shifts.size(); ++ray) {
        const size_t first = first_with_shift.try_emplace(rays.shifts[ray], ray).first->second;
        for (size_t pair = 0; pair < num_pairs; ++pair) {
            sums[first * num_pairs + pair] += rays.weights[ray * num_pairs + pair];
        }
    }
    return energy(sums) / static_cast<double>(num_pairs);
}

double mean_power(const sampled_gains& playback)
{
    return energy(playback.gains) / static_cast<double>(playback.gains.size());
}

// Gains that fill their band leave images up to 0.6 of the rate. Most are sampled at four times
// their largest shift or more, and knowing that lets the nodes lie twice as far apart. Such gains
// have nothing above -70 dB in the upper half of the band, not even at the seam of a loop.
double bandwidth(const sampled_gains& playback, double power)
{
    const size_t length = playback.length();
    const double most_power = 1e-7 * power;
    bool is_narrow = length >= 2 * highpass_size;
    for (size_t at = 0; at < playback.gains.size() && is_narrow; at += length) {
        const sample* gains = &playback.gains[at];
        std::array<sample, 2 * highpass_size> seam;
        std::copy_n(gains + length - highpass_size, highpass_size, seam.data());
        std::copy_n(gains, highpass_size, seam.data() + highpass_size);
        is_narrow =
            is_in_lower_half_of_band(gains, length, most_power) &&
            (!playback.loop || is_in_lower_half_of_band(seam.data(), seam.size(), most_power));
    }
    return is_narrow ? narrow_bandwidth : 0.6;
}

} // namespace gr::twdp::engine
