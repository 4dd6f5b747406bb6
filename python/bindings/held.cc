// SPDX-License-Identifier: GPL-3.0-or-later
#include "held.h"

#include "engine/model/path_parameters.h"
#include "engine/model/rays.h"

namespace gr::twdp::bindings
{
namespace
{

using namespace py::literals;

template <typename Keyframes, typename Visit>
void for_each_series(Keyframes& track, Visit visit)
{
    visit("doppler", track.doppler);
    for (const engine::path_parameter& each : engine::path_parameters) {
        if (each.series != nullptr) {
            visit(each.name, track.*each.series);
        }
    }
}

py::capsule hold_track(any times, const py::dict& series, std::optional<double> period)
{
    auto track = std::make_shared<keyframes>();
    track->times = to_vector<double>(times);
    track->period = period;
    for_each_series(*track, [&series](const char* name, keyframes::series& values) {
        if (series.contains(name)) {
            values = to_vector<double>(series[name]);
        }
    });
    engine::check_track(*track);
    return to_capsule(track);
}

py::capsule hold_rays(const py::array& weights, any shifts, any drawn_phases)
{
    engine::check_ray_counts(weights.shape(0), weights.shape(1), weights.shape(2));
    auto rays = std::make_shared<ray_set>(
        ray_set{weights.shape(1), weights.shape(2), to_vector<std::complex<double>>(weights),
                to_vector<double>(shifts), to_flag("drawn_phases", drawn_phases)});
    engine::check_rays(*rays);
    return to_capsule(rays);
}

// NumPy converts and transposes the gains straight into their place.
py::capsule hold_playback(const py::array& gains, any rate, any loop)
{
    engine::check_gain_counts(gains.shape(0), gains.shape(1), gains.shape(2));
    auto playback = std::make_shared<sampled_gains>(sampled_gains{
        gains.shape(1), gains.shape(2), {}, to_real("rate", rate), to_flag("loop", loop)});
    playback->gains.resize(static_cast<size_t>(gains.size()));
    py::capsule capsule = to_capsule(playback);
    const py::array place(std::vector{gains.shape(1), gains.shape(2), gains.shape(0)},
                          playback->gains.data(), capsule);
    place[py::ellipsis()] = gains.attr("transpose")(1, 2, 0);
    engine::check_playback(*playback);
    return capsule;
}

// Nobody can make it writable again, since a capsule is no buffer.
template <typename Value>
py::array view(const std::vector<Value>& values, std::vector<int64_t> shape, py::handle owner)
{
    py::array array(std::move(shape), values.data(), owner);
    array.attr("setflags")("write"_a = false);
    return array;
}

py::dict fields(const keyframes& track, py::handle owner)
{
    const auto length = static_cast<int64_t>(track.times.size());
    py::dict found("times"_a = view(track.times, {length}, owner), "period"_a = track.period);
    for_each_series(track, [&](const char* name, const keyframes::series& values) {
        found[name] = values ? py::object(view(*values, {length}, owner)) : py::none();
    });
    return found;
}

py::dict fields(const ray_set& rays, py::handle owner)
{
    const auto count = static_cast<int64_t>(rays.shifts.size());
    return py::dict("weights"_a = view(rays.weights, {count, rays.num_rx, rays.num_tx}, owner),
                    "shifts"_a = view(rays.shifts, {count}, owner),
                    "drawn_phases"_a = rays.drawn_phases);
}

py::dict fields(const sampled_gains& playback, py::handle owner)
{
    const auto length = static_cast<int64_t>(playback.length());
    const py::array gains = view(playback.gains, {playback.num_rx, playback.num_tx, length}, owner);
    return py::dict("gains"_a = gains.attr("transpose")(2, 0, 1), "rate"_a = playback.rate,
                    "loop"_a = playback.loop);
}

} // namespace

py::capsule to_capsule(held part)
{
    return {new held(std::move(part)), [](void* each) { delete static_cast<held*>(each); }};
}

const held& from_capsule(const py::capsule& capsule) { return *capsule.get_pointer<held>(); }

void bind_held(py::module_& module)
{
    module.def("hold_track", &hold_track);
    module.def("hold_rays", &hold_rays);
    module.def("hold_playback", &hold_playback);
    module.def("held_fields", [](const py::capsule& capsule) {
        return std::visit([&](const auto& part) { return fields(*part, capsule); },
                          from_capsule(capsule));
    });
    module.def("held_power", [](const py::capsule& capsule) {
        const held& part = from_capsule(capsule);
        const auto* rays = std::get_if<std::shared_ptr<const ray_set>>(&part);
        return rays != nullptr
                   ? engine::mean_power(**rays)
                   : engine::mean_power(*std::get<std::shared_ptr<const sampled_gains>>(part));
    });
}

} // namespace gr::twdp::bindings
