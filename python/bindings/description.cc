// SPDX-License-Identifier: GPL-3.0-or-later
#include "description.h"

#include "held.h"

#include "engine/model/path_parameters.h"
#include "engine/model/spectrum.h"

#include <map>

namespace gr::twdp::bindings
{
namespace
{

using namespace py::literals;
using engine::path_parameter;
using engine::path_parameters;

py::object python_class(const std::string& module, const char* name)
{
    return py::module_::import(("twdp._description." + module).c_str()).attr(name);
}

py::object path_class() { return python_class("path", "Path"); }
py::object spectrum_class() { return python_class("spectrum", "Spectrum"); }

bool is_given(const char* name, py::handle value, py::object (*expected)(), const char* allowed)
{
    if (!value.is_none() && !py::isinstance(value, expected())) {
        refuse(name, allowed, value);
    }
    return !value.is_none();
}

// Calls visit(name, the field, the name of its Python class) for each part that the engine holds.
// The class is in the module of the field's name.
template <typename Path, typename Visit>
void for_each_held(Path& given, Visit visit)
{
    visit("track", given.track, "Track");
    visit("rays", given.rays, "Rays");
    visit("playback", given.playback, "Playback");
}

py::object from_spectrum(const doppler_spectrum& spectrum)
{
    py::list lobes;
    for (const spectrum_lobe& lobe : spectrum) {
        lobes.append(py::make_tuple(lobe.shape, lobe.weight, lobe.scale, lobe.parameters));
    }
    return spectrum_class().attr("_from_lobes")(lobes);
}

// All but the spectrum, which checked itself and may be large.
path to_bare_path(py::handle value)
{
    path converted;
    for (const path_parameter& each : path_parameters) {
        const py::object given = value.attr(each.name);
        if (!given.is_none() || !each.is_optional()) {
            each.set(converted, to_real(each.name, given));
        }
    }
    converted.static_matrix = to_flag("static_matrix", value.attr("static_matrix"));
    is_given("spectrum", value.attr("spectrum"), spectrum_class, "a twdp.Spectrum or None");
    for_each_held(converted, [value](const char* name, auto& field, const char* type) {
        const py::object given = value.attr(name);
        if (given.is_none()) {
            return;
        }
        if (!py::isinstance(given, python_class(name, type))) {
            refuse(name, "a twdp." + std::string(type) + " or None", given);
        }
        field = std::get<std::decay_t<decltype(field)>>(from_capsule(given.attr("_held")));
    });
    return converted;
}

} // namespace

std::shared_ptr<const doppler_spectrum> to_spectrum(py::handle value)
{
    if (!is_given("spectrum", value, spectrum_class, "a twdp.Spectrum or None")) {
        return nullptr;
    }
    auto spectrum = std::make_shared<doppler_spectrum>();
    for (const py::handle lobe : value.attr("_lobes")) {
        const auto [shape, weight, scale, parameters] =
            lobe.cast<std::tuple<std::string, double, double, std::vector<double>>>();
        spectrum->push_back({shape, weight, scale, parameters});
    }
    return spectrum;
}

std::vector<path> to_paths(py::handle value)
{
    constexpr const char* allowed = "a list of twdp.Path, such as twdp.profile returns";
    if (!py::isinstance<py::iterable>(value) || py::isinstance<py::str>(value)) {
        refuse("paths", allowed, value);
    }
    const py::object expected = path_class();
    std::vector<path> paths;
    for (const py::handle item : value) {
        if (!py::isinstance(item, expected)) {
            refuse("paths", allowed, item);
        }
        if (paths.size() == engine::max_paths) {
            engine::refuse("paths",
                           "a list of 1 to " + std::to_string(engine::max_paths) + " paths",
                           py::hasattr(value, "__len__") ? std::to_string(py::len(value)) : "more");
        }
        paths.push_back(to_bare_path(item));
        paths.back().spectrum = to_spectrum(item.attr("spectrum"));
    }
    return paths;
}

py::list from_paths(const std::vector<path>& paths)
{
    py::list listed;
    std::map<const void*, py::object> made; // paths that share a part share its Python object
    for (const path& given : paths) {
        py::dict values("static_matrix"_a = given.static_matrix);
        for (const path_parameter& each : path_parameters) {
            values[each.name] = each.get(given);
        }
        values["spectrum"] = given.spectrum ? from_spectrum(*given.spectrum) : py::none();
        for_each_held(given, [&](const char* name, const auto& field, const char* type) {
            if (field) {
                py::object& part = made[field.get()];
                part = part ? part : python_class(name, type).attr("_around")(to_capsule(field));
                values[name] = part;
            }
        });
        listed.append(path_class()(**values));
    }
    return listed;
}

void bind_description(py::module_& module)
{
    module.def("path_parameters", [] {
        py::list rows;
        for (const path_parameter& each : path_parameters) {
            rows.append(py::make_tuple(each.name, each.unit, each.low, each.high, each.help,
                                       each.is_live, each.series != nullptr));
        }
        return rows;
    });
    module.def("check_path", [](any path) { engine::check_path(to_bare_path(path)); });
    module.def("check_spectrum",
               [](any spectrum) { engine::check_spectrum(*to_spectrum(spectrum)); });
    bind_held(module);
}

} // namespace gr::twdp::bindings
