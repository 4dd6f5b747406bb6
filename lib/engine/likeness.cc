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
        const path_process& process = channel.process(p);
        total += process.amplitude * process.amplitude;
        const bool fades = given.k_factor < infinity || given.gamma > 0 || given.rays;
        if (!fades || given.track || given.playback || config.max_doppler == 0) {
            continue;
        }
        for (size_t ray = 0; ray < process.num_rays; ++ray) {
            const sinusoid& term = process.link(0)[ray];
            const double power = std::pow(process.amplitude * term.amplitude, 2);
            fixed_ray& weaker = strongest[strongest[0].share < strongest[1].share ? 0 : 1];
            if (power > weaker.share && (given.rays || (ray == 0 ? given.aoa1 : given.aoa2))) {
                weaker = {given.delay, config.max_doppler * term.relative_doppler, power};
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
