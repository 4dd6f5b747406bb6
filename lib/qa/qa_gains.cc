// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/gains/gain_generator.h"
#include "engine/simd/exp_series.h"
#include "reference.h"

#include <set>

namespace gr::twdp::engine::qa
{

static model flat(double cycles_per_sample, double k_factor, double aoa1 = default_aoa1)
{
    settings flat = flat_settings(1, cycles_per_sample, {0, 0, k_factor, 0.5, aoa1, default_aoa2});
    flat.seed = 1;
    return model(flat);
}

static std::vector<sample> generate(gain_generator& generator, uint64_t first, size_t count)
{
    std::vector<sample> gains(count);
    generator.apply(simd::operation::generate, {}, first, count, nullptr, gains.data());
    return gains;
}

BOOST_AUTO_TEST_CASE(every_plan_is_accurate_at_any_index)
{
    on_every_target([] {
        std::set<size_t> degrees;
        for (int step = 0; step <= 100; ++step) {
            const double doppler = step == 100 ? 0 : 0.5 * std::pow(0.81, step);
            // A strong ray at the largest Doppler is the hardest to interpolate.
            const model channel = flat(doppler, step % 2 == 0 ? 0 : 100, 0);
            gain_generator generator(channel);
            degrees.insert(generator.plan().rule->degree);
            double worst = 0;
            for (const uint64_t first :
                 {uint64_t{0}, uint64_t{1000000000000000}, uint64_t{INT64_MAX}}) {
                const uint64_t stride = generator.plan().page_length() / 7 + 1;
                for (uint64_t index = first; index < first + 12 * stride; index += stride) {
                    track_error(worst, generate(generator, index, 1)[0],
                                link_gain(channel, 0, 0, index));
                }
            }
            BOOST_TEST(worst < 3e-6, "error " << worst << " at Doppler " << doppler);
        }
        BOOST_TEST(degrees.size() == max_degree + 1);
    });
}

BOOST_AUTO_TEST_CASE(cutting_a_run_changes_no_bit)
{
    on_every_target([] {
        for (const double doppler : {1e-7, 1e-4, 1e-2, 0.04, 0.08, 0.3}) {
            const model channel = flat(doppler, 10);
            gain_generator whole(channel);
            gain_generator cut(channel);
            const std::vector<sample> expected = generate(whole, 65000, 3000);
            std::vector<sample> pieces;
            for (size_t length = 1; pieces.size() < expected.size(); ++length) {
                const auto piece = generate(cut, 65000 + pieces.size(),
                                            std::min(length, expected.size() - pieces.size()));
                pieces.insert(pieces.end(), piece.begin(), piece.end());
            }
            BOOST_TEST((pieces == expected));
        }
    });
}

// The same figures stand in the Python QA. Here they guard other processors too.
BOOST_AUTO_TEST_CASE(a_seed_keeps_its_channel)
{
    on_every_target([] {
        const model channel = flat(1e-3, 10);
        gain_generator generator(channel);
        BOOST_TEST(std::abs(exact(generate(generator, 0, 1)[0]) - exact(-0.306063, -1.195804)) <
                   1e-5);
        BOOST_TEST(std::abs(exact(generate(generator, 1000000, 1)[0]) -
                            exact(-0.813122, -0.780774)) < 1e-5);
    });
}

BOOST_AUTO_TEST_CASE(a_change_of_doppler_keeps_every_phase)
{
    model channel = flat(1e-3, 10);
    const uint64_t now = 123456789012345;
    const exact before = link_gain(channel, 0, 0, now);
    change values;
    values.max_doppler = 0.2;
    values["aoa1"] = 2.5;
    channel.apply(values, now);
    BOOST_TEST(link_gain(channel, 0, 0, now) == before);

    values.max_doppler = 0.1;
    values["gamma"] = 2;
    BOOST_CHECK_THROW(channel.apply(values, now), std::invalid_argument);
    BOOST_TEST(channel.config().max_doppler == 0.2);
}

BOOST_AUTO_TEST_CASE(the_series_of_a_law_is_summed_and_held_at_its_ends)
{
    slow_factor factor;
    factor.set_gamma_law(1); // zeta is exponential, so it is -ln(1 - Phi(u))
    on_every_target([&] {
        const auto deviation = [](size_t i) { return (static_cast<double>(i) - 64) / 8; };
        std::vector<sample> nodes(nodes_per_batch);
        for (size_t i = 0; i < nodes.size(); ++i) {
            nodes[i] = sample(exact(deviation(i), 5));
        }
        simd::exp_series(factor.series.data(), factor.num_terms,
                         static_cast<float>(1 / max_deviation), nodes.data());
        double worst = 0;
        for (size_t i = 0; i < nodes.size(); ++i) {
            const double u = std::clamp(deviation(i), -max_deviation, max_deviation);
            const double tail = std::erfc(std::abs(u) / std::sqrt(2.0)) / 2;
            const double zeta = u > 0 ? -std::log(tail) : -std::log1p(-tail);
            track_error(worst, exact(nodes[i]) / std::sqrt(zeta), 1);
        }
        BOOST_TEST(worst < 1e-5);
    });
}

// From the shortest times allowed on, which fill the buffers of points the most.
BOOST_AUTO_TEST_CASE(slow_factors_and_playback_are_the_same_in_any_order)
{
    for (const double samples : {1.0, 1.6, 2.5, 7.0, 40.0, 1e3, 1e9}) {
        path only{0, 0, 4};
        only.fluctuation_time = fluctuation_kind.fewest_samples * samples;
        only.shadowing_time = shadowing_kind.fewest_samples * samples;
        only.playback = std::make_shared<sampled_gains>(
            sampled_gains{1, 1, noise(50, 1), 1 / samples, samples > 2});
        model channel(flat_settings(1, 0, only));
        gain_generator generator(channel);
        change values;
        values["m"] = 0.5;
        values["shadowing_db"] = 30;
        std::vector<sample> found(3000);
        for (const uint64_t first : {uint64_t{0}, uint64_t{INT64_MAX}}) {
            channel.apply(values, 0);
            for (size_t at = found.size(); at > 0; at -= 100) {
                generator.apply(simd::operation::generate, {}, first + at - 100, 100, nullptr,
                                &found[at - 100]);
            }
            gain_generator fresh(channel);
            BOOST_TEST((found == generate(fresh, first, found.size())));
        }
    }
}

} // namespace gr::twdp::engine::qa
