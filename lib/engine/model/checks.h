// SPDX-License-Identifier: GPL-3.0-or-later
// Refusing a value: std::invalid_argument, naming the parameter, what is allowed and the value.
#pragma once

#include <cstdint>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>

namespace gr::twdp::engine
{

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double largest = std::numeric_limits<double>::max();
inline constexpr double smallest = std::numeric_limits<double>::min();

// Messages put the names of parameters between backticks, so that each front end can spell them in
// its own way. This gives the text for C++ and for logs.
std::string unmarked(std::string_view marked);

struct refusal : std::invalid_argument {
    refusal(std::string_view name, std::string text)
        : std::invalid_argument(unmarked(text)), parameter(name), marked(std::move(text))
    {
    }

    std::string parameter; // empty if no single one is at fault
    std::string marked;
};

// `name` is a parameter's, or else a phrase, such as "len(`times`)".
[[noreturn]] void refuse(std::string_view name, std::string_view allowed, std::string_view value);
std::string to_text(double value);

// Written so that NaN is outside every range.
inline bool within(double value, double low, double high) { return value >= low && value <= high; }

void check_range(std::string_view name, double value, double low, double high, const char* allowed);
void check_count(std::string_view name, int64_t count, int64_t least, int64_t most);

// Whether a double can stand for an integer parameter: whole, and below 2^63 in magnitude.
bool is_int64(double value);

} // namespace gr::twdp::engine
