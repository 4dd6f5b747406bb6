// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks.h"

#include "engine/settings.h"
#include "engine/simd/kernels.h"

PYBIND11_MODULE(twdp_python, module)
{
    namespace bindings = gr::twdp::bindings;
    namespace engine = gr::twdp::engine;

    // Registers the base classes of the blocks.
    pybind11::module_::import("gnuradio.gr");

    module.attr("__version__") = TWDP_VERSION;
    bindings::bind_fader(module);
    bindings::bind_multipath(module);
    module.def("_check_path",
               [](const pybind11::object& path) { engine::check_path(bindings::to_path(path)); });
    module.def("_simd_targets", &engine::simd::targets);
    module.def("_force_simd_target", &engine::simd::force_target);
    module.def("_active_simd_target", &engine::simd::active_target);
}
