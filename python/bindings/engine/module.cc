// SPDX-License-Identifier: GPL-3.0-or-later
// The extension twdp._engine: the engine on arrays, with no GNU Radio.
#include "description.h"
#include "parts.h"
#include "snapshot.h"

#include "engine/simd/kernels.h"

PYBIND11_MODULE(_engine, module)
{
    namespace bindings = gr::twdp::bindings;
    namespace engine = gr::twdp::engine;

    bindings::prepare_extension();
    module.attr("__version__") = TWDP_VERSION;
    module.attr("MAX_GAINS") = engine::max_gains;
    module.attr("MAX_PATHS") = engine::max_paths;
    bindings::bind_description(module);
    bindings::bind_snapshot(module);
    bindings::bind_batch(module);
    bindings::bind_channel(module);
    bindings::bind_gains(module);
    bindings::bind_noise(module);
    module.def("simd_targets", &engine::simd::targets);
    module.def("force_simd_target", &engine::simd::force_target);
    module.def("active_simd_target", &engine::simd::active_target);
}
