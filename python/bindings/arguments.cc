// SPDX-License-Identifier: GPL-3.0-or-later
#include "arguments.h"

#include "engine/model/settings.h"

#include <algorithm>
#include <cmath>
#include <thread>

namespace gr::twdp::bindings
{
namespace
{

using namespace py::literals;

// As an array whose dtype is one of NumPy's `kinds`, or nothing.
std::optional<py::array> to_array(py::handle value, std::string_view kinds)
{
    py::array array = py::array::ensure(value);
    if (!array ||
        (array.size() > 0 && kinds.find(array.dtype().kind()) == std::string_view::npos)) {
        return std::nullopt;
    }
    return array;
}

} // namespace

void refuse(std::string_view name, std::string_view allowed, py::handle value)
{
    PyErr_Clear();
    engine::refuse(name, allowed,
                   py::module_::import("reprlib").attr("repr")(value).cast<std::string>());
}

double to_real(const char* name, py::handle value)
{
    // float() would drop the imaginary part of a NumPy complex with only a warning.
    const bool is_plain = py::isinstance<py::float_>(value) || py::isinstance<py::int_>(value);
    const auto array = is_plain ? std::nullopt : to_array(value, "biufO");
    if (!is_plain && (!array || array->ndim() != 0)) {
        refuse(name, "a real number", value);
    }
    const double real = PyFloat_AsDouble(value.ptr());
    if (PyErr_Occurred() != nullptr) {
        refuse(name, "a real number", value);
    }
    return real;
}

std::optional<double> to_optional_real(const char* name, py::handle value)
{
    return value.is_none() ? std::nullopt : std::optional(to_real(name, value));
}

int64_t to_integer(const char* name, py::handle value)
{
    constexpr const char* allowed = "a whole number below 2^63";
    const auto index = py::reinterpret_steal<py::object>(PyNumber_Index(value.ptr()));
    if (index) {
        const int64_t integer = PyLong_AsLongLong(index.ptr());
        if (PyErr_Occurred() != nullptr) {
            refuse(name, allowed, value);
        }
        return integer;
    }
    PyErr_Clear();
    const double real = to_real(name, value);
    if (!engine::is_int64(real)) {
        refuse(name, allowed, value);
    }
    return static_cast<int64_t>(real);
}

bool to_flag(const char* name, py::handle value)
{
    const auto array = to_array(value, "biu");
    if (!array || array->ndim() != 0) {
        refuse(name, "True or False", value);
    }
    return py::bool_(*array);
}

std::string to_string(const char* name, py::handle value)
{
    if (!py::isinstance<py::str>(value) || PyUnicode_AsUTF8(value.ptr()) == nullptr) {
        refuse(name, "a string", value);
    }
    return value.cast<std::string>();
}

dense<std::complex<float>> to_samples(py::handle value)
{
    const auto array = to_array(value, "biufc");
    if (!array) {
        refuse("samples", "an array of numbers", value);
    }
    return *array;
}

antenna_correlation to_correlation(const char* name, py::handle value)
{
    if (value.is_none()) {
        return {};
    }
    if (py::isinstance<py::str>(value)) {
        return to_string(name, value);
    }
    constexpr const char* allowed =
        R"(None, "low", "medium", "medium-a", "high" or a square matrix)";
    // NumPy warns of ragged rows or refuses them, by version; as objects they simply stay 1-D.
    const py::array shaped =
        py::module_::import("numpy").attr("array")(value, "dtype"_a = "object");
    const auto array = shaped.ndim() == 2 ? to_array(value, "iufc") : std::nullopt;
    if (!array) {
        refuse(name, allowed, value);
    }
    correlation_matrix matrix;
    for (const py::handle row : dense<std::complex<double>>(*array)) {
        matrix.push_back(to_vector<std::complex<double>>(py::array::ensure(row)));
    }
    return matrix;
}

// Python ends a daemon thread that asks for the lock during shutdown by unwinding its stack, whose
// destructors would need that very lock. The thread sleeps instead, until the process has ended.
void without_gil::take_gil()
{
    struct sleeper {
        bool is_unwinding = true;
        ~sleeper()
        {
            while (is_unwinding) { // NOLINT(bugprone-infinite-loop)
                std::this_thread::sleep_for(std::chrono::hours(1));
            }
        }
    } guard;
    PyEval_RestoreThread(d_thread);
    guard.is_unwinding = false;
}

void without_gil::check_signals()
{
    take_gil();
    std::exception_ptr raised;
    if (PyErr_CheckSignals() != 0) {
        raised = std::make_exception_ptr(py::error_already_set());
    }
    d_thread = PyEval_SaveThread();
    if (raised) {
        std::rethrow_exception(raised);
    }
}

void prepare_extension()
{
#if PYBIND11_VERSION_HEX < 0x020C0000
    // This pybind11 would silently misread NumPy 2's arrays.
    const auto numpy = py::module_::import("numpy").attr("__version__").cast<std::string>();
    if (numpy.rfind("1.", 0) != 0) {
        throw py::import_error(
            "this build of gr-twdp, like its GNU Radio, needs NumPy 1, but found " + numpy +
            "; run: pip install 'numpy<2'");
    }
#endif
    py::register_local_exception_translator([](std::exception_ptr thrown) {
        try {
            std::rethrow_exception(std::move(thrown));
        } catch (const engine::refusal& error) {
            const py::object kind = py::module_::import("twdp._judge").attr("ParameterError");
            PyErr_SetObject(kind.ptr(), kind(error.marked, error.parameter).ptr());
        }
    });
}

} // namespace gr::twdp::bindings
