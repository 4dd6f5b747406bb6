// SPDX-License-Identifier: GPL-3.0-or-later
// What the flat and the multipath block share: the channel, redraws and a radio's time.
#pragma once

#include "engine/channel.h"
#include "engine/judge.h"
#include "live_block.h"
#include "radio_clock.h"

#include <gnuradio/twdp/fading_block.h>

namespace gr::twdp
{

class channel_block : virtual public fading_block, public live_block
{
public:
    double samp_rate() override;
    double max_doppler() override;
    void set_max_doppler(double max_doppler) override;
    int64_t seed() override;
    void set_seed(int64_t seed) override;
    uint64_t sample_index() override;
    std::string redraw_tag() override;
    void set_redraw_tag(const std::string& key) override;
    bool follow_rx_time() override;
    void set_follow_rx_time(bool follow) override;
    bool follow_tx_time() override;
    void set_follow_tx_time(bool follow) override;

    // For the bindings too. These take the lock.
    void set(const engine::change& values);
    void replace_paths(const std::vector<path>& paths);
    engine::settings present_settings();
    // A copy, so that a long query does not hold up the stream.
    engine::model present_model();

protected:
    channel_block(const engine::settings& given, block_kind kind);

    template <typename Field>
    void set(std::optional<Field> engine::change::*field, Field value)
    {
        engine::change values;
        values.*field = value;
        set(values);
    }
    void set(std::string_view path_parameter, double value);

    // Hold d_setlock while using it.
    engine::channel& channel() { return d_channel; }
    const engine::channel& channel() const { return d_channel; }

    void read_tags(unsigned port, const std::vector<gr::tag_t>& tags) override;

private:
    void obey(const command& given) override { apply(given.values); }
    void run_scheduled(const event& due) override;
    void apply(const engine::change& values);
    void read_rx_rate(const pmt::pmt_t& value);
    double clock_rate() const { return d_rx_rate.value_or(d_channel.config().samp_rate); }
    void settle_clocks(double old_rate);
    void log_doubts();

    const pmt::pmt_t d_rx_rate_key = pmt::intern("rx_rate");
    engine::channel d_channel;
    pmt::pmt_t d_redraw_key;
    radio_clock d_rx_clock{"rx_time"};
    radio_clock d_tx_clock{"tx_time"};
    std::optional<double> d_rx_rate;
    engine::judge d_judge;
};

} // namespace gr::twdp
