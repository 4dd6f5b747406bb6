// SPDX-License-Identifier: GPL-3.0-or-later
// The arguments and methods that twdp_multipath_cc and twdp.Channel share.
#pragma once

#include "description.h"
#include "methods.h"

#include "engine/model/settings.h"

namespace gr::twdp::bindings
{

// Defines the constructor as make(settings, extra...), with one keyword for each of `keywords`.
template <typename Bound, typename Make, typename... Keywords>
void def_wideband_constructor(Bound& bound, Make make, const Keywords&... keywords)
{
    using namespace py::literals;
    const auto construct = [make](any samp_rate, any max_doppler, any paths, any normalize,
                                  any num_tx, any num_rx, any tx_correlation, any rx_correlation,
                                  any diffuse, any num_sinusoids, any seed, any start_sample,
                                  any tx_spacing, any rx_spacing, any max_delay, any num_threads,
                                  std::conditional_t<true, any, Keywords>... extra) {
        return make(
            engine::settings{to_real("samp_rate", samp_rate),
                             to_real("max_doppler", max_doppler),
                             to_paths(paths),
                             to_flag("normalize", normalize),
                             {to_integer("num_tx", num_tx), to_real("tx_spacing", tx_spacing),
                              to_correlation("tx_correlation", tx_correlation)},
                             {to_integer("num_rx", num_rx), to_real("rx_spacing", rx_spacing),
                              to_correlation("rx_correlation", rx_correlation)},
                             to_string("diffuse", diffuse),
                             to_integer("num_sinusoids", num_sinusoids),
                             to_integer("seed", seed),
                             to_integer("start_sample", start_sample),
                             to_optional_real("max_delay", max_delay),
                             to_integer("num_threads", num_threads)},
            extra...);
    };
    bound.def(py::init(construct), "samp_rate"_a, "max_doppler"_a, "paths"_a, "normalize"_a = true,
              "num_tx"_a = 1, "num_rx"_a = 1, "tx_correlation"_a = py::none(),
              "rx_correlation"_a = py::none(), "diffuse"_a = "auto", "num_sinusoids"_a = 0,
              "seed"_a = 0, "start_sample"_a = 0, py::kw_only(), "tx_spacing"_a = 0.5,
              "rx_spacing"_a = 0.5, "max_delay"_a = py::none(), "num_threads"_a = 1, keywords...);
}

// Calls `compute` without the interpreter's lock, and hands its vector to NumPy with no copy.
template <typename Compute>
py::array computed_array(const std::vector<size_t>& shape, Compute compute)
{
    using values = decltype(compute());
    auto owned = std::make_unique<values>();
    {
        const py::gil_scoped_release released;
        *owned = compute();
    }
    const auto* data = owned->data();
    const py::capsule owner(owned.release(), [](void* held) { delete static_cast<values*>(held); });
    return py::array_t<typename values::value_type>(shape, data, owner);
}

template <typename Channel>
std::vector<path> paths_of(Channel& channel)
{
    const py::gil_scoped_release released;
    return channel.paths();
}

template <typename Channel>
py::array gains_at(Channel& channel, const std::vector<int64_t>& indices)
{
    return computed_array(
        {indices.size(), channel.num_rx(), channel.num_tx(), paths_of(channel).size()},
        [&] { return channel.path_gains(indices); });
}

template <typename Channel>
py::array delays_at(Channel& channel, const std::vector<int64_t>& indices)
{
    return computed_array({indices.size(), paths_of(channel).size()},
                          [&] { return channel.path_delays(indices); });
}

void check_response_size(size_t num_paths, size_t num_rows, size_t num_frequencies);

// H[n, r, t, f] = sum_p gains[n, r, t, p] exp(-j 2 pi f delays[n, p])
py::array response_of(const py::array& gains,
                      const dense<double>& delays,
                      const std::vector<double>& frequencies);

template <typename Bound>
void def_wideband_methods(Bound& bound)
{
    using namespace py::literals;
    using self = typename Bound::type;
    def_getter(bound, "num_tx", &self::num_tx, "Number of inputs.");
    def_getter(bound, "num_rx", &self::num_rx, "Number of outputs.");
    def_getter(bound, "filter_delay", &self::filter_delay,
               "Latency in samples that fractional delays add; 0 if all delays are whole.");
    bound.def(
        "paths", [](self& channel) { return from_paths(paths_of(channel)); },
        "A copy of the present paths.");
    def_setter(
        bound, "set_paths", "paths", &self::set_paths,
        [](const char* /*name*/, py::handle paths) { return to_paths(paths); },
        "Change the paths, matched by index. Their number, spectra and tracks are fixed, and so\n"
        "are their delays without max_delay.");
    bound.def(
        "path_gains",
        [](self& channel, any indices) { return gains_at(channel, to_indices(indices)); },
        "indices"_a,
        "Gains of shape (len(indices), num_rx, num_tx, len(paths)) at absolute sample indices,\n"
        "with path powers included, under the present settings.");
    bound.def(
        "path_delays",
        [](self& channel, any indices) { return delays_at(channel, to_indices(indices)); },
        "indices"_a, "Delays in seconds, of shape (len(indices), len(paths)).");
    bound.def(
        "frequency_response",
        [](self& channel, any indices, any frequencies) {
            const std::vector<int64_t> when = to_indices(indices);
            const std::vector<double> hertz = to_frequencies(frequencies);
            check_response_size(paths_of(channel).size(),
                                when.size() * channel.num_rx() * channel.num_tx(), hertz.size());
            return response_of(gains_at(channel, when), delays_at(channel, when), hertz);
        },
        "indices"_a, "frequencies"_a,
        "Response of shape (len(indices), num_rx, num_tx, len(frequencies)) at baseband\n"
        "frequencies in Hz, without the latency of filter_delay().");
}

} // namespace gr::twdp::bindings
