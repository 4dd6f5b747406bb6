// SPDX-License-Identifier: GPL-3.0-or-later
// The engine on data in cache, beside VOLK's plain complex multiply.
#include "engine/gains/gain_generator.h"

#include <volk/volk.h>
#include <volk/volk_alloc.hh>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <functional>
#include <map>

using namespace gr::twdp;
using namespace gr::twdp::engine;

namespace
{

constexpr size_t call_size = 4096; // what GNU Radio's default buffers deliver
constexpr int rounds = 15;

using kernel = std::function<void(uint64_t index)>;

double megasamples_per_second(const kernel& call, uint64_t& index)
{
    using clock = std::chrono::steady_clock;
    const uint64_t first = index;
    const auto start = clock::now();
    std::chrono::duration<double, std::micro> elapsed{};
    while (elapsed.count() < 20000) {
        for (int i = 0; i < 16; ++i, index += call_size) {
            call(index);
        }
        elapsed = clock::now() - start;
    }
    return static_cast<double>(index - first) / elapsed.count();
}

double median(std::vector<double> values)
{
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
}

// Alternates the two, so that the ratio holds when the machine's speed drifts.
bool compare(const std::string& label, const kernel& ours, const kernel& peer, double target)
{
    std::vector<double> our_rates;
    std::vector<double> peer_rates;
    std::vector<double> ratios;
    uint64_t our_index = 0;
    uint64_t peer_index = 0;
    for (int round = 0; round < rounds; ++round) {
        our_rates.push_back(megasamples_per_second(ours, our_index));
        peer_rates.push_back(megasamples_per_second(peer, peer_index));
        ratios.push_back(our_rates.back() / peer_rates.back());
    }
    std::printf("%-28s %8.0f %8.0f %8.3f", label.c_str(), median(our_rates), median(peer_rates),
                median(ratios));
    const bool met = median(ratios) >= target;
    if (target > 0) {
        std::printf("  target %g: %s", target, met ? "met" : "MISSED");
    }
    std::printf("\n");
    return met;
}

} // namespace

int main(int argc, char** argv)
{
    simd::force_target(argc > 1 ? argv[1] : "");
    volk::vector<sample> in(call_size, {0.6F, 0.8F});
    volk::vector<sample> gains(call_size, {0.8F, 0.6F});
    volk::vector<sample> out(call_size);
    const kernel volk = [&](uint64_t /*index*/) {
        volk_32fc_x2_multiply_32fc(out.data(), in.data(), gains.data(), call_size);
    };

    std::printf("%-28s %8s %8s %8s\n", (simd::active_target() + ", in MS/s").c_str(), "ours",
                "VOLK", "ratio");
    const std::map<double, double> targets = {{1e-6, 0}, {1e-5, 0.5},  {1e-4, 0.3},
                                              {1e-3, 0}, {1e-2, 0.13}, {1e-1, 0.02}};
    bool met = true;
    for (const auto& [doppler, target] : targets) {
        const model channel(flat_settings(1, doppler, {0, 0, 10, 0.5, default_aoa1, default_aoa2}));
        gain_generator generator(channel);
        const kernel ours = [&](uint64_t index) {
            generator.apply(simd::operation::multiply, {}, index, call_size, in.data(), out.data());
        };
        met = compare("fD*Ts = " + to_text(doppler), ours, volk, target) && met;
    }
    return met ? 0 : 1;
}
