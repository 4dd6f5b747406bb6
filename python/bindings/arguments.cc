// SPDX-License-Identifier: GPL-3.0-or-later
#include "arguments.h"

#include "engine/model/settings.h"

#include <algorithm>
#include <cmath>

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

std::vector<int64_t> to_indices(py::handle value)
{
    constexpr const char* allowed = "a list of whole numbers from 0 to 2^63 - 1";
    if (PyRange_Check(value.ptr()) && py::len(value) > engine::max_gains) {
        refuse("indices", "at most " + std::to_string(engine::max_gains) + " long", value);
    }
    const auto array = to_array(value, "iuf");
    if (!array || array->ndim() != 1) {
        refuse("indices", allowed, value);
    }
    if (array->dtype().kind() != 'i') {
        for (const double index : to_vector<double>(*array)) {
            if (!engine::is_int64(index)) {
                refuse("indices", allowed, py::float_(index));
            }
        }
    }
    return to_vector<int64_t>(*array);
}

std::vector<double> to_frequencies(py::handle value)
{
    constexpr const char* allowed = "a list of finite numbers in Hz";
    const auto array = to_array(value, "iuf");
    if (!array || array->ndim() != 1) {
        refuse("frequencies", allowed, value);
    }
    std::vector<double> frequencies = to_vector<double>(*array);
    for (const double frequency : frequencies) {
        if (!std::isfinite(frequency)) {
            refuse("frequencies", allowed, py::float_(frequency));
        }
    }
    return frequencies;
}

void check_signals()
{
    const py::gil_scoped_acquire acquired;
    if (PyErr_CheckSignals() != 0) {
        throw py::error_already_set();
    }
}

} // namespace gr::twdp::bindings
