// SPDX-License-Identifier: GPL-3.0-or-later
#include "twins.h"

#include <algorithm>
#include <mutex>

namespace gr::twdp
{
namespace
{

constexpr double harmless_correlation = 0.1;
// A variable reaches its blocks one by one, so seeds n and n + 1 are equal for a moment.
constexpr std::chrono::milliseconds settling_time(200);

struct running_blocks {
    std::mutex mutex;
    std::vector<twin_watch*> watches;
};

// Never destroyed, since blocks may outlive the statics of this library.
running_blocks& running()
{
    static auto* const all = new running_blocks;
    return *all;
}

std::string likeness(const draws& own, const draws& other, const std::string& other_name)
{
    if (own.seed == other.seed) {
        // Faders with one seed are meant to be the same channel.
        if (!own.first_noise_index || own.first_noise_index != other.first_noise_index) {
            return {};
        }
        return "this block adds the same noise as " + other_name + ", since both have seed " +
               std::to_string(own.seed) + ". For independent noise, give each its own seed";
    }
    const double correlation = engine::correlation_through(own.rays, other.rays);
    if (correlation <= harmless_correlation) {
        return {};
    }
    return "this block has the same rays as " + other_name +
           ", so their gains are correlated by up to " +
           engine::to_text(std::round(100 * correlation) / 100) +
           " whatever their seeds. For independent links, give aoa1 and aoa2 other values, or "
           "None to draw them from the seed, or give a clustered model another heading";
}

} // namespace

// The scheduler starts all blocks before any works, so even the shortest flowgraph is compared.
std::string twin_watch::start(const draws& present)
{
    stop();
    const std::lock_guard guard(running().mutex);
    d_name = d_block.alias();
    d_draws = present;
    running().watches.push_back(this);
    return compare();
}

void twin_watch::change(const draws& present)
{
    const std::lock_guard guard(running().mutex);
    d_draws = present;
    d_compare_at = clock::now() + settling_time;
}

void twin_watch::stop()
{
    const std::lock_guard guard(running().mutex);
    std::vector<twin_watch*>& watches = running().watches;
    watches.erase(std::remove(watches.begin(), watches.end(), this), watches.end());
    d_compare_at.reset();
}

std::string twin_watch::review()
{
    if (d_compare_at && clock::now() >= *d_compare_at) {
        d_compare_at.reset();
        const std::lock_guard guard(running().mutex);
        return compare();
    }
    return {};
}

std::string twin_watch::compare()
{
    for (twin_watch* other : running().watches) {
        if (other == this || (d_is_named && other->d_is_named)) {
            continue;
        }
        if (std::string found = likeness(d_draws, other->d_draws, other->d_name); !found.empty()) {
            d_is_named = other->d_is_named = true;
            return found;
        }
    }
    return {};
}

} // namespace gr::twdp
