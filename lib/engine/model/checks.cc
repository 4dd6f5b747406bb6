// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace gr::twdp::engine
{

std::string unmarked(std::string_view marked)
{
    std::string text(marked);
    text.erase(std::remove(text.begin(), text.end(), '`'), text.end());
    return text;
}

void refuse(std::string_view name, std::string_view allowed, std::string_view value)
{
    const bool is_parameter = name.find_first_of(" ([") == std::string_view::npos;
    std::string text = is_parameter ? "`" + std::string(name) + "`" : std::string(name);
    text.append(" must be ").append(allowed).append(", got ").append(value);
    throw refusal(is_parameter ? name : "", std::move(text));
}

std::string to_text(double value)
{
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

void check_range(std::string_view name, double value, double low, double high, const char* allowed)
{
    if (!within(value, low, high)) {
        refuse(name, allowed, to_text(value));
    }
}

void check_count(std::string_view name, int64_t count, int64_t least, int64_t most)
{
    if (count < least || count > most) {
        refuse(name, "from " + std::to_string(least) + " to " + std::to_string(most),
               std::to_string(count));
    }
}

bool is_int64(double value) { return value == std::floor(value) && std::abs(value) < 0x1p63; }

} // namespace gr::twdp::engine
