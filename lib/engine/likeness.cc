// SPDX-License-Identifier: GPL-3.0-or-later
#include "likeness.h"

namespace gr::twdp::engine
{

fixed_rays strongest_fixed_rays(const model& channel)
{
    const settings& config = channel.config();
    fixed_rays strongest{};
    double total = 0;
    for (size_t p = 0; p < channel.num_paths(); ++p) {
        const path& given = config.paths[p];
        const double power = channel.process(p).amplitude * channel.process(p).amplitude;
        total += power;
        const bool fades = given.k_factor < infinity || given.gamma > 0;
        if (!fades || given.track || config.max_doppler == 0) {
            continue;
        }
        const double ratio = given.gamma * given.gamma;
        const double first = power * (1 - 1 / (1 + given.k_factor)) / (1 + ratio);
        for (const auto& [angle, share] :
             {std::pair(given.aoa1, first), std::pair(given.aoa2, first * ratio)}) {
            fixed_ray& weaker = strongest[strongest[0].share < strongest[1].share ? 0 : 1];
            if (angle && share > weaker.share) {
                weaker = {given.delay, -config.max_doppler * std::cos(*angle), share};
            }
        }
    }
    for (fixed_ray& each : strongest) {
        each.share /= total;
    }
    return strongest;
}

double correlation_through(const fixed_rays& one, const fixed_rays& other)
{
    double correlation = 0;
    for (const fixed_ray& here : one) {
        for (const fixed_ray& there : other) {
            if (here.delay == there.delay && std::abs(here.shift - there.shift) < 1e-6) {
                correlation += std::sqrt(here.share * there.share);
            }
        }
    }
    return std::min(correlation, 1.0);
}

} // namespace gr::twdp::engine
