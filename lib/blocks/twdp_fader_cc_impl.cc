// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel_block.h"
#include "factories.h"

#include <gnuradio/io_signature.h>

namespace gr::twdp
{
namespace
{

using engine::change;

class twdp_fader_cc_impl final : public twdp_fader_cc, public channel_block
{
public:
    explicit twdp_fader_cc_impl(const engine::settings& given)
        : gr::sync_block("twdp_fader_cc",
                         gr::io_signature::make(1, 1, sizeof(gr_complex)),
                         gr::io_signature::make(1, 2, sizeof(gr_complex))),
          channel_block(given, block_kind::flat)
    {
    }

    amplitudes_and_frequencies sinusoids() override
    {
        const lock guard(d_setlock);
        const engine::path_process& process = channel().source().process(0);
        if (process.spectrum) {
            engine::refuse("diffuse", R"("ergodic" or "xiao" for sinusoids())", R"("filtered")");
        }
        // With these the amplitudes change over time, so no fixed sum is the gain.
        const path& only = channel().config().paths[0];
        if (only.m < engine::infinity && only.k_factor > 0) {
            engine::refuse("m", "inf for sinusoids()", engine::to_text(only.m));
        }
        if (only.shadowing_db > 0) {
            engine::refuse("shadowing_db", "0 for sinusoids()", engine::to_text(only.shadowing_db));
        }
        amplitudes_and_frequencies listed;
        for (const engine::sinusoid& term : process.sinusoids) {
            listed.first.push_back(engine::complex_amplitude(term));
            listed.second.push_back(engine::cycles_per_sample(term) * channel().config().samp_rate);
        }
        return listed;
    }

    void set_samp_rate(double samp_rate) override { set(&change::samp_rate, samp_rate); }
    void set_rates(double samp_rate, double max_doppler) override
    {
        change values;
        values.samp_rate = samp_rate;
        values.max_doppler = max_doppler;
        set(values);
    }
    double k_factor() override { return only_path().k_factor; }
    void set_k_factor(double k_factor) override { set("k_factor", k_factor); }
    double gamma() override { return only_path().gamma; }
    void set_gamma(double gamma) override { set("gamma", gamma); }
    double aoa1() override { return arrival(0); }
    void set_aoa1(double aoa1) override { set("aoa1", aoa1); }
    double aoa2() override { return arrival(1); }
    void set_aoa2(double aoa2) override { set("aoa2", aoa2); }
    double m() override { return only_path().m; }
    void set_m(double m) override { set("m", m); }
    double shadowing_db() override { return only_path().shadowing_db; }
    void set_shadowing_db(double shadowing_db) override { set("shadowing_db", shadowing_db); }

private:
    path only_path()
    {
        const lock guard(d_setlock);
        return channel().config().paths[0];
    }

    double arrival(size_t ray)
    {
        const lock guard(d_setlock);
        return channel().source().arrival(0, ray);
    }

    void process(const gr_vector_const_void_star& input_items,
                 const gr_vector_void_star& output_items,
                 size_t first,
                 size_t count) override
    {
        const auto* in = static_cast<const gr_complex*>(input_items[0]) + first;
        auto* out = static_cast<gr_complex*>(output_items[0]) + first;
        auto* gain =
            output_items.size() == 1 ? nullptr : static_cast<gr_complex*>(output_items[1]) + first;
        channel().fade_flat(in, out, gain, count);
    }
};

} // namespace

twdp_fader_cc::sptr make_fader(const engine::settings& given)
{
    return std::make_shared<twdp_fader_cc_impl>(given);
}

twdp_fader_cc::sptr twdp_fader_cc::make(double samp_rate,
                                        double max_doppler,
                                        double k_factor,
                                        double gamma,
                                        std::optional<double> aoa1,
                                        std::optional<double> aoa2,
                                        const std::string& diffuse,
                                        int64_t num_sinusoids,
                                        int64_t seed,
                                        int64_t start_sample,
                                        std::optional<double> phase1,
                                        std::optional<double> phase2,
                                        const std::shared_ptr<const doppler_spectrum>& spectrum)
{
    const path only{0, 0, k_factor, gamma, aoa1, aoa2, {}, {}, spectrum, {}, phase1, phase2};
    return make(samp_rate, max_doppler, only, diffuse, num_sinusoids, seed, start_sample);
}

twdp_fader_cc::sptr twdp_fader_cc::make(double samp_rate,
                                        double max_doppler,
                                        const path& only,
                                        const std::string& diffuse,
                                        int64_t num_sinusoids,
                                        int64_t seed,
                                        int64_t start_sample)
{
    if (only.delay != 0 || only.power_db != 0 || only.track || only.playback) {
        engine::refuse("the path",
                       "at delay 0 and 0 dB with no track or playback; twdp_multipath_cc takes any",
                       "another");
    }
    return make_fader(
        {samp_rate, max_doppler, {only}, true, {}, {}, diffuse, num_sinusoids, seed, start_sample});
}

} // namespace gr::twdp
