// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst_loss.h"

#include <algorithm>

namespace gr::twdp::engine
{
namespace
{

// A path this far below the strongest does not count as the first to arrive.
constexpr double faintest = 1e-3;

struct arrival {
    double delay; // samples
    double power;
};

arrival arrival_of(const model& channel, size_t path_index, uint64_t index)
{
    const path& own = channel.config().paths[path_index];
    const path_process& process = channel.process(path_index);
    arrival found{own.delay, process.amplitude * process.amplitude};
    if (process.motion) {
        const auto now = process.motion->at(index, own);
        found = {now.delay.start, found.power * std::pow(10.0, now.power_db.start / 10)};
    }
    found.delay *= channel.config().samp_rate;
    return found;
}

} // namespace

burst_loss loss_of_burst(const model& channel, uint64_t index, uint64_t length, uint64_t padding)
{
    if (padding >= length) {
        return {0, 0};
    }
    const auto for_each_arrival = [&](auto visit) {
        for (size_t p = 0; p < channel.num_paths(); ++p) {
            visit(arrival_of(channel, p, index));
        }
    };
    double total = 0;
    double strongest = 0;
    for_each_arrival([&](const arrival& each) {
        total += each.power;
        strongest = std::max(strongest, each.power);
    });
    double first = infinity;
    for_each_arrival([&](const arrival& each) {
        first = each.power >= faintest * strongest ? std::min(first, each.delay) : first;
    });
    const double shared = std::clamp((std::floor(first) - static_cast<double>(padding)) /
                                         static_cast<double>(length - padding),
                                     0.0, 1.0);
    burst_loss loss{0, 0};
    double most = 0;
    for_each_arrival([&](const arrival& each) {
        const bool is_late = each.delay >= static_cast<double>(length);
        const double lost = each.power / total * (is_late ? 1 : shared);
        loss.share += lost;
        if (lost > most) {
            most = lost;
            loss.delay = (is_late ? each.delay : first) / channel.config().samp_rate;
        }
    });
    return loss;
}

} // namespace gr::twdp::engine
