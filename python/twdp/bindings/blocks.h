// SPDX-License-Identifier: GPL-3.0-or-later
// Binding helpers that both blocks use.
#pragma once

#include "arguments.h"

#include <gnuradio/twdp/fading_block.h>

namespace gr::twdp::bindings
{

template <typename Block>
using block_class =
    py::class_<Block, gr::sync_block, gr::block, gr::basic_block, std::shared_ptr<Block>>;

// Methods wait for the block's lock, so they let go of the interpreter's.
template <typename Block, typename Owner, typename Value>
void def_getter(block_class<Block>& bound, const char* name, Value (Owner::*get)(), const char* doc)
{
    bound.def(
        name, [get](Block& block) { return (block.*get)(); }, doc,
        py::call_guard<py::gil_scoped_release>());
}

template <typename Block, typename Owner, typename Value, typename Convert>
void def_setter(block_class<Block>& bound,
                const char* method,
                const char* parameter,
                void (Owner::*set)(Value),
                Convert convert,
                const char* doc)
{
    bound.def(
        method,
        [=](Block& block, const py::object& value) {
            const auto converted = convert(parameter, value);
            const py::gil_scoped_release released;
            (block.*set)(converted);
        },
        py::arg(parameter), doc);
}

template <typename Block>
void def_live_control(block_class<Block>& bound)
{
    using base = fading_block;
    def_getter(bound, "samp_rate", &base::samp_rate, "Sample rate in Hz.");
    def_getter(bound, "max_doppler", &base::max_doppler, "Largest Doppler shift in Hz.");
    def_setter(bound, "set_max_doppler", "max_doppler", &base::set_max_doppler, to_real,
               "Change the largest Doppler shift, in Hz, with no step in the gain.");
    def_getter(bound, "seed", &base::seed, "The seed in use, also when -1 was given.");
    def_setter(bound, "set_seed", "seed", &base::set_seed, to_integer,
               "Go on as a block made with this seed would. -1 draws one and logs it.");
    def_getter(bound, "sample_index", &base::sample_index, "Absolute index of the next sample.");
    def_getter(bound, "redraw_tag", &base::redraw_tag, "Key of the redraw tag; empty if off.");
    def_setter(
        bound, "set_redraw_tag", "key", &base::set_redraw_tag,
        [](const char* name, py::handle key) { return key.is_none() ? "" : to_string(name, key); },
        "Start an independent realization at each tag with this key. None or '' turns it off.");
    def_getter(bound, "follow_rx_time", &base::follow_rx_time, "Whether rx_time is followed.");
    def_setter(bound, "set_follow_rx_time", "follow", &base::set_follow_rx_time, to_flag,
               "Move the channel on over the gaps that rx_time tags reveal.");
}

void bind_fader(py::module_& module);
void bind_multipath(py::module_& module);

} // namespace gr::twdp::bindings
