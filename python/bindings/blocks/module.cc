// SPDX-License-Identifier: GPL-3.0-or-later
// The extension gnuradio.twdp._native: the bases of the three blocks' Python classes.
#include "methods.h"

#include "blocks/channel_block.h"
#include "blocks/factories.h"

#include <gnuradio/twdp/twdp_awgn_cc.h>

namespace gr::twdp::bindings
{
namespace
{

template <typename Block>
using block_class =
    py::class_<Block, gr::sync_block, gr::block, gr::basic_block, std::shared_ptr<Block>>;

// None stands for no key.
std::string to_tag_key(const char* name, py::handle key)
{
    return key.is_none() ? "" : to_string(name, key);
}

template <typename Block>
void def_live_control(block_class<Block>& bound)
{
    using base = fading_block;
    const auto core = [](Block& self) -> channel_block& {
        return dynamic_cast<channel_block&>(self);
    };
    def_channel_methods(bound, core);
    bound.def("_raise_doubt", [core](Block& self, const channel_block::doubt& found) {
        unlocked([&] { core(self).raise(found); });
    });
    bound.def("_doubts",
              [core](Block& self) { return unlocked([&] { return core(self).doubts(); }); });
    def_getter(bound, "_redraw_tag", &base::redraw_tag);
    def_setter(bound, "_set_redraw_tag", "key", &base::set_redraw_tag, to_tag_key);
    def_getter(bound, "_follow_rx_time", &base::follow_rx_time);
    def_setter(bound, "_set_follow_rx_time", "follow", &base::set_follow_rx_time, to_flag);
    def_getter(bound, "_follow_tx_time", &base::follow_tx_time);
    def_setter(bound, "_set_follow_tx_time", "follow", &base::set_follow_tx_time, to_flag);
    def_getter(bound, "_follow_clock", &base::follow_clock);
    def_setter(bound, "_set_follow_clock", "follow", &base::set_follow_clock, to_flag);
    def_setter(bound, "_set_carrier", "carrier", &base::set_carrier, to_real);
}

void bind_fader(py::module_& module)
{
    using block = twdp_fader_cc;
    block_class<block> bound(module, "Fader");
    bound.def(
        py::init([](const py::dict& arguments) { return make_fader(to_settings(arguments)); }));
    def_live_control(bound);
    def_getter(bound, "_sinusoids", &block::sinusoids);
    def_getter(bound, "_aoa1", &block::aoa1);
    def_getter(bound, "_aoa2", &block::aoa2);
}

void bind_multipath(py::module_& module)
{
    using block = twdp_multipath_cc;
    block_class<block> bound(module, "Multipath");
    bound.def(py::init([](const py::dict& arguments, any burst_tag) {
        return make_multipath(to_settings(arguments), to_tag_key("burst_tag", burst_tag));
    }));
    def_live_control(bound);
    def_getter(bound, "_filter_delay", &block::filter_delay);
    def_getter(bound, "_burst_tag", &block::burst_tag);
    def_getter(bound, "_is_effectively_flat", &block::is_effectively_flat);
}

void bind_noise(py::module_& module)
{
    using block = twdp_awgn_cc;
    block_class<block> bound(module, "Noise");
    bound.def(py::init([](const py::dict& arguments) {
        const engine::noise_settings given = to_noise_settings(arguments);
        return block::make(given.samp_rate, given.snr_db, given.signal_power, given.bandwidth,
                           given.seed, given.start_sample);
    }));
    def_getter(bound, "_noise_power", &block::noise_power);
    def_getter(bound, "_samp_rate", &block::samp_rate);
    def_setter(bound, "_set_samp_rate", "samp_rate", &block::set_samp_rate, to_real);
    def_getter(bound, "_snr_db", &block::snr_db);
    def_setter(bound, "_set_snr_db", "snr_db", &block::set_snr_db, to_real);
    def_getter(bound, "_signal_power", &block::signal_power);
    def_setter(bound, "_set_signal_power", "signal_power", &block::set_signal_power, to_real);
    def_getter(bound, "_bandwidth", &block::bandwidth);
    def_setter(bound, "_set_bandwidth", "bandwidth", &block::set_bandwidth, to_optional_real);
    def_setter(bound, "_set_bit_rate", "bit_rate", &block::set_bit_rate, to_real);
    def_getter(bound, "_seed", &block::seed);
    def_setter(bound, "_set_seed", "seed", &block::set_seed, to_integer);
    def_getter(bound, "_sample_index", &block::sample_index);
    bound.def("_set_levels", [](block& self, any samp_rate, any snr_db, any power, any bandwidth) {
        const engine::noise_settings next{to_real("samp_rate", samp_rate),
                                          to_real("snr_db", snr_db), to_real("signal_power", power),
                                          to_optional_real("bandwidth", bandwidth)};
        const without_gil released;
        self.set_levels(next.samp_rate, next.snr_db, next.signal_power, next.bandwidth);
    });
}

} // namespace
} // namespace gr::twdp::bindings

PYBIND11_MODULE(_native, module)
{
    namespace bindings = gr::twdp::bindings;

    bindings::prepare_extension();
    // Registers the base classes of the blocks.
    pybind11::module_::import("gnuradio.gr");
    bindings::bind_snapshot(module);
    bindings::bind_fader(module);
    bindings::bind_multipath(module);
    bindings::bind_noise(module);
}
