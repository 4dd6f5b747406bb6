// SPDX-License-Identifier: GPL-3.0-or-later
// twdp_fader_cc, and twdp.gains, which takes the same arguments.
#include "blocks.h"
#include "description.h"

#include "blocks/factories.h"
#include "engine/gains/gain_generator.h"

#include <gnuradio/logger.h>

namespace gr::twdp::bindings
{
namespace
{

using namespace py::literals;

constexpr const char* fader_doc = R"(Flat two-wave with diffuse power (TWDP) fading.

Output 0 is the input times a gain of mean power 1. Optional output 1 is the gain.

samp_rate       Hz.
max_doppler     Hz, from 0 to samp_rate/2.
k_factor        Power of the rays over that of the scatter, linear, from 0 to inf.
gamma           Amplitude of ray 2 over that of ray 1, from 0 to 1.
aoa1, aoa2      Radians. A ray's Doppler is -max_doppler*cos(aoa), so an angle from 3GPP or
                a textbook is pi minus that angle here. None draws them from the seed.
diffuse         "ergodic" sinusoids are right in one run, and "xiao" on average over seeds.
                "filtered" is a Gaussian process. "auto" is "ergodic" for isotropic scatter,
                and else "filtered".
num_sinusoids   Up to 4096, and odd for "ergodic". 0 means 255, or 8 for "xiao".
seed            Picks the realization. -1 draws a seed and logs it.
start_sample    Absolute index of the first sample.
phase1, phase2  The rays' phases at index 0 in radians. None draws them.
spectrum        A twdp.Spectrum of the scatter. None is isotropic.)";

constexpr const char* gains_doc = R"(The gains of twdp_fader_cc as complex64, with no flowgraph.

With trials=m the shape is (m, num_samples), and row i uses seed + i.)";

engine::settings converted(any samp_rate,
                           any max_doppler,
                           any k_factor,
                           any gamma,
                           any aoa1,
                           any aoa2,
                           any diffuse,
                           any num_sinusoids,
                           any seed,
                           any start_sample,
                           any phase1,
                           any phase2,
                           any spectrum)
{
    return engine::flat_settings(
        to_real("samp_rate", samp_rate), to_real("max_doppler", max_doppler),
        to_real("k_factor", k_factor), to_real("gamma", gamma), to_optional_real("aoa1", aoa1),
        to_optional_real("aoa2", aoa2), to_string("diffuse", diffuse),
        to_integer("num_sinusoids", num_sinusoids), to_integer("seed", seed),
        to_integer("start_sample", start_sample), to_optional_real("phase1", phase1),
        to_optional_real("phase2", phase2), to_spectrum(spectrum));
}

// Call without the interpreter's lock. Takes it now and then, so that Ctrl-C works.
void fill_rows(const engine::settings& first_row, size_t rows, size_t columns, engine::sample* out)
{
    constexpr size_t samples_between_checks = 1 << 22;
    constexpr size_t row_overhead = 1 << 10; // a new seed takes about as long as this many samples
    engine::model channel(first_row);
    engine::gain_generator generator(channel);
    size_t since_check = 0;
    for (size_t row = 0; row < rows && columns > 0; ++row) {
        engine::change reseed;
        reseed.seed = first_row.seed + static_cast<int64_t>(row);
        channel.apply(reseed, 0);
        for (size_t done = 0; done < columns; done += samples_between_checks) {
            const size_t count = std::min(samples_between_checks, columns - done);
            generator.apply(engine::simd::operation::generate, {},
                            static_cast<uint64_t>(first_row.start_sample) + done, count, nullptr,
                            out + row * columns + done);
            since_check += count + row_overhead;
            if (since_check > 2 * samples_between_checks) {
                since_check = 0;
                check_signals();
            }
        }
    }
}

py::array_t<engine::sample> gains(const engine::settings& given, any num_samples, any trials)
{
    const int64_t columns = to_integer("num_samples", num_samples);
    engine::check_count("num_samples", columns, 0, engine::max_gains);
    const int64_t rows = trials.is_none() ? 1 : to_integer("trials", trials);
    engine::check_count("trials", rows, 1, engine::max_gains / std::max<int64_t>(columns, 1));
    const engine::settings first_row = engine::validated(given);
    engine::check_count("seed", first_row.seed, 0, INT64_MAX - (rows - 1));
    if (given.seed == -1) {
        gr::logger("twdp.gains").info("drew seed {}", first_row.seed);
    }

    py::array_t<engine::sample> out(trials.is_none() ? std::vector{columns}
                                                     : std::vector{rows, columns});
    engine::sample* data = out.mutable_data();
    {
        const py::gil_scoped_release released;
        fill_rows(first_row, static_cast<size_t>(rows), static_cast<size_t>(columns), data);
    }
    return out;
}

