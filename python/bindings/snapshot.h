// SPDX-License-Identifier: GPL-3.0-or-later
// A copy of a channel's model, which answers for its true gains while the channel runs on.
#pragma once

#include "arguments.h"

#include "engine/model/model.h"

namespace gr::twdp::bindings
{

void bind_snapshot(py::module_& module);

} // namespace gr::twdp::bindings
