// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/channel.h"
#include "engine/gains/true_channel.h"
#include "engine/model/correlation.h"
#include "reference.h"

#include <set>

namespace gr::twdp::engine::qa
{

constexpr size_t antennas = 2;

static settings dense_channel(double doppler, double longest_delay)
{
    settings dense;
    dense.max_doppler = doppler;
    dense.tx.size = dense.rx.size = antennas;
    dense.num_sinusoids = 5;
    for (int p = 0; p < 20; ++p) {
        dense.paths.push_back({longest_delay * p / 19, -0.5 * p, p == 0 ? 10.0 : 0.0, 0.5});
    }
    return dense;
}

using streams = std::array<std::vector<sample>, antennas>;

static exact brute_force(
    const model& channel, const delay_design& delays, const streams& in, size_t rx, size_t n)
{
    exact sum;
    for (size_t tx = 0; tx < antennas; ++tx) {
        for (size_t p = 0; p < channel.num_paths(); ++p) {
            const delay_taps& taps = delays.paths[p];
            exact delayed;
            for (size_t k = 0; k < taps.size; ++k) {
                if (n + k >= taps.oldest) {
                    delayed += exact(in[tx][n + k - taps.oldest]) * double{taps.weights[k]};
                }
            }
            sum += delayed * link_gain(channel, p, rx * antennas + tx, n);
        }
    }
    return sum;
}

static double filter_error(channel& fader)
{
    const size_t count = 9000;
    const streams in = {noise(count, 1), noise(count, 2)};
    streams out = {std::vector<sample>(count), std::vector<sample>(count)};
    for (size_t done = 0, length = 1; done < count; done += length, length = 3 * length + 1) {
        const std::array<const sample*, antennas> from = {&in[0][done], &in[1][done]};
        const std::array<sample*, antennas> to = {&out[0][done], &out[1][done]};
        fader.fade(from.data(), to.data(), std::min(length, count - done));
    }
    const delay_design delays(fader.config());
    double worst = 0;
    for (size_t n = 0; n < count; n += 47) {
        track_error(worst, out[n % antennas][n],
                    brute_force(fader.source(), delays, in, n % antennas, n));
    }
    return worst;
}

BOOST_AUTO_TEST_CASE(both_ways_of_filtering_give_the_sum_over_paths)
{
    on_every_target([] {
        std::set<bool> ways;
        for (const double doppler : {0.0, 3e-6, 1e-4, 0.05}) {
            for (const double longest_delay : {7.3, 90.0, 700.5}) {
                channel fader(dense_channel(doppler, longest_delay));
                const delay_design delays(fader.config());
                ways.insert(multipath_filter(fader.source(), delays).num_fft_paths(0) > 0);
                BOOST_TEST(filter_error(fader) < 6e-6);
            }
        }
        BOOST_TEST(ways.size() == 2);
    });
}

// A still path and a moving one, with spectra, on top of the dense ones.
static settings with_everything(settings given)
{
    const auto beam =
        std::make_shared<doppler_spectrum>(doppler_spectrum{{"directional", 1, 1, {1.0, 5.0}}});
    const keyframes route{
        {0, 3e4, 2e5}, {{2.0, 4.5, 1.0}}, {{0, -6, 0}}, {{0, 1e-3, -1e-3}}, {{1, 9, 2}}};
    given.num_sinusoids = 0;
    given.paths[1].spectrum = given.paths[2].spectrum = beam;
    given.paths[2].track = std::make_shared<keyframes>(route);
    return given;
}

static streams
in_calls_of(channel& fader, const streams& in, size_t length, double db_per_sample = 0)
{
    const size_t count = in[0].size();
    streams out = {std::vector<sample>(count), std::vector<sample>(count)};
    for (size_t done = 0; done < count; done += length) {
        const std::array<const sample*, antennas> from = {&in[0][done], &in[1][done]};
        const std::array<sample*, antennas> to = {&out[0][done], &out[1][done]};
        fader.fade(from.data(), to.data(), std::min(length, count - done));
        change values;
        values["power_db"] = db_per_sample * static_cast<double>(done);
        fader.apply(values);
    }
    return out;
}

static double difference(const streams& found, const streams& expected)
{
    double worst = 0;
    for (size_t rx = 0; rx < antennas; ++rx) {
        for (size_t n = 0; n < found[rx].size(); ++n) {
            track_error(worst, found[rx][n], expected[rx][n]);
        }
    }
    return worst;
}

BOOST_AUTO_TEST_CASE(threads_give_the_output_of_one)
{
    const streams in = {noise(70000, 1), noise(70000, 2)};
    for (const double doppler : {1e-5, 0.05}) {
        settings given = with_everything(dense_channel(doppler, 90));
        channel alone(given);
        const streams expected = in_calls_of(alone, in, 20011, -1e-4);
        for (const int64_t num_threads : {2, 5}) {
            given.num_threads = num_threads;
            channel shared(given);
            BOOST_TEST(difference(in_calls_of(shared, in, 20011, -1e-4), expected) < 1e-5);
        }
    }
}

// Every delay moves, power and shift jump, and each path has keyframes of its own.
static settings with_tracks(settings given, double slope)
{
    double own = 0;
    for (path& each : given.paths) {
        const std::vector<double> times = {0, 9000.5 + 40 * own, 9000.5 + 40 * own, 7e4};
        const double delay = each.delay + 3 * (1 + slope * 7e4);
        const double rise = slope * 9000 * std::cos(own);
        const double shift = 0.01 + 1e-6 * own;
        const auto track = std::make_shared<keyframes>();
        track->times = times;
        track->delay = std::vector{delay, delay + rise, delay - 2.5, delay - 2.5 - 6 * rise};
        track->power_db = std::vector{-own, 0.0, -own, -3.0};
        track->doppler = std::vector{shift, shift + 1e-6, shift - 2e-5, shift};
        each.track = track;
        ++own;
    }
    return given;
}

// Calls of five samples are too short for the FFT filter, so they go path by path.
BOOST_AUTO_TEST_CASE(moving_paths_come_out_the_same_through_both_filters)
{
    const streams in = {noise(12000, 1), noise(12000, 2)};
    for (const double slope : {0.0, 1e-7, 2e-4}) {
        const settings given = with_tracks(dense_channel(1e-5, 40), slope);
        channel in_short(given);
        const streams expected = in_calls_of(in_short, in, 5);
        const delay_design delays(given);
        BOOST_TEST(multipath_filter(in_short.source(), delays).num_fft_paths(0) == 20);
        on_every_target([&] {
            channel in_long(given);
            BOOST_TEST(difference(in_calls_of(in_long, in, 7001), expected) < 1e-5);
        });
    }
}

// A long call reads its input in place, and must leave the right history behind.
BOOST_AUTO_TEST_CASE(long_calls_give_the_output_of_short_ones)
{
    const streams in = {noise(150000, 1), noise(150000, 2)};
    for (const double longest_delay : {0.0, 90.0, 40000.5}) {
        channel in_short(dense_channel(1e-5, longest_delay));
        const streams expected = in_calls_of(in_short, in, 5000);
        for (const size_t length : {32770, 70000}) {
            channel in_long(dense_channel(1e-5, longest_delay));
            BOOST_TEST(difference(in_calls_of(in_long, in, length), expected) < 1e-5);
        }
    }
}

BOOST_AUTO_TEST_CASE(every_target_gives_the_same_filtered_and_moving_gains)
{
    const model source(with_everything(dense_channel(1e-3, 90)));
    const std::vector<int64_t> indices = {0, 1, 29999, 30001, 123456, 1000000000000};
    const std::vector<sample> expected = path_gains(source, indices);
    on_every_target([&] {
        const std::vector<sample> found = path_gains(source, indices);
        double worst = 0;
        for (size_t i = 0; i < found.size(); ++i) {
            track_error(worst, found[i], expected[i]);
        }
        BOOST_TEST(worst < 3e-6);
    });
}

BOOST_AUTO_TEST_CASE(the_root_of_a_correlation_matrix_squares_to_it)
{
    for (size_t size = 2; size <= max_antennas; ++size) {
        // Rank 2 at most, so mostly singular.
        correlation_matrix wanted(size, std::vector<exact>(size));
        for (size_t i = 0; i < size * size; ++i) {
            const size_t row = i / size;
            const double distance = static_cast<double>(row) - static_cast<double>(i % size);
            wanted[row][i % size] = std::polar(0.7, distance) + std::polar(0.3, -2.2 * distance);
        }
        settings given;
        given.rx = {static_cast<int64_t>(size), 0.5, wanted};
        const correlation_matrix root = scatter_mixers(given).front().root;
        double worst = 0;
        for (size_t i = 0; i < size * size; ++i) {
            exact product;
            for (size_t k = 0; k < size; ++k) {
                product += root[i / size][k] * std::conj(root[i % size][k]);
            }
            track_error(worst, product, wanted[i / size][i % size]);
        }
        BOOST_TEST(worst < 1e-12);
    }
}

} // namespace gr::twdp::engine::qa
