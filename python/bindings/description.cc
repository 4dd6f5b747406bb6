// SPDX-License-Identifier: GPL-3.0-or-later
#include "description.h"

#include "engine/model/path_parameters.h"
#include "engine/model/spectrum.h"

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
py::object track_class() { return python_class("track", "Track"); }

bool is_given(const char* name, py::handle value, py::object (*expected)(), const char* allowed)
{
    if (!value.is_none() && !py::isinstance(value, expected())) {
        refuse(name, allowed, value);
    }
    return !value.is_none();
}

template <typename Keyframes, typename Visit>
void for_each_series(Keyframes& track, Visit visit)
{
    visit("doppler", track.doppler);
    for (const path_parameter& each : path_parameters) {
        if (each.series != nullptr) {
            visit(each.name, track.*each.series);
        }
    }
}

std::shared_ptr<const keyframes> to_track(py::handle value)
{
    if (value.is_none()) {
        return nullptr;
    }
    auto track = std::make_shared<keyframes>();
    track->times = to_vector<double>(value.attr("times"));
    track->period = to_optional_real("period", value.attr("period"));
    for_each_series(*track, [value](const char* name, keyframes::series& values) {
        if (!value.attr(name).is_none()) {
            values = to_vector<double>(value.attr(name));
        }
    });
    return track;
}

py::object from_track(const keyframes& track)
{
    const auto array = [](const std::vector<double>& values) {
        return py::array(static_cast<py::ssize_t>(values.size()), values.data());
    };
    py::dict series;
    for_each_series(track, [&](const char* name, const keyframes::series& values) {
        if (values) {
            series[name] = array(*values);
        }
    });
    return track_class()(array(track.times), "period"_a = track.period, **series);
}

py::object from_spectrum(const doppler_spectrum& spectrum)
{
    py::list lobes;
    for (const spectrum_lobe& lobe : spectrum) {
        lobes.append(py::make_tuple(lobe.shape, lobe.weight, lobe.scale, lobe.parameters));
    }
    return spectrum_class().attr("_from_lobes")(lobes);
}

// All but the spectrum and the track, which checked themselves and may be large.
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
    is_given("track", value.attr("track"), track_class, "a twdp.Track or None");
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
        paths.back().track = to_track(item.attr("track"));
    }
    return paths;
}

py::list from_paths(const std::vector<path>& paths)
{
    py::list listed;
    for (const path& given : paths) {
        py::dict values("static_matrix"_a = given.static_matrix);
        for (const path_parameter& each : path_parameters) {
            values[each.name] = each.get(given);
        }
        values["spectrum"] = given.spectrum ? from_spectrum(*given.spectrum) : py::none();
        values["track"] = given.track ? from_track(*given.track) : py::none();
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
    module.def("check_track", [](any track) { engine::check_track(*to_track(track)); });
}

} // namespace gr::twdp::bindings
