// SPDX-License-Identifier: GPL-3.0-or-later
// The blocks, driven by hand in place of the scheduler so that work can be watched.
#include "allocation_counter.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/twdp/twdp_awgn_cc.h>
#include <gnuradio/twdp/twdp_fader_cc.h>
#include <gnuradio/twdp/twdp_multipath_cc.h>

#include <boost/test/unit_test.hpp>

#include <atomic>
#include <thread>

namespace gr::twdp::qa
{

constexpr int call_size = 4096;

class driver
{
public:
    explicit driver(const gr::block_sptr& block) : d_block(block)
    {
        const gr::block_detail_sptr detail = gr::make_block_detail(1, 1);
        const auto buffer = [&block] {
            return gr::make_buffer(2 * call_size, sizeof(gr_complex), 1, 1, block, block);
        };
        d_input = buffer();
        detail->set_input(0, gr::buffer_add_reader(d_input, 0, block));
        detail->set_output(0, buffer());
        block->set_detail(detail);
    }

    void tag(uint64_t offset, const char* key, const pmt::pmt_t& value)
    {
        gr::tag_t added;
        added.offset = offset;
        added.key = pmt::intern(key);
        added.value = value;
        d_input->add_item_tag(added);
    }

    // Returns the allocations that work made.
    size_t run(int calls)
    {
        size_t allocations = 0;
        for (int call = 0; call < calls; ++call) {
            d_input->update_write_pointer(call_size);
            d_available[0] = d_block->detail()->input(0)->items_available();
            const size_t before = allocations_so_far();
            d_block->forecast(call_size, d_needed);
            const int produced =
                d_block->general_work(call_size, d_available, d_in_ports, d_out_ports);
            allocations += allocations_so_far() - before;
            BOOST_TEST_REQUIRE(produced > 0);
        }
        return allocations;
    }

