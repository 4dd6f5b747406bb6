// SPDX-License-Identifier: GPL-3.0-or-later
#include "wideband.h"

#include "engine/model/sinusoid.h"

namespace gr::twdp::bindings
{

void check_response_size(size_t num_paths, size_t num_rows, size_t num_frequencies)
{
    const size_t most = engine::max_gains / std::max(num_paths, num_rows);
    if (num_frequencies > most) {
        engine::refuse("len(frequencies)", "at most " + std::to_string(most) + " for these indices",
                       std::to_string(num_frequencies));
    }
}

py::array response_of(const py::array& gains,
                      const dense<double>& delays,
                      const std::vector<double>& frequencies)
{
    const auto num_frequencies = static_cast<py::ssize_t>(frequencies.size());
    const py::ssize_t num_paths = gains.shape(3);
    const py::object tensordot = py::module_::import("numpy").attr("tensordot");
    py::array_t<engine::sample> response(
        {gains.shape(0), gains.shape(1), gains.shape(2), num_frequencies});
    py::array_t<engine::sample> turns({num_paths, num_frequencies});
    // One product serves each run of indices over which no delay moves.
    for (py::ssize_t first = 0, end = 0; first < gains.shape(0); first = end) {
        const double* row = delays.data(first);
        while (end < gains.shape(0) && std::equal(row, row + num_paths, delays.data(end))) {
            ++end;
        }
        engine::sample* next = turns.mutable_data();
        for (py::ssize_t p = 0; p < num_paths; ++p) {
            for (const double frequency : frequencies) {
                *next++ = engine::sample(std::polar(1.0, -2 * engine::pi * frequency * row[p]));
            }
        }
        const py::slice run(first, end, 1);
        response[run] = tensordot(gains[run], turns, 1);
    }
    return response;
}

} // namespace gr::twdp::bindings
