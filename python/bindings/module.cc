// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks.h"
#include "description.h"

#include "engine/simd/kernels.h"

PYBIND11_MODULE(twdp_python, module)
{
    namespace bindings = gr::twdp::bindings;
    namespace engine = gr::twdp::engine;

#if PYBIND11_VERSION_HEX < 0x020C0000
    // This pybind11, which is GNU Radio's too, would silently misread NumPy 2's arrays.
    const auto numpy = pybind11::module_::import("numpy").attr("__version__").cast<std::string>();
    if (numpy.rfind("1.", 0) != 0) {
        throw pybind11::import_error("this GNU Radio needs NumPy 1, but found " + numpy +
                                     "; run: pip install 'numpy<2'");
    }
#endif
    // Registers the base classes of the blocks.
    pybind11::module_::import("gnuradio.gr");

    module.attr("__version__") = TWDP_VERSION;
    bindings::bind_fader(module);
    bindings::bind_multipath(module);
    bindings::bind_noise(module);
    bindings::bind_channel(module);
    bindings::bind_description(module);
    module.def("_simd_targets", &engine::simd::targets);
    module.def("_force_simd_target", &engine::simd::force_target);
    module.def("_active_simd_target", &engine::simd::active_target);
}
