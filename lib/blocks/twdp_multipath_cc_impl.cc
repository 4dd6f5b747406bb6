// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst_fader.h"
#include "channel_block.h"
#include "engine/gains/true_channel.h"
#include "factories.h"
#include "larger_buffers.h"

#include <gnuradio/io_signature.h>

namespace gr::twdp
{
namespace
{

gr::io_signature::sptr antennas(const engine::settings& given, bool transmit)
{
    const int64_t count = transmit ? given.tx.size : given.rx.size;
    engine::check_count(transmit ? "num_tx" : "num_rx", count, 1, engine::max_antennas);
    return gr::io_signature::make(static_cast<int>(count), static_cast<int>(count),
                                  sizeof(gr_complex));
}

template <typename Item, typename Items>
port_pointers<Item> from_item(const Items& items, size_t first)
{
    port_pointers<Item> streams{{}, items.size()};
    for (size_t port = 0; port < items.size(); ++port) {
        streams.at[port] = static_cast<Item*>(items[port]) + first;
    }
    return streams;
}

class twdp_multipath_cc_impl final : public twdp_multipath_cc, public channel_block
{
public:
    twdp_multipath_cc_impl(const engine::settings& given, const std::string& burst_tag)
        : gr::sync_block(
              "twdp_multipath_cc", antennas(given, !given.reverse), antennas(given, given.reverse)),
          channel_block(given, block_kind::multipath), d_num_tx(static_cast<size_t>(given.tx.size)),
          d_num_rx(static_cast<size_t>(given.rx.size)), d_filter_delay(channel().filter_delay()),
          d_burst_tag(burst_tag), d_stream(d_filter_delay), d_buffers(*this, given.samp_rate)
    {
        set_tag_propagation_policy(TPP_DONT);
        d_forwarded.reserve(256);
        if (!burst_tag.empty()) {
            d_bursts.emplace(
                burst_tag, d_filter_delay,
                [this](std::vector<gr::tag_t>& tags, uint64_t first, uint64_t end) {
                    get_tags_in_range(tags, 0, first, end);
                },
                d_logger);
        }
    }

    size_t num_tx() override { return d_num_tx; }
    size_t num_rx() override { return d_num_rx; }
    size_t filter_delay() override { return d_filter_delay; }
    std::string burst_tag() override { return d_burst_tag; }

    bool is_effectively_flat() override
    {
        const lock guard(d_setlock);
        return engine::is_effectively_flat(channel().source());
    }

    std::vector<path> paths() override { return present_settings().paths; }
    void set_paths(const std::vector<path>& paths) override { replace_paths(paths); }

    std::vector<gr_complex> path_gains(const std::vector<int64_t>& indices) override
    {
        return engine::path_gains(present_model(), indices);
    }

    std::vector<double> path_delays(const std::vector<int64_t>& indices) override
    {
        return engine::path_delays(present_model(), indices);
    }

    bool check_topology(int /*ninputs*/, int noutputs) override
    {
        d_buffers.ask_for_outputs(noutputs);
        return true;
    }

    bool start() override
    {
        d_buffers.exchange_inputs();
        if (d_bursts && detail()) {
            d_bursts->resume(nitems_read(0));
        }
        return channel_block::start();
    }

    void forecast(int noutput_items, gr_vector_int& needed) override
    {
        std::fill(needed.begin(), needed.end(),
                  d_bursts ? d_bursts->items_needed(*detail()) : noutput_items);
    }

    int general_work(int noutput_items,
                     gr_vector_int& ninput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items) override
    {
        d_buffers.finish_exchange();
        const int available = *std::min_element(ninput_items.begin(), ninput_items.end());
        const int count =
            d_bursts ? d_bursts->items_ready(*detail(), available, noutput_items) : noutput_items;
        return gr::sync_block::general_work(count, ninput_items, input_items, output_items);
    }

private:
    size_t latency() const override { return d_bursts ? 0 : d_filter_delay; }

    bool starts_a_packet(const gr::tag_t& tag) const override
    {
        return d_bursts ? d_bursts->starts_a_burst(tag) : channel_block::starts_a_packet(tag);
    }

    void begin_gap(uint64_t gap) override
    {
        if (!d_bursts) {
            d_stream.begin_gap(gap);
        }
    }

