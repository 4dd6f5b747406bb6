// SPDX-License-Identifier: GPL-3.0-or-later
// Measures the constants of the cost estimates in segment_plan.cc and block_plan.cc, under the
// names that they have there. Each is the CPU cycles of one kernel, on data in the cache, for one
// unit of its work. Where a kernel has a fixed cost too, two sizes give the two constants.
#include "engine/gains/segment_plan.h"
#include "engine/simd/kernels.h"
#include "engine/simd/lane_fft.h"

#include <algorithm>
#include <chrono>
#include <cstdio>

namespace
{

using namespace gr::twdp::engine;
using simd::lane_samples;

// The least of many tries, since whatever else the machine does only adds time.
template <typename Work>
double seconds(Work work)
{
    constexpr int repeats = 20;
    double least = 1;
    for (int trial = 0; trial < 200; ++trial) {
        const auto start = std::chrono::steady_clock::now();
        for (int i = 0; i < repeats; ++i) {
            work();
        }
        const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
        least = std::min(least, taken.count() / repeats);
    }
    return least;
}

// Each multiplication waits for the one before, which takes three cycles on x86 and most ARM cores.
double seconds_per_cycle()
{
    static volatile uint64_t kept = 3;
    const auto chain = [] {
        uint64_t value = kept;
        for (int i = 0; i < 1000; ++i) {
            value *= value;
        }
        kept = value | 1;
    };
    return seconds(chain) / 3000;
}

template <typename Work>
double cycles(Work work)
{
    static const double cycle = seconds_per_cycle();
    return seconds(work) / cycle;
}

void print(const char* name, double value) { std::printf("  %-26s %7.2f\n", name, value); }

void gain_costs()
{
    std::puts("segment_plan.cc");
    const std::vector<sinusoid> terms(256, {1, 1, 1});
    std::vector<sample> nodes(max_batches * nodes_per_batch);
    std::vector<sample> page((max_degree + 1) * nodes.size());
    const auto sum = [&](size_t count, size_t batches) {
        return cycles(
            [&] { simd::sum_sinusoids(terms.data(), count, 0, 0, batches, nodes.data()); });
    };
    const double short_page = (sum(256, 1) - sum(16, 1)) / 240;
    const double product = ((sum(256, 4) - sum(16, 4)) / 240 - short_page) / 384;
    print("cost_per_node", (sum(16, 4) - sum(16, 1)) / 384 - 16 * product);
    print("cost_per_sinusoid", short_page - 128 * product);
    print("cost_per_sinusoid_at_node", product);
    const interpolator& rule = interpolators()[5];
    print("cost_per_weight", cycles([&] {
                                 simd::fit_segments(rule, nodes.data(), 96, 96, page.data());
                             }) / static_cast<double>(96 * (rule.degree + 1) * rule.stencil));

    std::vector<sample> stream(1024);
    const auto apply = [&](size_t degree, unsigned shift) {
        return cycles([&] {
            simd::apply_gains(simd::operation::accumulate, {page.data(), degree, shift, 512}, 0,
                              512, stream.data(), &stream[512]);
        });
    };
    print("cost_per_degree", (apply(7, 9) - apply(1, 9)) / 6 / 512);
    print("cost_per_segment", (apply(4, 2) - apply(4, 9)) / 127 - 4);
    print("cost_per_tiny_segment", (apply(4, 1) - apply(4, 9)) / 255 - 4);

    std::puts("block_plan.cc");
    print("cost_per_gain", apply(0, 9) / 512);
    const std::vector<float> weights(24);
    print("cost_per_tap", cycles([&] {
                              simd::correlate(weights.data(), 24, page.data(), 512, stream.data());
                          }) / (24 * 512));
    print("cost_per_modulation",
          cycles([&] { simd::modulation({}, simd::component::whole, 512, stream.data()); }) / 512);
}

void block_costs()
{
    std::vector<lane_samples> bins(1024);
    std::vector<lane_samples> terms(256);
    std::vector<lane_samples> sums(256);
    std::vector<sample> stream(8 * 256);
    const simd::block_starts starts = {0, 200, 400, 600, 800, 1000, 1200, 1400};
    print("cost_per_fft_step", cycles([&] { simd::forward_fft(bins.data(), 256); }) / (256 * 8));
    print("cost_per_large_fft_step",
          cycles([&] { simd::forward_fft(bins.data(), 1024); }) / (1024 * 10));
    print("cost_per_point_moved",
          cycles([&] { simd::gather_blocks(stream.data(), starts, 256, bins.data()); }) / 256);

    const simd::filter_input input{bins.data(), terms.data(), 0};
    const std::array<simd::lane_values, simd::fft_lanes> weights{};
    const auto apply = [&](size_t count) {
        return cycles(
            [&] { simd::apply_responses(&input, 1, weights.data(), count, 256, sums.data()); });
    };
    print("cost_per_product", (apply(8) - apply(2)) / (6 * 2 * 256));
    print("cost_per_bin_cleared",
          cycles([&] { std::fill(sums.begin(), sums.end(), lane_samples{}); }) / 256);
    print("cost_per_path",
          cycles([&] { simd::add_taps(terms[0], weights.data()->data(), 8, &sums[23]); }) * 3);
}

} // namespace

int main()
{
    std::printf("CPU cycles with %s\n", simd::active_target().c_str());
    gain_costs();
    block_costs();
}
