// SPDX-License-Identifier: GPL-3.0-or-later
// Python values to C++ ones. Unlike pybind11's own conversions, a failure is a ValueError that
// names the parameter.
#pragma once

#include <gnuradio/twdp/path.h>

#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace gr::twdp::bindings
{

namespace py = pybind11;

double to_real(const char* name, py::handle value);
std::optional<double> to_optional_real(const char* name, py::handle value);
// Takes whole floats too, such as 1e6.
int64_t to_integer(const char* name, py::handle value);
bool to_flag(const char* name, py::handle value);
std::string to_string(const char* name, py::handle value);
path to_path(py::handle value);
std::vector<path> to_paths(py::handle value);
antenna_correlation to_correlation(const char* name, py::handle value);
std::vector<int64_t> to_indices(py::handle value);
std::vector<double> to_frequencies(py::handle value);

py::list from_paths(const std::vector<path>& paths);

} // namespace gr::twdp::bindings
