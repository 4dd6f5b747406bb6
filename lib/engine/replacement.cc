// SPDX-License-Identifier: GPL-3.0-or-later
#include "replacement.h"

namespace gr::twdp::engine
{

replaceable_channel::replaceable_channel(const settings& given)
    : d_channel(std::make_unique<channel>(given)), d_diffuse(given.diffuse),
      d_num_sinusoids(given.num_sinusoids)
{
}

std::optional<settings> replaceable_channel::change_in_place(const std::vector<path>& paths)
{
    try {
        d_channel->set_paths(paths);
        return {};
    } catch (const refusal&) {
        // Paths that no channel can take are refused again when the new one is built.
        if (!d_channel->config().max_delay) {
            throw;
        }
    }
    settings wanted = d_channel->config();
    wanted.paths = paths;
    wanted.diffuse = d_diffuse;
    wanted.num_sinusoids = d_num_sinusoids;
    return wanted;
}

void replaceable_channel::catch_up(channel& other) const
{
    // Commands may have changed these while the new channel was built.
    change meanwhile;
    meanwhile.max_doppler = d_channel->config().max_doppler;
    meanwhile.seed = d_channel->config().seed;
    other.apply(meanwhile);
    other.take_over(*d_channel);
}

// Fading a sample leaves the gains around it in the channel's caches.
void replaceable_channel::make_first_gains(channel& other)
{
    std::array<sample, max_antennas> unused{};
    std::array<sample*, max_antennas> out{};
    for (size_t port = 0; port < out.size(); ++port) {
        out[port] = &unused[port];
    }
    other.fade(nullptr, out.data(), 1);
}

} // namespace gr::twdp::engine
