// SPDX-License-Identifier: GPL-3.0-or-later
// What the flat and the multipath block share: the channel, redraws and gaps in time.
#pragma once

#include "engine/judge.h"
#include "engine/replacement.h"
#include "live_block.h"
#include "timekeeper.h"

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
    bool follow_clock() override;
    void set_follow_clock(bool follow) override;
    void set_carrier(double carrier) override;

    // For the bindings too. These take the lock.
    void set(const engine::change& values);
    void replace_paths(const std::vector<path>& paths);
    engine::settings present_settings();
    // A copy, so that a long query does not hold up the stream.
    engine::model present_model();
    // Logs a doubt, and keeps it beside the judge's own: the marked text and the parameter.
    using doubt = std::pair<std::string, std::string>;
    void raise(const doubt& found);
    std::vector<doubt> doubts();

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

    // Hold d_setlock while using it, since new paths may bring a new one.
    engine::channel& channel() const { return *d_channel; }

    void read_tags(unsigned port, const std::vector<gr::tag_t>& tags) override;

    virtual bool starts_a_packet(const gr::tag_t& tag) const;

    // A gap in time lies before the next sample to go in, and then before the next to come out.
    virtual void begin_gap(uint64_t /*gap*/) {}
    virtual void end_gap(uint64_t /*gap*/) {}

private:
    draws present_draws() const final;
    void obey(const command& given) override;
    void run_scheduled(const event& due) override;
    void finish_work() override;
    void apply(const engine::change& values);
    void review();
    void note(const doubt& found);
    // Counts the input, so gaps that have not yet reached the output are included.
    uint64_t input_index() const { return d_channel->index() + d_coming_gaps; }

    engine::replaceable_channel d_channel;
    pmt::pmt_t d_redraw_key;
    timekeeper d_time;
    uint64_t d_coming_gaps = 0;
    std::optional<double> d_carrier;
    engine::judge d_judge;
    std::vector<doubt> d_doubts;
};

} // namespace gr::twdp
