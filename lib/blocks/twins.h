// SPDX-License-Identifier: GPL-3.0-or-later
// Finding two running blocks that are likely meant to be independent, and are not.
#pragma once

#include "engine/likeness.h"

#include <gnuradio/basic_block.h>

#include <chrono>

namespace gr::twdp
{

// What the random part of a block's output depends on.
struct draws {
    int64_t seed = 0;
    std::optional<uint64_t> first_noise_index{}; // of a block that adds noise
    engine::fixed_rays rays{};
};

// A block's place among the running blocks of this process. Call it under that block's lock.
class twin_watch
{
public:
    explicit twin_watch(const gr::basic_block& block) : d_block(block) {}
    twin_watch(const twin_watch&) = delete;
    twin_watch& operator=(const twin_watch&) = delete;
    ~twin_watch() { stop(); }

    // The text that these return is a warning, or empty.
    std::string start(const draws& present);
    // Call this now and then, for the warning that a change has earned.
    std::string review();

    void change(const draws& present);
    void stop();

private:
    using clock = std::chrono::steady_clock;

    std::string compare();

    const gr::basic_block& d_block;
    std::optional<clock::time_point> d_compare_at;
    // Other blocks use these too, under the lock of the list.
    std::string d_name;
    draws d_draws;
    bool d_is_named = false; // in a warning
};

} // namespace gr::twdp
