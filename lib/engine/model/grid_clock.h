// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <hwy/base.h>

#include <cmath>
#include <cstdint>

namespace gr::twdp::engine
{

// A number with 64 bits on either side of the point. It wraps exactly, as a sinusoid's phase does.
struct fixed_point {
    uint64_t whole = 0;
    uint64_t fraction = 0;

    fixed_point operator+(const fixed_point& other) const
    {
        const uint64_t sum = fraction + other.fraction;
        return {whole + other.whole + (sum < fraction ? 1 : 0), sum};
    }
    fixed_point operator-() const { return fixed_point{~whole, ~fraction} + fixed_point{0, 1}; }
    fixed_point operator*(uint64_t factor) const
    {
        uint64_t carry = 0;
        const uint64_t low = hwy::Mul128(fraction, factor, &carry);
        return {whole * factor + carry, low};
    }
};

// Where a process is on its grid of points at sample n: start + speed * n.
struct grid_clock {
    fixed_point start;
    fixed_point speed;

    // The nodes just before sample 0 come with an index that has wrapped around.
    fixed_point at(uint64_t index) const
    {
        const uint64_t before_zero = 0 - index;
        return start + (before_zero < uint64_t{1} << 40 ? -(speed * before_zero) : speed * index);
    }

    double points_per_sample() const
    {
        return static_cast<double>(speed.whole) + static_cast<double>(speed.fraction) * 0x1p-64;
    }

    // Holds the position at sample `index`.
    void set_speed(double points_per_sample, uint64_t index)
    {
        const double whole = std::floor(points_per_sample);
        const fixed_point changed{static_cast<uint64_t>(whole),
                                  static_cast<uint64_t>((points_per_sample - whole) * 0x1p64)};
        start = start + (speed + -changed) * index;
        speed = changed;
    }
};

} // namespace gr::twdp::engine
