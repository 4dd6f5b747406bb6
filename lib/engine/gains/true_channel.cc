// SPDX-License-Identifier: GPL-3.0-or-later
#include "true_channel.h"

namespace gr::twdp::engine
{
namespace
{

void check_indices(const std::vector<int64_t>& indices, size_t values_each)
{
    const size_t most = max_gains / values_each;
    if (indices.size() > most) {
        refuse("len(indices)", "at most " + std::to_string(most), std::to_string(indices.size()));
    }
    for (const int64_t index : indices) {
        if (index < 0) {
            refuse("indices", "from 0 to 2^63 - 1", std::to_string(index));
        }
    }
}

// Pauses about once in 2^14 values, each of which takes some microseconds at most.
void pause_at(size_t row, size_t values_each, const pause& between)
{
    if ((row + 1) % ((1 << 14) / values_each + 1) == 0) {
        between();
    }
}

// Adds one component's gain times `factor`, for every pair of antennas.
void add_gains(gain_generator& generator,
               const gain_id& which,
               uint64_t index,
               sample factor,
               const model& source,
               sample* out)
{
    const segment_plan& plan = generator.plan();
    const simd::gain_page page = generator.page(which, index);
    const sample* coefficients = page.coefficients + plan.segment_in_page(index);
    const uint64_t length = plan.segment_length();
    const float t = 2 * static_cast<float>(index % length) / static_cast<float>(length) - 1;
    factor *= page.scale;
    for (size_t pair = 0; pair < source.num_pairs(); ++pair) {
        sample gain = coefficients[page.degree * page.stride];
        for (size_t k = page.degree; k-- > 0;) {
            gain = gain * t + coefficients[k * page.stride];
        }
        out[pair * source.num_paths()] += gain * factor;
        coefficients += (page.degree + 1) * page.stride;
    }
}

} // namespace

std::vector<sample>
path_gains(const model& source, const std::vector<int64_t>& indices, const pause& between)
{
    check_indices(indices, source.num_pairs() * source.num_paths());
    std::vector<sample> gains(indices.size() * source.num_pairs() * source.num_paths());
    gain_generator generator(source);
    write_path_gains(source, generator, indices, gains.data(), between);
    return gains;
}

void write_path_gains(const model& source,
                      gain_generator& generator,
                      const std::vector<int64_t>& indices,
                      sample* out,
                      const pause& between)
{
    const size_t num_paths = source.num_paths();
    std::fill_n(out, indices.size() * source.num_pairs() * num_paths, sample{});
    std::array<sample, simd::overrun> factor{};
    for (size_t n = 0; n < indices.size(); ++n) {
        pause_at(n, source.num_pairs() * num_paths, between);
        const auto index = static_cast<uint64_t>(indices[n]);
        for (size_t p = 0; p < num_paths; ++p) {
            const path_process& path = source.process(p);
            for (const simd::component what : components(path)) {
                factor[0] = 1;
                if (path.motion) {
                    simd::modulation(path.motion->at(index, source.config().paths[p]), what, 1,
                                     factor.data());
                }
                add_gains(generator, {p, 0, what}, index, factor[0], source,
                          &out[n * source.num_pairs() * num_paths + p]);
            }
        }
    }
}

std::vector<double>
path_delays(const model& source, const std::vector<int64_t>& indices, const pause& between)
{
    check_indices(indices, source.num_paths());
    std::vector<double> delays;
    delays.reserve(indices.size() * source.num_paths());
    for (const int64_t index : indices) {
        pause_at(delays.size() / source.num_paths(), source.num_paths(), between);
        for (size_t p = 0; p < source.num_paths(); ++p) {
            const path& own = source.config().paths[p];
            const timeline* motion = source.process(p).motion.get();
            delays.push_back(motion != nullptr
                                 ? motion->at(static_cast<uint64_t>(index), own).delay.start
                                 : own.delay);
        }
    }
    return delays;
}

} // namespace gr::twdp::engine
