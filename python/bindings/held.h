// SPDX-License-Identifier: GPL-3.0-or-later
// The parts of a path that may be large. Each exists once, in C++: its Python object holds it in a
// capsule and shows its arrays as views, and channels share it.
#pragma once

#include "arguments.h"

namespace gr::twdp::bindings
{

using held = std::variant<std::shared_ptr<const keyframes>,
                          std::shared_ptr<const ray_set>,
                          std::shared_ptr<const sampled_gains>>;

py::capsule to_capsule(held part);
const held& from_capsule(const py::capsule& capsule);

// What twdp/_description/held.py and its subclasses call.
void bind_held(py::module_& module);

} // namespace gr::twdp::bindings