    bool output_is_finite() const
    {
        return std::all_of(d_out.begin(), d_out.end(),
                           [](gr_complex value) { return std::isfinite(std::norm(value)); });
    }

private:
    gr::block_sptr d_block;
    gr::buffer_sptr d_input;
    std::vector<gr_complex> d_in = std::vector<gr_complex>(2 * size_t{call_size}, 1);
    std::vector<gr_complex> d_out = std::vector<gr_complex>(call_size);
    gr_vector_int d_needed{0};
    gr_vector_int d_available{0};
    gr_vector_const_void_star d_in_ports{d_in.data()};
    gr_vector_void_star d_out_ports{d_out.data()};
};

static twdp_multipath_cc::sptr dense_multipath(double longest_delay)
{
    std::vector<path> paths(40);
    for (size_t p = 0; p < paths.size(); ++p) {
        paths[p].delay = longest_delay * static_cast<double>(p) / 39;
    }
    return twdp_multipath_cc::make(1, 1e-6, paths);
}

BOOST_AUTO_TEST_CASE(the_counter_sees_an_allocation)
{
    const size_t before = allocations_so_far();
    const pmt::pmt_t boxed = pmt::from_double(1);
    BOOST_TEST(allocations_so_far() > before);
}

BOOST_AUTO_TEST_CASE(flat_work_allocates_nothing_even_for_tags)
{
    const auto fader = twdp_fader_cc::make(1e6, 100);
    fader->set_redraw_tag("packet");
    fader->set_follow_rx_time(true);
    driver driven(fader);
    const auto time = [](uint64_t seconds) {
        return pmt::make_tuple(pmt::from_uint64(seconds), pmt::from_double(0));
    };
    driven.tag(0, "rx_time", time(5));
    driven.tag(0, "rx_rate", pmt::from_double(1e6));
    driven.tag(100, "packet", pmt::PMT_T);
    driven.tag(5000, "twdp_cmd", pmt::cons(pmt::intern("max_doppler"), pmt::from_long(2000)));
    driven.tag(9000, "rx_time", time(6));
    BOOST_TEST(driven.run(20) == 0);
    BOOST_TEST(fader->max_doppler() == 2000);
    BOOST_TEST(fader->sample_index() == 1000000 + 20 * call_size - 9000);
}

BOOST_AUTO_TEST_CASE(multipath_work_allocates_nothing)
{
    for (const double longest_delay : {3.0, 30.0, 90.0, 150.0, 300.0, 500.0, 1200.0, 65536.0}) {
        const auto multipath = dense_multipath(longest_delay);
        driver driven(multipath);
        for (const double doppler : {1e-6, 1e-4, 0.0}) {
            multipath->set_max_doppler(doppler);
            BOOST_TEST(driven.run(3) == 0);
        }
    }
}

BOOST_AUTO_TEST_CASE(frames_tracks_threads_and_live_delays_allocate_nothing)
{
    std::vector<path> paths = {{0}, {1.5}, {7.25}, {9}};
    paths[1].track = std::make_shared<keyframes>(
        keyframes{{0, 1e4}, {{1, 2}}, {}, {{0, 1e-3}}, {{1, 5}}, {}, 2e4});
    for (const int64_t num_threads : {1, 2}) {
        const auto multipath = twdp_multipath_cc::make(
            1, 0.1, paths, true, 1, 1, {}, {}, "filtered", 0, 0, 0, 0.5, 0.5, 100, num_threads);
        driver driven(multipath);
        BOOST_TEST(driven.run(40) == 0);
        multipath->set_max_doppler(1e-5);
        paths[2].delay += 30;
        multipath->set_paths(paths);
        BOOST_TEST(driven.run(3) == 0);
    }
}

BOOST_AUTO_TEST_CASE(bursts_allocate_only_for_the_tags_that_they_pass_on)
{
    const auto bursts = twdp_multipath_cc::make(1, 1e-4, {{0}, {1.5}}, true, 1, 1, {}, {}, "auto",
                                                0, 0, 0, 0.5, 0.5, {}, 1, "packet_len");
    driver driven(bursts);
    driven.tag(0, "packet_len", pmt::from_long(5L * call_size + 7));
    driven.run(1);
    BOOST_TEST(driven.run(9) == 0);
    BOOST_TEST(bursts->sample_index() == 10 * call_size - bursts->filter_delay());
}

BOOST_AUTO_TEST_CASE(a_gap_in_a_stream_and_the_computers_clock_allocate_nothing)
{
    const auto multipath = twdp_multipath_cc::make(1e3, 1, {{0}, {1.5e-3}});
    multipath->set_follow_clock(true);
    multipath->set_follow_rx_time(true);
    driver driven(multipath);
    driven.tag(0, "rx_time", pmt::make_tuple(pmt::from_uint64(0), pmt::from_double(0)));
    driven.tag(call_size - 1, "rx_time", pmt::make_tuple(pmt::from_uint64(9), pmt::from_double(0)));
    driven.run(1);
    BOOST_TEST(driven.run(2) == 0);
    BOOST_TEST(multipath->sample_index() == 9001 + 2 * call_size);
}

BOOST_AUTO_TEST_CASE(new_paths_may_race_with_work)
{
    const auto multipath = twdp_multipath_cc::make(1, 1e-4, {{0}}, true, 1, 1, {}, {}, "auto", 0, 0,
                                                   0, 0.5, 0.5, 100, 2);
    driver driven(multipath);
    std::atomic<bool> done = false;
    std::thread chooser([&] {
        for (size_t count = 2; count <= 20; ++count) {
            multipath->set_paths(std::vector<path>(count, {4.5 * static_cast<double>(count)}));
        }
        done = true;
    });
    uint64_t calls = 0;
    bool finite = true;
    for (; !done; ++calls) {
        driven.run(1);
        finite = finite && driven.output_is_finite();
        std::this_thread::sleep_for(std::chrono::microseconds(50));
    }
    chooser.join();
    BOOST_TEST(finite);
    BOOST_TEST(multipath->paths().size() == 20);
    BOOST_TEST(multipath->sample_index() == calls * call_size);
}

BOOST_AUTO_TEST_CASE(the_factories_take_fluctuation_passband_and_direction)
{
    path fluctuating{0, 0, 10, 0.5};
    fluctuating.m = 2;
    const auto fader = twdp_fader_cc::make(1e6, 100, fluctuating);
    fader->set_shadowing_db(4);
    BOOST_TEST(fader->m() == 2);
    BOOST_TEST(fader->shadowing_db() == 4);
    BOOST_TEST(driver(fader).run(3) == 0);
    BOOST_CHECK_THROW(twdp_fader_cc::make(1e6, 100, path{1e-6}), std::invalid_argument);

    const auto uplink = twdp_multipath_cc::make(1, 0, {{0.5}}, true, 4, 2, {}, {}, "auto", 0, 0, 0,
                                                0.5, 0.5, {}, 1, "", 0.98, true);
    BOOST_TEST(uplink->input_signature()->min_streams() == 2);
    BOOST_TEST(uplink->output_signature()->min_streams() == 4);
    BOOST_TEST(uplink->filter_delay() > 11);
}

BOOST_AUTO_TEST_CASE(noise_work_allocates_nothing_even_for_tags)
{
    const auto noise = twdp_awgn_cc::make(1e6, 10);
    driver driven(noise);
    driven.tag(5000, "twdp_cmd", pmt::cons(pmt::intern("snr_db"), pmt::from_long(3)));
    driven.tag(6000, "twdp_cmd", pmt::cons(pmt::intern("max_doppler"), pmt::from_long(3)));
    BOOST_TEST(driven.run(3) == 0);
    BOOST_TEST(noise->snr_db() == 3);
}

BOOST_AUTO_TEST_CASE(setters_may_race_with_work)
{
    const std::vector<std::shared_ptr<fading_block>> both = {twdp_fader_cc::make(1, 1e-4),
                                                             dense_multipath(90)};
    for (const auto& block : both) {
        driver driven(block);
        std::atomic<bool> done = false;
        std::thread setter([&] {
            for (int change = 0; change < 300; ++change) {
                block->set_max_doppler(1e-6 * (change % 50));
                block->set_seed(change);
            }
            done = true;
        });
        uint64_t calls = 0;
        bool finite = true;
        for (; !done || calls == 0; ++calls) {
            driven.run(1);
            finite = finite && driven.output_is_finite();
            std::this_thread::sleep_for(std::chrono::microseconds(50));
        }
        setter.join();
        BOOST_TEST(finite);
        BOOST_TEST(block->sample_index() == calls * call_size);
    }
}

BOOST_AUTO_TEST_CASE(malformed_tags_change_nothing)
{
    const auto fader = twdp_fader_cc::make(1e6, 100);
    fader->set_follow_rx_time(true);
    driver driven(fader);
    const pmt::pmt_t key = pmt::intern("seed");
    for (const pmt::pmt_t& junk :
         {pmt::PMT_NIL, key, pmt::make_u8vector(4, 0), pmt::cons(key, key),
          pmt::cons(key, pmt::from_double(1e300)), pmt::cons(key, pmt::from_double(NAN)),
          pmt::make_tuple(pmt::from_uint64(1), pmt::from_double(NAN))}) {
        driven.tag(7, "twdp_cmd", junk);
        driven.tag(7, "rx_time", junk);
        driven.tag(7, "rx_rate", junk);
    }
    driven.run(1);
    BOOST_TEST(fader->seed() == 0);
    BOOST_TEST(fader->sample_index() == call_size);
}

} // namespace gr::twdp::qa
