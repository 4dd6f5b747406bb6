// SPDX-License-Identifier: GPL-3.0-or-later
// The work of batches. twdp/_channel/batches.py checks the shapes, and gives each thread its own.
#include "parts.h"
#include "settings.h"

#include "engine/batch.h"

namespace gr::twdp::bindings
{
namespace
{

using engine::sample;
using results = py::array_t<sample, py::array::c_style>;

// Calls work(row, realization, where the row's results go, pause) for each row.
template <typename Work>
void for_each_row(any realizations, results& out, Work work)
{
    const std::vector<uint64_t> numbers = to_vector<uint64_t>(realizations);
    sample* first = out.mutable_data();
    const auto size = static_cast<size_t>(out.size());
    without_gil released;
    const engine::pause between = [&released] { released.check_signals(); };
    for (size_t row = 0; row < numbers.size(); ++row) {
        work(row, numbers[row], first + row * (size / numbers.size()), between);
    }
}

void fade(engine::batch& self, any rows, any realizations, results out)
{
    const dense<sample> in = to_samples(rows);
    const sample* first = in.data();
    const auto length = static_cast<size_t>(in.shape(2));
    for_each_row(
        realizations, out, [&](size_t row, uint64_t number, sample* to, const auto& between) {
            self.fade(number, first + row * self.source().num_tx() * length, to, length, between);
        });
}

void path_gains(engine::batch& self, any indices, any realizations, results out)
{
    const std::vector<int64_t> when = to_vector<int64_t>(indices);
    for_each_row(realizations, out, [&](size_t, uint64_t number, sample* to, const auto& between) {
        self.path_gains(number, when, to, between);
    });
}

} // namespace

void bind_batch(py::module_& module)
{
    py::class_<engine::batch>(module, "Batch")
        .def(py::init([](const py::dict& arguments) {
            const engine::settings given = to_settings(arguments);
            const without_gil released;
            return std::make_unique<engine::batch>(given);
        }))
        .def("fade", &fade)
        .def("path_gains", &path_gains);
}

} // namespace gr::twdp::bindings
