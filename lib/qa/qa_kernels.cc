// SPDX-License-Identifier: GPL-3.0-or-later
// Each kernel against plain arithmetic. Buffers have their exact sizes, for AddressSanitizer.
#include "engine/filter/fractional_delay.h"
#include "engine/simd/lane_fft.h"
#include "reference.h"

namespace gr::twdp::engine::qa
{

constexpr std::array<size_t, 10> awkward_lengths = {1, 2, 3, 7, 9, 31, 33, 65, 97, 127};

BOOST_AUTO_TEST_CASE(nodes_are_sums_of_sinusoids)
{
    on_every_target([] {
        for (const size_t count : {1, 2, 15, 17, 96, 97, 257}) {
            const random_stream random(1, 0, count);
            std::vector<sinusoid> terms(count);
            for (size_t i = 0; i < count; ++i) {
                terms[i] = {random.bits(2 * i), random.bits(2 * i + 1), 1 / std::sqrt(count)};
            }
            const uint64_t first = random.bits(1000);
            std::vector<sample> nodes((count % max_batches + 1) * nodes_per_batch);
            simd::sum_sinusoids(terms.data(), count, first, 3, count % max_batches + 1,
                                nodes.data());
            double worst = 0;
            for (size_t i = 0; i < nodes.size(); ++i) {
                track_error(worst, nodes[i], sum_at(terms.data(), count, first + 8 * i));
            }
            BOOST_TEST(worst < 3e-6);
        }
    });
}

BOOST_AUTO_TEST_CASE(a_few_nodes_have_the_bits_of_the_whole_page)
{
    on_every_target([] {
        const random_stream random(2, 0, 0);
        for (const size_t count : {2, 9, 257}) {
            std::vector<sinusoid> terms(count);
            for (size_t i = 0; i < count; ++i) {
                terms[i] = {random.bits(2 * i), random.bits(2 * i + 1), 1};
            }
            std::vector<sample> page(2 * nodes_per_batch);
            simd::sum_sinusoids(terms.data(), count, 12345, 5, 2, page.data());
            for (const node_range wanted : {node_range{0, 16}, {48, 80}, {112, 144}, {240, 256}}) {
                std::vector<sample> few(wanted.end);
                simd::sum_sinusoids(terms.data(), count, 12345, 5, 2, few.data(), wanted);
                BOOST_TEST(
                    std::equal(&few[wanted.begin], few.data() + wanted.end, &page[wanted.begin]));
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(correlate_is_a_sliding_dot_product)
{
    on_every_target([] {
        const std::vector<float> weights = {0.5F, -0.25F, 0.125F, 1, -0.75F};
        for (const size_t count : awkward_lengths) {
            const std::vector<sample> in = noise(count + weights.size() - 1, 2);
            std::vector<sample> out(count);
            simd::correlate(weights.data(), weights.size(), in.data(), count, out.data());
            double worst = 0;
            for (size_t i = 0; i < count; ++i) {
                exact sum;
                for (size_t k = 0; k < weights.size(); ++k) {
                    sum += exact(in[i + k]) * double{weights[k]};
                }
                track_error(worst, out[i], sum);
            }
            BOOST_TEST(worst < 1e-6);
        }
    });
}

BOOST_AUTO_TEST_CASE(a_ramp_of_delay_reads_a_tone_between_its_samples)
{
    on_every_target([] {
        constexpr size_t history = 40;
        const auto tone = [](double time) { return std::polar(1.0, 2 * pi * 0.39 * time); };
        for (const double slope : {0.0, 1e-6, -1e-4, 1e-4, 0.01}) {
            for (const size_t count : {size_t{1}, size_t{33}, simd::max_track_run}) {
                std::vector<sample> in(history + count + simd::overrun);
                for (size_t n = 0; n < in.size(); ++n) {
                    in[n] = sample(tone(static_cast<double>(n) - history));
                }
                const ramp delay{slope < 0 ? 15.01 : 14.99, slope};
                std::vector<sample> out(count + simd::overrun);
                simd::delay_ramp(delay_kernel(0.8).table(), delay, &in[history], count, out.data());
                double worst = 0;
                for (size_t n = 0; n < count; ++n) {
                    track_error(worst, out[n],
                                tone(static_cast<double>(n) * (1 - slope) - delay.start));
                }
                BOOST_TEST(worst < 1e-3, "error " << worst << " at slope " << slope);
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(modulation_is_a_chirp_with_a_ramp_of_power)
{
    on_every_target([] {
        const random_stream random(7, 0, 0);
        for (const uint64_t draw : {0, 3, 6, 9}) {
            const track_piece track{simd::max_track_run,   {},
                                    {-1, 0.002},           {0.1, 1e-3},
                                    {0.9, -1e-3},          random.bits(draw),
                                    random.bits(draw + 1), random.bits(draw + 2)};
            std::vector<sample> out(simd::max_track_run);
            simd::modulation(track, simd::component::ray2, out.size(), out.data());
            double worst = 0;
            for (uint64_t n = 0, phase = track.phase; n < out.size(); ++n) {
                const auto at = [n](ramp values) {
                    return values.start + values.slope * static_cast<double>(n);
                };
                const double power = std::pow(10, at(track.power_db) / 10) *
                                     (1 - at(track.scatter_share)) /
                                     (1 + std::pow(at(track.gamma), -2));
                track_error(worst, out[n], std::polar(std::sqrt(power), 2 * pi * to_turns(phase)));
                phase += track.step + n * track.curve;
            }
            BOOST_TEST(worst < 3e-6);
        }
    });
}

static exact polynomial_at(const sample* coefficients, size_t stride, size_t degree, double t)
{
    exact sum;
    for (size_t k = 0; k <= degree; ++k) {
        sum += exact(coefficients[k * stride]) * std::pow(t, k);
    }
    return sum;
}

static double apply_error(simd::operation what, const simd::gain_page& page, size_t count)
{
    const size_t offset = 1;
    const size_t length = size_t{1} << page.shift;
    const std::vector<sample> in = noise(count, 4);
    const std::vector<sample> before = noise(count, 5);
    std::vector<sample> out = before;
    simd::apply_gains(what, page, offset, count, in.data(), out.data());
    double worst = 0;
    for (size_t i = 0; i < count; ++i) {
        const double t =
            2 * static_cast<double>((offset + i) % length) / static_cast<double>(length) - 1;
        exact expected =
            polynomial_at(page.coefficients + (offset + i) / length, page.stride, page.degree, t);
        expected *= what == simd::operation::generate ? 1 : exact(in[i]);
        expected += what == simd::operation::accumulate ? exact(before[i]) : 0;
        track_error(worst, out[i], expected);
    }
    return worst;
}

BOOST_AUTO_TEST_CASE(gains_are_the_polynomials_of_their_segments)
{
    on_every_target([] {
        const std::vector<sample> coefficients = noise((max_degree + 1) * nodes_per_batch, 3);
        for (const auto what :
             {simd::operation::generate, simd::operation::multiply, simd::operation::accumulate}) {
            for (const unsigned shift : {0, 1, 2, 3, 6}) {
                for (size_t degree = 0; degree <= (shift == 0 ? 0 : max_degree); ++degree) {
                    for (const size_t count : awkward_lengths) {
                        BOOST_TEST(
                            apply_error(what, {coefficients.data(), degree, shift, nodes_per_batch},
                                        count) < 3e-6);
                    }
                }
            }
        }
    });
}

BOOST_AUTO_TEST_CASE(eight_blocks_are_convolved_by_transform)
{
    on_every_target([] {
        const std::array<float, 3> weights = {0.5F, -0.25F, 1};
        const sample gain(0.6F, -0.8F);
        for (size_t size = simd::min_fft_size; size <= simd::max_fft_size; size *= 2) {
            const size_t length = size - 7;
            const std::vector<sample> in = noise(8 * length + 6, 6);
            simd::block_starts starts{};
            std::generate(starts.begin(), starts.end(),
                          [length, at = size_t{0}]() mutable { return length * at++; });
            std::vector<simd::lane_samples> bins(size);
            simd::gather_blocks(in.data(), starts, length + 6, bins.data());
            simd::forward_fft(bins.data(), size);

            std::vector<simd::lane_samples> response(size);
            simd::lane_samples gains{};
            gains.real[5] = gain.real() / static_cast<float>(size);
            gains.imag[5] = gain.imag() / static_cast<float>(size);
            simd::add_taps(gains, weights.data(), weights.size(), &response[6]);
            simd::forward_fft(response.data(), size);

            std::vector<simd::lane_samples> product(size);
            const simd::filter_input input{bins.data(), response.data(), 5};
            const simd::lane_values unused{};
            simd::apply_responses(&input, 1, &unused, 1, size, product.data());
            std::vector<sample> out(8 * length);
            simd::scatter_blocks(&product[6], starts, length, out.data());

            double worst = 0;
            for (size_t n = 0; n < out.size(); ++n) {
                const exact sum = 0.5 * exact(in[n]) - 0.25 * exact(in[n + 1]) + exact(in[n + 2]);
                track_error(worst, out[n], exact(gain) * sum);
            }
            BOOST_TEST(worst < 2e-6, "error " << worst << " at size " << size);
        }
    });
}

} // namespace gr::twdp::engine::qa
