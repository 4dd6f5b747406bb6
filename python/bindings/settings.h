// SPDX-License-Identifier: GPL-3.0-or-later
// A channel's arguments as a Python dict, to C++ and back.
#pragma once

#include "arguments.h"

#include "engine/model/path_parameters.h"
#include "engine/noise.h"

namespace gr::twdp::bindings
{

// The keys are the arguments of twdp.Channel. One that is absent keeps its default.
engine::settings to_settings(const py::dict& arguments);
// All but the paths, which may be large.
py::dict from_settings(const engine::settings& given);

// The keys are samp_rate, max_doppler, seed, and the first path's live parameters.
engine::change to_change(const py::dict& values);

// The keys are the arguments of twdp_awgn_cc.
engine::noise_settings to_noise_settings(const py::dict& arguments);

} // namespace gr::twdp::bindings
