// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/noise.h"
#include "live_block.h"

#include <gnuradio/io_signature.h>
#include <gnuradio/twdp/twdp_awgn_cc.h>

namespace gr::twdp
{
namespace
{

using engine::noise_settings;

class twdp_awgn_cc_impl final : public twdp_awgn_cc, public live_block
{
public:
    explicit twdp_awgn_cc_impl(const noise_settings& given)
        : gr::sync_block("twdp_awgn_cc",
                         gr::io_signature::make(1, 1, sizeof(gr_complex)),
                         gr::io_signature::make(1, 1, sizeof(gr_complex))),
          live_block(block_kind::noise), d_noise(given),
          d_first_index(static_cast<uint64_t>(given.start_sample)), d_index(d_first_index)
    {
        log_if_drawn(given.seed, d_noise.config().seed);
    }

    double noise_power() override { return present().power(); }
    double samp_rate() override { return present().config().samp_rate; }
    void set_samp_rate(double samp_rate) override { set(&noise_settings::samp_rate, samp_rate); }
    double snr_db() override { return present().config().snr_db; }
    void set_snr_db(double snr_db) override { set(&noise_settings::snr_db, snr_db); }
    double signal_power() override { return present().config().signal_power; }
    void set_signal_power(double power) override { set(&noise_settings::signal_power, power); }
    std::optional<double> bandwidth() override { return present().config().bandwidth; }
    void set_bandwidth(std::optional<double> hertz) override
    {
        set(&noise_settings::bandwidth, hertz);
    }
    int64_t seed() override { return present().config().seed; }
    void set_seed(int64_t seed) override { set(&noise_settings::seed, seed); }

    void set_levels(double samp_rate,
                    double snr_db,
                    double signal_power,
                    std::optional<double> bandwidth) override
    {
        const lock guard(d_setlock);
        replace({samp_rate, snr_db, signal_power, bandwidth, d_noise.config().seed});
    }

    void set_bit_rate(double bit_rate) override
    {
        engine::check_bit_rate(bit_rate);
        const lock guard(d_setlock);
        d_bit_rate = bit_rate;
    }

    uint64_t sample_index() override
    {
        const lock guard(d_setlock);
        return d_index;
    }

private:
    engine::noise_source present()
    {
        const lock guard(d_setlock);
        return d_noise;
    }

    template <typename Field>
    void set(Field noise_settings::*field, Field value)
    {
        const lock guard(d_setlock);
        noise_settings next = d_noise.config();
        next.*field = value;
        replace(next);
    }

    void replace(const noise_settings& next)
    {
        d_noise = engine::noise_source(next);
        log_if_drawn(next.seed, d_noise.config().seed);
        draws_changed();
    }

    draws present_draws() const override
    {
        return {d_noise.config().seed,
                d_noise.power() > 0 ? std::optional(d_first_index) : std::nullopt};
    }

    void obey(const command& given) override
    {
        noise_settings next = d_noise.config();
        next.samp_rate = given.values.samp_rate.value_or(next.samp_rate);
        next.signal_power = given.signal_power.value_or(next.signal_power);
        next.bandwidth = given.bandwidth ? given.bandwidth : next.bandwidth;
        replace(engine::with_terms(next, given.snr_db, given.noise, d_bit_rate));
        d_bit_rate = given.noise.bit_rate ? given.noise.bit_rate : d_bit_rate;
    }

    void process(const gr_vector_const_void_star& input_items,
                 const gr_vector_void_star& output_items,
                 size_t first,
                 size_t count) override
    {
        d_noise.add(static_cast<const gr_complex*>(input_items[0]) + first,
                    static_cast<gr_complex*>(output_items[0]) + first, count, d_index);
        d_index += count;
    }

    engine::noise_source d_noise;
    const uint64_t d_first_index;
    uint64_t d_index;
    std::optional<double> d_bit_rate;
};

} // namespace

twdp_awgn_cc::sptr twdp_awgn_cc::make(double samp_rate,
                                      double snr_db,
                                      double signal_power,
                                      std::optional<double> bandwidth,
                                      int64_t seed,
                                      int64_t start_sample)
{
    return std::make_shared<twdp_awgn_cc_impl>(
        noise_settings{samp_rate, snr_db, signal_power, bandwidth, seed, start_sample});
}

} // namespace gr::twdp
