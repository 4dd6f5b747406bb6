// SPDX-License-Identifier: GPL-3.0-or-later
// twdp_awgn_cc and twdp.add_noise.
#include "blocks.h"

#include "engine/noise.h"

#include <gnuradio/twdp/twdp_awgn_cc.h>

namespace gr::twdp::bindings
{
namespace
{

using namespace py::literals;
using block = twdp_awgn_cc;

constexpr const char* block_doc = R"(Adds white Gaussian noise at a stated SNR.

noise power per sample = signal_power * 10^(-snr_db/10) * samp_rate/bandwidth

samp_rate     Hz.
snr_db        Signal power over the noise power in the bandwidth; inf adds no noise.
signal_power  Mean power before fading, linear. The input is never measured.
bandwidth     Hz, up to samp_rate; None means samp_rate. The noise fills the whole band anyway.
seed          Picks the noise; give each antenna its own. -1 draws a seed and logs it.
start_sample  Absolute index of the first sample.)";

constexpr const char* add_noise_doc =
    R"(Return samples plus the noise of twdp_awgn_cc, as complex64.

Time runs along the last axis, from index start_sample. Each row has noise of its own, and the
first has the block's. The other arguments are the block's.)";

block::sptr
make(any samp_rate, any snr_db, any signal_power, any bandwidth, any seed, any start_sample)
{
    return block::make(to_real("samp_rate", samp_rate), to_real("snr_db", snr_db),
                       to_real("signal_power", signal_power),
                       to_optional_real("bandwidth", bandwidth), to_integer("seed", seed),
                       to_integer("start_sample", start_sample));
}

void set_levels(block& self, any samp_rate, any snr_db, any signal_power, any bandwidth)
{
    const engine::noise_settings next{to_real("samp_rate", samp_rate), to_real("snr_db", snr_db),
                                      to_real("signal_power", signal_power),
                                      to_optional_real("bandwidth", bandwidth)};
    const py::gil_scoped_release released;
    self.set_levels(next.samp_rate, next.snr_db, next.signal_power, next.bandwidth);
}

py::array add_noise(any samples,
                    any samp_rate,
                    any snr_db,
                    any signal_power,
                    any bandwidth,
                    any seed,
                    any start_sample)
{
    const engine::noise_settings given{to_real("samp_rate", samp_rate),
                                       to_real("snr_db", snr_db),
                                       to_real("signal_power", signal_power),
                                       to_optional_real("bandwidth", bandwidth),
                                       to_integer("seed", seed),
                                       to_integer("start_sample", start_sample)};
    const engine::noise_source noise(given);
    const dense<engine::sample> clean = to_samples(samples);
    if (given.seed == -1) {
        gr::logger("twdp.add_noise").info("drew seed {}", noise.config().seed);
    }
    py::array_t<engine::sample> noisy(std::vector(clean.shape(), clean.shape() + clean.ndim()));
    const auto size = static_cast<size_t>(clean.size());
    const auto length = static_cast<size_t>(clean.ndim() == 0 ? 1 : clean.shape(clean.ndim() - 1));
    const engine::sample* in = clean.data();
    engine::sample* out = noisy.mutable_data();
    {
        const py::gil_scoped_release released;
        for (size_t first = 0; first < size; first += length) {
            noise.add(in + first, out + first, length, static_cast<uint64_t>(given.start_sample),
                      first / length);
        }
    }
    return noisy;
}

} // namespace

void bind_noise(py::module_& module)
{
    module.def("add_noise", &add_noise, "samples"_a, "samp_rate"_a, "snr_db"_a,
               "signal_power"_a = 1.0, "bandwidth"_a = py::none(), "seed"_a = 0,
               "start_sample"_a = 0, add_noise_doc);

    block_class<block> bound(module, "twdp_awgn_cc", block_doc);
    bound.def(py::init(&make), "samp_rate"_a, "snr_db"_a, "signal_power"_a = 1.0,
              "bandwidth"_a = py::none(), "seed"_a = 0, "start_sample"_a = 0);
    def_getter(bound, "noise_power", &block::noise_power, "Per sample, over the whole band.");
    def_getter(bound, "samp_rate", &block::samp_rate, "Sample rate in Hz.");
    def_setter(bound, "set_samp_rate", "samp_rate", &block::set_samp_rate, to_real,
               "Change the sample rate, in Hz.");
    def_getter(bound, "snr_db", &block::snr_db, "The SNR in dB.");
    def_setter(bound, "set_snr_db", "snr_db", &block::set_snr_db, to_real,
               "Change the SNR, in dB; inf adds no noise.");
    def_getter(bound, "signal_power", &block::signal_power, "Mean power before fading.");
    def_setter(bound, "set_signal_power", "signal_power", &block::set_signal_power, to_real,
               "Change the signal power that the SNR refers to.");
    def_getter(bound, "bandwidth", &block::bandwidth, "In Hz, or None for the sample rate.");
    def_setter(bound, "set_bandwidth", "bandwidth", &block::set_bandwidth, to_optional_real,
               "Change the bandwidth in which the SNR counts noise; None means the sample rate.");
    bound.def("set_levels", &set_levels, "samp_rate"_a, "snr_db"_a, "signal_power"_a, "bandwidth"_a,
              "Set all four at once, so that they are judged together.");
    def_getter(bound, "seed", &block::seed, "The seed in use, also when -1 was given.");
    def_setter(bound, "set_seed", "seed", &block::set_seed, to_integer,
               "Go on as if made with this seed. -1 draws one and logs it.");
    def_getter(bound, "sample_index", &block::sample_index, "Absolute index of the next sample.");
}

} // namespace gr::twdp::bindings
