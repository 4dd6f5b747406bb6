// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cmath>
#include <complex>
#include <cstdint>

namespace gr::twdp::engine
{

inline constexpr double pi = 3.14159265358979323846;

using sample = std::complex<float>;

// amplitude * exp(j 2 pi (phase + step * n) / 2^64) at absolute sample index n. Angles are
// integer fractions of a turn, so they wrap exactly and any index is reached at once.
struct sinusoid {
    uint64_t phase = 0;
    uint64_t step = 0;
    double amplitude = 0;
    double relative_doppler = 0; // frequency / max_doppler
};

inline uint64_t to_fixed(double turns)
{
    if (std::abs(turns) >= 0.5) {
        turns = std::remainder(turns, 1.0);
        if (std::abs(turns) == 0.5) {
            return uint64_t{1} << 63;
        }
    }
    // This is std::llround with no call: the cast cuts, after all but a last bit of 1/2 is added.
    const double rounded = turns * 0x1p64 + std::copysign(0x1.fffffffffffffp-2, turns);
    return static_cast<uint64_t>(static_cast<int64_t>(rounded));
}

// From -1/2 to 1/2.
inline double to_turns(uint64_t angle)
{
    return static_cast<double>(static_cast<int64_t>(angle)) * 0x1p-64;
}

inline std::complex<double> complex_amplitude(const sinusoid& term)
{
    return std::polar(term.amplitude, 2 * pi * to_turns(term.phase));
}

// The step alone cannot tell +1/2 from -1/2.
inline double cycles_per_sample(const sinusoid& term)
{
    return std::copysign(to_turns(term.step), term.relative_doppler);
}

} // namespace gr::twdp::engine
