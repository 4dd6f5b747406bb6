// SPDX-License-Identifier: GPL-3.0-or-later
#include "settings.h"

#include "description.h"

namespace gr::twdp::bindings
{
namespace
{

// Each argument with its field, and the conversion that fills it.
template <typename Settings, typename Visit>
void for_each_setting(Settings& all, Visit visit)
{
    visit("samp_rate", all.samp_rate, to_real);
    visit("max_doppler", all.max_doppler, to_real);
    visit("normalize", all.normalize, to_flag);
    visit("num_tx", all.tx.size, to_integer);
    visit("num_rx", all.rx.size, to_integer);
    visit("tx_correlation", all.tx.correlation, to_correlation);
    visit("rx_correlation", all.rx.correlation, to_correlation);
    visit("diffuse", all.diffuse, to_string);
    visit("num_sinusoids", all.num_sinusoids, to_integer);
    visit("seed", all.seed, to_integer);
    visit("start_sample", all.start_sample, to_integer);
    visit("tx_spacing", all.tx.spacing, to_real);
    visit("rx_spacing", all.rx.spacing, to_real);
    visit("max_delay", all.max_delay, to_optional_real);
    visit("num_threads", all.num_threads, to_integer);
    visit("passband", all.passband, to_real);
    visit("reverse", all.reverse, to_flag);
}

} // namespace

engine::settings to_settings(const py::dict& arguments)
{
    engine::settings given;
    for_each_setting(given, [&arguments](const char* name, auto& field, auto convert) {
        if (arguments.contains(name)) {
            field = convert(name, arguments[name]);
        }
    });
    given.paths = to_paths(arguments["paths"]);
    return given;
}

py::dict from_settings(const engine::settings& given)
{
    py::dict arguments;
    for_each_setting(given, [&arguments](const char* name, const auto& field, auto /*convert*/) {
        arguments[name] = field;
    });
    return arguments;
}

engine::change to_change(const py::dict& values)
{
    engine::change changed;
    for (const auto& [key, value] : values) {
        const std::string name = py::str(key);
        if (name == "seed") {
            changed.seed = to_integer("seed", value);
        } else if (name == "samp_rate") {
            changed.samp_rate = to_real("samp_rate", value);
        } else if (name == "max_doppler") {
            changed.max_doppler = to_real("max_doppler", value);
        } else {
            changed[name] = to_real(name.c_str(), value);
        }
    }
    return changed;
}

engine::noise_settings to_noise_settings(const py::dict& arguments)
{
    const auto read = [&arguments](const char* name, auto convert) {
        return convert(name, arguments[name]);
    };
    return {read("samp_rate", to_real),    read("snr_db", to_real),
            read("signal_power", to_real), read("bandwidth", to_optional_real),
            read("seed", to_integer),      read("start_sample", to_integer)};
}

} // namespace gr::twdp::bindings
