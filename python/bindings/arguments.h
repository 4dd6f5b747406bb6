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

using any = const py::object&;

template <typename T>
using dense = py::array_t<T, py::array::c_style | py::array::forcecast>;

[[noreturn]] void refuse(std::string_view name, std::string_view allowed, py::handle value);

template <typename T>
std::vector<T> to_vector(any array)
{
    const dense<T> converted(array);
    return {converted.data(), converted.data() + converted.size()};
}

double to_real(const char* name, py::handle value);
std::optional<double> to_optional_real(const char* name, py::handle value);
// Takes whole floats too, such as 1e6.
int64_t to_integer(const char* name, py::handle value);
bool to_flag(const char* name, py::handle value);
std::string to_string(const char* name, py::handle value);
dense<std::complex<float>> to_samples(py::handle value);
antenna_correlation to_correlation(const char* name, py::handle value);

// Lets go of the interpreter's lock for as long as it lives.
class without_gil
{
public:
    without_gil() : d_thread(PyEval_SaveThread()) {}
    without_gil(const without_gil&) = delete;
    without_gil& operator=(const without_gil&) = delete;
    ~without_gil() noexcept(false) { take_gil(); }

    // Call now and then during long work, so that Ctrl-C and other signals get through.
    void check_signals();

private:
    void take_gil();

    PyThreadState* d_thread;
};

// Call first in every extension. Checks NumPy, and turns refusals into twdp.ParameterError.
void prepare_extension();

} // namespace gr::twdp::bindings
