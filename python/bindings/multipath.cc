// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks.h"
#include "wideband.h"

#include "blocks/factories.h"

namespace gr::twdp::bindings
{
namespace
{

constexpr const char* multipath_doc = R"(A wideband, optionally MIMO, channel of TWDP paths.

y_r[n] = sum over t and p of g[n, r, t, p] * x_t(n - filter_delay - delay_p*samp_rate)

samp_rate       Hz.
max_doppler     Hz, from 0 to samp_rate/2.
paths           1 to 1024 twdp.Path, such as twdp.profile and twdp.load_paths return.
normalize       Scale the path powers to sum to 1 on each antenna pair.
num_tx, num_rx  Inputs and outputs, from 1 to 8.
tx_correlation, rx_correlation
                Of the scatter: None, "low", "medium", "medium-a", "high" (3GPP downlink), or a
                Hermitian matrix R with R[i, j] = E[g_i * conj(g_j)].
tx_spacing, rx_spacing
                Of the uniform linear arrays that the rays cross, in wavelengths.
max_delay       Seconds. Lets set_paths and commands move each delay up to it.
num_threads     0 for all cores.
burst_tag       The key of the length tags, or "tx_sob" for bursts from tx_sob to tx_eob. Each
                burst is then faded between silences, with no latency and with tags unmoved.

The other arguments are those of twdp_fader_cc.)";

} // namespace

void bind_multipath(py::module_& module)
{
    block_class<twdp_multipath_cc> bound(module, "twdp_multipath_cc", multipath_doc);
    def_wideband_constructor(
        bound,
        [](const engine::settings& given, any burst_tag) {
            return make_multipath(given, to_tag_key("burst_tag", burst_tag));
        },
        py::arg("burst_tag") = py::none());
    def_getter(bound, "burst_tag", &twdp_multipath_cc::burst_tag,
               "Key of the tag that marks bursts; empty if off.");
    def_getter(bound, "_is_effectively_flat", &twdp_multipath_cc::is_effectively_flat, "");
    def_live_control(bound);
    def_wideband_methods(bound);
}

} // namespace gr::twdp::bindings
