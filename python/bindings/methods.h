// SPDX-License-Identifier: GPL-3.0-or-later
// Binding the getters and setters of an object that has a lock of its own. They wait for that
// lock, so they let go of the interpreter's.
#pragma once

#include "arguments.h"

namespace gr::twdp::bindings
{

template <typename Bound, typename Owner, typename Value>
void def_getter(Bound& bound, const char* name, Value (Owner::*get)(), const char* doc)
{
    bound.def(
        name, [get](typename Bound::type& self) { return (self.*get)(); }, doc,
        py::call_guard<py::gil_scoped_release>());
}

template <typename Bound, typename Owner, typename Value, typename Convert>
void def_setter(Bound& bound,
                const char* method,
                const char* parameter,
                void (Owner::*set)(Value),
                Convert convert,
                const char* doc)
{
    bound.def(
        method,
        [=](typename Bound::type& self, any value) {
            const auto converted = convert(parameter, value);
            const py::gil_scoped_release released;
            (self.*set)(converted);
        },
        py::arg(parameter), doc);
}

// What every fading channel has.
template <typename Bound>
void def_fading_methods(Bound& bound)
{
    using self = typename Bound::type;
    def_getter(bound, "samp_rate", &self::samp_rate, "Sample rate in Hz.");
    def_getter(bound, "max_doppler", &self::max_doppler, "Largest Doppler shift in Hz.");
    def_setter(bound, "set_max_doppler", "max_doppler", &self::set_max_doppler, to_real,
               "Change the largest Doppler shift, in Hz, with no step in the gain.");
    def_getter(bound, "seed", &self::seed, "The seed in use, also when -1 was given.");
    def_setter(bound, "set_seed", "seed", &self::set_seed, to_integer,
               "Go on as if made with this seed. -1 draws one and logs it.");
    def_getter(bound, "sample_index", &self::sample_index, "Absolute index of the next sample.");
}

void bind_channel(py::module_& module);

} // namespace gr::twdp::bindings
