// SPDX-License-Identifier: GPL-3.0-or-later
// Binding helpers that the blocks use.
#pragma once

#include "methods.h"

#include <gnuradio/twdp/fading_block.h>

namespace gr::twdp::bindings
{

template <typename Block>
using block_class =
    py::class_<Block, gr::sync_block, gr::block, gr::basic_block, std::shared_ptr<Block>>;

// None stands for no key.
inline std::string to_tag_key(const char* name, py::handle key)
{
    return key.is_none() ? "" : to_string(name, key);
}

template <typename Block>
void def_live_control(block_class<Block>& bound)
{
    using base = fading_block;
    def_fading_methods(bound);
    def_getter(bound, "redraw_tag", &base::redraw_tag, "Key of the redraw tag; empty if off.");
    def_setter(
        bound, "set_redraw_tag", "key", &base::set_redraw_tag, to_tag_key,
        "Start an independent realization at each tag with this key. None or '' turns it off.");
    def_getter(bound, "follow_rx_time", &base::follow_rx_time, "Whether rx_time is followed.");
    def_setter(bound, "set_follow_rx_time", "follow", &base::set_follow_rx_time, to_flag,
               "Move the channel on over the gaps that rx_time tags reveal.");
    def_getter(bound, "follow_tx_time", &base::follow_tx_time, "Whether tx_time is followed.");
    def_setter(bound, "set_follow_tx_time", "follow", &base::set_follow_tx_time, to_flag,
               "Move the channel on to the time of each tx_time tag.");
}

void bind_fader(py::module_& module);
void bind_multipath(py::module_& module);
void bind_noise(py::module_& module);

} // namespace gr::twdp::bindings