    void end_gap(uint64_t gap) override
    {
        if (d_bursts) {
            d_bursts->interrupt();
        } else {
            d_stream.end_gap(channel(), gap);
        }
    }

    void read_tags(unsigned port, const std::vector<gr::tag_t>& tags) override
    {
        channel_block::read_tags(port, tags);
        forward_tags(port, tags);
        if (latency() > 0 && !d_warned_of_bursts) {
            warn_of_bursts(tags);
        }
    }

    void warn_of_bursts(const std::vector<gr::tag_t>& tags)
    {
        const auto found = std::find_if(tags.begin(), tags.end(), marks_a_burst);
        if (found != tags.end()) {
            d_warned_of_bursts = true;
            d_logger->warn("{0} tags move by the latency of {1} samples, and a burst's end stays "
                           "inside until more input comes. To fade each burst whole, set "
                           "burst_tag=\"{0}\"",
                           describe(found->key), latency());
        }
    }

    // Every output hears every input, but a tag that several inputs carry goes out once.
    void forward_tags(unsigned port, const std::vector<gr::tag_t>& tags)
    {
        if (port == 0) {
            d_forwarded.clear();
        }
        const auto from_earlier_ports = static_cast<std::ptrdiff_t>(d_forwarded.size());
        for (gr::tag_t tag : tags) {
            tag.offset -= nitems_read(port);
            const auto is_copy = [&tag](const gr::tag_t& other) {
                return other.offset == tag.offset && pmt::eq(other.key, tag.key) &&
                       pmt::equal(other.value, tag.value);
            };
            if (std::any_of(d_forwarded.begin(), d_forwarded.begin() + from_earlier_ports,
                            is_copy)) {
                continue;
            }
            d_forwarded.push_back(tag);
            for (int out = 0; out < output_signature()->max_streams(); ++out) {
                add_item_tag(out, nitems_written(out) + tag.offset + latency(), tag.key, tag.value,
                             tag.srcid);
            }
        }
    }

    void process(const gr_vector_const_void_star& input_items,
                 const gr_vector_void_star& output_items,
                 size_t first,
                 size_t count) override
    {
        const inputs in = from_item<const gr_complex>(input_items, first);
        const outputs out = from_item<gr_complex>(output_items, first);
        if (d_bursts) {
            d_bursts->fade(channel(), in, out, count);
        } else {
            d_stream.fade(channel(), in, out, count);
        }
    }

    // New paths change none of these, so they are read without the lock.
    const size_t d_num_tx;
    const size_t d_num_rx;
    const size_t d_filter_delay;
    const std::string d_burst_tag;
    stream_fader d_stream;
    larger_buffers d_buffers;
    std::optional<burst_fader> d_bursts;
    bool d_warned_of_bursts = false;
    std::vector<gr::tag_t> d_forwarded; // offsets count from the start of this call
};

} // namespace

twdp_multipath_cc::sptr make_multipath(const engine::settings& given, const std::string& burst_tag)
{
    return std::make_shared<twdp_multipath_cc_impl>(given, burst_tag);
}

twdp_multipath_cc::sptr twdp_multipath_cc::make(double samp_rate,
                                                double max_doppler,
                                                const std::vector<path>& paths,
                                                bool normalize,
                                                int64_t num_tx,
                                                int64_t num_rx,
                                                const antenna_correlation& tx_correlation,
                                                const antenna_correlation& rx_correlation,
                                                const std::string& diffuse,
                                                int64_t num_sinusoids,
                                                int64_t seed,
                                                int64_t start_sample,
                                                double tx_spacing,
                                                double rx_spacing,
                                                std::optional<double> max_delay,
                                                int64_t num_threads,
                                                const std::string& burst_tag,
                                                double passband,
                                                bool reverse)
{
    return make_multipath({samp_rate,
                           max_doppler,
                           paths,
                           normalize,
                           {num_tx, tx_spacing, tx_correlation},
                           {num_rx, rx_spacing, rx_correlation},
                           diffuse,
                           num_sinusoids,
                           seed,
                           start_sample,
                           max_delay,
                           num_threads,
                           passband,
                           reverse},
                          burst_tag);
}

} // namespace gr::twdp
