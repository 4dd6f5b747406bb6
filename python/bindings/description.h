// SPDX-License-Identifier: GPL-3.0-or-later
// twdp.Path and its parts, to C++ and back.
#pragma once

#include "arguments.h"

namespace gr::twdp::bindings
{

std::shared_ptr<const doppler_spectrum> to_spectrum(py::handle value);
std::vector<path> to_paths(py::handle value);
py::list from_paths(const std::vector<path>& paths);

// The engine's checks, which those classes call on construction.
void bind_description(py::module_& module);

} // namespace gr::twdp::bindings
