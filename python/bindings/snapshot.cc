// SPDX-License-Identifier: GPL-3.0-or-later
#include "snapshot.h"

#include "engine/gains/true_channel.h"

namespace gr::twdp::bindings
{
namespace
{

// Hands a vector to NumPy with no copy.
template <typename Value>
py::array to_array(const std::vector<size_t>& shape, std::vector<Value> values)
{
    using owned = std::vector<Value>;
    auto* held = new owned(std::move(values));
    const py::capsule owner(held, [](void* each) { delete static_cast<owned*>(each); });
    return py::array_t<Value>(shape, held->data(), owner);
}

py::array path_gains(const engine::model& source, any indices)
{
    const std::vector<int64_t> when = to_vector<int64_t>(indices);
    std::vector<engine::sample> gains;
    {
        without_gil released;
        gains = engine::path_gains(source, when, [&released] { released.check_signals(); });
    }
    return to_array({when.size(), source.num_rx(), source.num_tx(), source.num_paths()},
                    std::move(gains));
}

py::array path_delays(const engine::model& source, any indices)
{
    const std::vector<int64_t> when = to_vector<int64_t>(indices);
    std::vector<double> delays;
    {
        without_gil released;
        delays = engine::path_delays(source, when, [&released] { released.check_signals(); });
    }
    return to_array({when.size(), source.num_paths()}, std::move(delays));
}

} // namespace

void bind_snapshot(py::module_& module)
{
    // Each extension holds an engine of its own, so they share no type.
    py::class_<engine::model>(module, "Snapshot", py::module_local())
        .def("gains_shape",
             [](const engine::model& self) {
                 return std::tuple(self.num_rx(), self.num_tx(), self.num_paths());
             })
        .def("path_gains", &path_gains)
        .def("path_delays", &path_delays);
}

} // namespace gr::twdp::bindings
