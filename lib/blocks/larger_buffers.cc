// SPDX-License-Identifier: GPL-3.0-or-later
#include "larger_buffers.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <gnuradio/buffer_reader.h>
#include <gnuradio/prefs.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gr::twdp
{
namespace
{

// GNU Radio makes a buffer twice as large as its preference `buffer_size`.
constexpr long usual_bytes = 32768;
constexpr int usual_size = 2 * usual_bytes / sizeof(gr_complex);

} // namespace

larger_buffers::larger_buffers(gr::block& block, double samp_rate)
    : d_block(block), d_size(1 << std::ilogb(std::clamp(samp_rate * 2.5e-3, 1.0, 65536.0)))
{
}

void larger_buffers::ask_for_outputs(int num_outputs)
{
    const long preferred = gr::prefs::singleton()->get_long("DEFAULT", "buffer_size", usual_bytes);
    bool is_free = d_size > usual_size && preferred == usual_bytes;
    for (int port = 0; port < num_outputs; ++port) {
        d_block.expand_minmax_buffer(port);
        const long most = d_block.max_output_buffer(port);
        is_free = is_free && d_block.min_output_buffer(port) <= 0 && (most <= 0 || most >= d_size);
    }
    d_has_asked = d_has_asked || is_free;
    for (int port = 0; port < num_outputs && is_free; ++port) {
        // GNU Radio heeds a minimum only where there is no maximum, and sets one in every run.
        d_block.set_max_output_buffer(port, -1);
        d_block.set_min_output_buffer(port, d_size);
    }
}

void larger_buffers::exchange_inputs()
{
    d_old_inputs.clear();
    if (!std::exchange(d_has_asked, false) || !d_block.detail()) {
        return;
    }
    for (int port = 0; port < d_block.detail()->noutputs(); ++port) {
        d_block.set_min_output_buffer(port, -1);
    }
    for (int port = 0; port < d_block.detail()->ninputs(); ++port) {
        exchange_input(port);
    }
}

// Takes only an unused buffer of the usual kind and size that no other block reads.
void larger_buffers::exchange_input(int port)
{
    const gr::buffer_reader_sptr reader = d_block.detail()->input(port);
    const gr::buffer_sptr old = reader->buffer();
    const gr::block_sptr writer = old->link();
    if (old->bufsize() != usual_size || old->nreaders() != 1 || old->nitems_written() != 0 ||
        reader->items_available() != 0 ||
        old->get_mapping_type() != gr::buffer_mapping_type::double_mapped) {
        return;
    }
    const gr::buffer_sptr larger =
        gr::make_buffer(d_size, sizeof(gr_complex), 1, 1, writer, writer);
    larger->set_transfer_type(gr::transfer_type::HOST_TO_HOST);
    d_block.detail()->set_input(port, gr::buffer_add_reader(larger, 0, reader->link()));
    for (int output = 0; output < writer->detail()->noutputs(); ++output) {
        if (writer->detail()->output(output) == old) {
            writer->detail()->set_output(output, larger);
        }
    }
    d_old_inputs.emplace_back(port, old);
}

// A neighbor may have added tags as it started.
void larger_buffers::finish_exchange()
{
    for (const auto& [port, old] : d_old_inputs) {
        const gr::buffer_sptr larger = d_block.detail()->input(port)->buffer();
        std::for_each(old->get_tags_begin(), old->get_tags_end(),
                      [&larger](const auto& entry) { larger->add_item_tag(entry.second); });
    }
    d_old_inputs.clear();
}

} // namespace gr::twdp
