// SPDX-License-Identifier: GPL-3.0-or-later
// Binding the methods of an object that has a lock of its own. They wait for that lock, so they let
// go of the interpreter's. The public methods and their docstrings are in Python, on top of these.
#pragma once

#include "description.h"
#include "settings.h"
#include "snapshot.h"

namespace gr::twdp::bindings
{

template <typename Work>
auto unlocked(Work work)
{
    const without_gil released;
    return work();
}

template <typename Bound, typename Owner, typename Value>
void def_getter(Bound& bound, const char* name, Value (Owner::*get)())
{
    bound.def(
        name, [get](typename Bound::type& self) { return (self.*get)(); },
        py::call_guard<without_gil>());
}

template <typename Bound, typename Owner, typename Value, typename Convert>
void def_setter(Bound& bound,
                const char* method,
                const char* parameter,
                void (Owner::*set)(Value),
                Convert convert)
{
    bound.def(method, [=](typename Bound::type& self, any value) {
        const auto converted = convert(parameter, value);
        const without_gil released;
        (self.*set)(converted);
    });
}

// What twdp/_channel/methods.py builds on. `core` gives the object that has these methods.
template <typename Bound, typename Core>
void def_channel_methods(Bound& bound, Core core)
{
    using bound_type = typename Bound::type;
    const auto settings_of = [core](bound_type& self) {
        return unlocked([&] { return core(self).present_settings(); });
    };
    def_getter(bound, "_sample_index", &bound_type::sample_index);
    bound.def("_settings", [=](bound_type& self) { return from_settings(settings_of(self)); });
    bound.def("_paths", [=](bound_type& self) { return from_paths(settings_of(self).paths); });
    bound.def("_snapshot", [=](bound_type& self) {
        return unlocked(
            [&] { return std::make_unique<engine::model>(core(self).present_model()); });
    });
    bound.def("_change", [=](bound_type& self, const py::dict& values) {
        const engine::change changed = to_change(values);
        unlocked([&] { core(self).set(changed); });
    });
    bound.def("_set_paths", [=](bound_type& self, any paths) {
        const std::vector<path> converted = to_paths(paths);
        unlocked([&] { core(self).replace_paths(converted); });
    });
}

} // namespace gr::twdp::bindings
