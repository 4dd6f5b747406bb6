// SPDX-License-Identifier: GPL-3.0-or-later
#include "judge.h"

namespace gr::twdp::engine
{
namespace
{

using finding = std::optional<doubt>;

// Such rays never change their relative phase.
finding rays_with_one_doppler(const model& channel)
{
    for (size_t p = 0; p < channel.num_paths() && channel.config().max_doppler > 0; ++p) {
        const sinusoid* rays = channel.process(p).link(0);
        if (rays[1].amplitude > 0 &&
            std::abs(rays[0].relative_doppler - rays[1].relative_doppler) < 1e-9) {
            return doubt{"aoa2",
                         "both rays have the same Doppler shift, so one run is Rician with a "
                         "random K; only an ensemble of seeds is TWDP. Give `aoa1` and "
                         "`aoa2` different cosines"};
        }
    }
    return {};
}

finding flat_band(const model& channel)
{
    if (!is_effectively_flat(channel)) {
        return {};
    }
    return doubt{"samp_rate", "the delays spread over a tiny part of a sample at `samp_rate` = " +
                                  to_text(channel.config().samp_rate) +
                                  " Hz, so the channel is effectively flat; check the rate and the "
                                  "delays"};
}

constexpr finding (*kinds[])(const model&) = {rays_with_one_doppler, flat_band};

} // namespace

std::vector<doubt> judge::review(const model& channel)
{
    std::vector<doubt> doubts;
    for (size_t kind = 0; kind < std::size(kinds); ++kind) {
        const uint64_t bit = uint64_t{1} << kind;
        if (finding found = (d_raised & bit) == 0 ? kinds[kind](channel) : finding{}) {
            d_raised |= bit;
            doubts.push_back(std::move(*found));
        }
    }
    return doubts;
}

// Across the band the response then varies by about 2 pi spread samp_rate / sqrt(12), or 4 %.
bool is_effectively_flat(const model& channel)
{
    const settings& config = channel.config();
    double power = 0;
    double mean = 0;
    double square = 0;
    for (size_t p = 0; p < channel.num_paths(); ++p) {
        const path& given = config.paths[p];
        if (given.track) {
            return false;
        }
        const double share = channel.process(p).amplitude * channel.process(p).amplitude;
        const double samples = (given.delay - config.paths[0].delay) * config.samp_rate;
        power += share;
        mean += share * samples;
        square += share * samples * samples;
    }
    const double variance = (square - mean * mean / power) / power;
    return variance > 1e-20 && variance < 0.02 * 0.02;
}

} // namespace gr::twdp::engine
