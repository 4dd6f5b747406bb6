// SPDX-License-Identifier: GPL-3.0-or-later
// A C++ flowgraph: a carrier through both blocks, whose mean power should stay 1.
#include <gnuradio/blocks/vector_sink.h>
#include <gnuradio/blocks/vector_source.h>
#include <gnuradio/top_block.h>
#include <gnuradio/twdp/twdp_fader_cc.h>
#include <gnuradio/twdp/twdp_multipath_cc.h>

#include <iostream>

static double mean_power(const gr::basic_block_sptr& channel)
{
    const std::vector<gr_complex> carrier(1000000, 1);
    const auto sink = gr::blocks::vector_sink_c::make();
    const auto flowgraph = gr::make_top_block("mean_power");
    flowgraph->connect(gr::blocks::vector_source_c::make(carrier), 0, channel, 0);
    flowgraph->connect(channel, 0, sink, 0);
    flowgraph->run();

    double energy = 0;
    for (const gr_complex sample : sink->data()) {
        energy += std::norm(sample);
    }
    return energy / static_cast<double>(carrier.size());
}

int main()
{
    const double flat = mean_power(gr::twdp::twdp_fader_cc::make(10e3, 100));
    const std::vector<gr::twdp::path> paths = {{0, 0, 10, 0.5}, {250e-6, -6}};
    const double multipath = mean_power(gr::twdp::twdp_multipath_cc::make(10e3, 100, paths));
    std::cout << "mean power: flat " << flat << ", multipath " << multipath << '\n';
    return std::abs(flat - 1) < 0.05 && std::abs(multipath - 1) < 0.05 ? 0 : 1;
}
