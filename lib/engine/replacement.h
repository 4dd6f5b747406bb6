// SPDX-License-Identifier: GPL-3.0-or-later
// Giving a running channel any other paths.
#pragma once

#include "channel.h"

namespace gr::twdp::engine
{

// Holds a channel, and puts a new one in its place when it cannot take new paths as it is. That
// needs max_delay, which fixes the latency and the input that is kept whatever the paths are.
class replaceable_channel
{
public:
    explicit replaceable_channel(const settings& given);

    // Use these under the stream's lock, and keep no reference beyond it.
    channel& operator*() const { return *d_channel; }
    channel* operator->() const { return d_channel.get(); }

    // Call this without the stream's lock. `lock()` must return a guard that holds it.
    //
    // Paths that match the present ones keep their phases. Others get the gains that a channel made
    // with them would have at this index, in this realization, and they echo the input so far.
    template <typename Lock>
    void set_paths(const std::vector<path>& paths, Lock lock)
    {
        std::optional<settings> wanted;
        {
            const auto guard = lock();
            wanted = change_in_place(paths);
        }
        if (!wanted) {
            return;
        }
        // Building the new channel, making its first gains and ending the old one all take long, so
        // the stream runs on meanwhile.
        auto other = std::make_unique<channel>(std::move(*wanted));
        {
            const auto guard = lock();
            catch_up(*other);
        }
        make_first_gains(*other);
        const auto guard = lock();
        catch_up(*other);
        d_channel.swap(other);
    }

private:
    // Returns the settings for a new channel if the present one cannot take the paths.
    std::optional<settings> change_in_place(const std::vector<path>& paths);
    void catch_up(channel& other) const;
    static void make_first_gains(channel& other);

    std::unique_ptr<channel> d_channel;
    // As they were given, since what "auto" and 0 stand for depends on the paths.
    std::string d_diffuse;
    int64_t d_num_sinusoids;
};

} // namespace gr::twdp::engine