template <typename Define>
void with_channel_arguments(Define define)
{
    define("samp_rate"_a, "max_doppler"_a, "k_factor"_a = 10.0, "gamma"_a = 0.5,
           "aoa1"_a = default_aoa1, "aoa2"_a = default_aoa2, "diffuse"_a = "auto",
           "num_sinusoids"_a = 0, "seed"_a = 0, "start_sample"_a = 0);
}

void bind_gains(py::module_& module)
{
    const auto call = [](any num_samples, any samp_rate, any max_doppler, any k_factor, any gamma,
                         any aoa1, any aoa2, any diffuse, any num_sinusoids, any seed,
                         any start_sample, any trials, any phase1, any phase2, any spectrum) {
        return gains(converted(samp_rate, max_doppler, k_factor, gamma, aoa1, aoa2, diffuse,
                               num_sinusoids, seed, start_sample, phase1, phase2, spectrum),
                     num_samples, trials);
    };
    with_channel_arguments([&](const auto&... arguments) {
        module.def("gains", call, gains_doc, "num_samples"_a, arguments..., "trials"_a = py::none(),
                   py::kw_only(), "phase1"_a = py::none(), "phase2"_a = py::none(),
                   "spectrum"_a = py::none());
    });
}

} // namespace

void bind_fader(py::module_& module)
{
    using block = twdp_fader_cc;
    block_class<block> bound(module, "twdp_fader_cc", fader_doc);
    const auto make = [](any samp_rate, any max_doppler, any k_factor, any gamma, any aoa1,
                         any aoa2, any diffuse, any num_sinusoids, any seed, any start_sample,
                         any phase1, any phase2, any spectrum) {
        return make_fader(converted(samp_rate, max_doppler, k_factor, gamma, aoa1, aoa2, diffuse,
                                    num_sinusoids, seed, start_sample, phase1, phase2, spectrum));
    };
    with_channel_arguments([&](const auto&... arguments) {
        bound.def(py::init(make), arguments..., py::kw_only(), "phase1"_a = py::none(),
                  "phase2"_a = py::none(), "spectrum"_a = py::none());
    });
    bound.def(
        "sinusoids",
        [](block& fader) {
            const auto [amplitudes, frequencies] = fader.sinusoids();
            const auto count = static_cast<py::ssize_t>(amplitudes.size());
            return py::make_tuple(py::array(count, amplitudes.data()),
                                  py::array(count, frequencies.data()));
        },
        "(a, f), the two rays first, with gain[n] = sum(a * exp(2j*pi*f*n/samp_rate)).");

    def_live_control(bound);
    def_setter(bound, "set_samp_rate", "samp_rate", &block::set_samp_rate, to_real,
               "Change the sample rate, in Hz, with no step in the gain.");
    bound.def("_set_rates", [](block& fader, any samp_rate, any max_doppler) {
        const double rate = to_real("samp_rate", samp_rate);
        const double doppler = to_real("max_doppler", max_doppler);
        const py::gil_scoped_release released;
        fader.set_rates(rate, doppler);
    });
    def_getter(bound, "k_factor", &block::k_factor, "Power of the rays over that of the scatter.");
    def_setter(bound, "set_k_factor", "k_factor", &block::set_k_factor, to_real,
               "Change K, linear. Rescales the sinusoids only.");
    def_getter(bound, "gamma", &block::gamma, "Amplitude of ray 2 over that of ray 1.");
    def_setter(bound, "set_gamma", "gamma", &block::set_gamma, to_real,
               "Change gamma. Rescales the rays only.");
    def_getter(bound, "aoa1", &block::aoa1, "Angle of ray 1 in radians.");
    def_setter(bound, "set_aoa1", "aoa1", &block::set_aoa1, to_real,
               "Turn ray 1, whose Doppler is -max_doppler*cos(aoa1), with no step in the gain.");
    def_getter(bound, "aoa2", &block::aoa2, "Angle of ray 2 in radians.");
    def_setter(bound, "set_aoa2", "aoa2", &block::set_aoa2, to_real,
               "Turn ray 2, whose Doppler is -max_doppler*cos(aoa2), with no step in the gain.");
    bind_gains(module);
}

} // namespace gr::twdp::bindings
