// SPDX-License-Identifier: GPL-3.0-or-later
// The parts of the extension twdp._engine.
#pragma once

#include "arguments.h"

namespace gr::twdp::bindings
{

void bind_batch(py::module_& module);
void bind_channel(py::module_& module);
void bind_gains(py::module_& module);
void bind_noise(py::module_& module);

} // namespace gr::twdp::bindings
