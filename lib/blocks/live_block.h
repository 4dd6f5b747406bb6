// SPDX-License-Identifier: GPL-3.0-or-later
// The part of every block that takes commands, and decides at which sample things happen.
#pragma once

#include "command.h"
#include "event_queue.h"
#include "twins.h"

#include <gnuradio/sync_block.h>

namespace gr::twdp
{

using lock = gr::thread::scoped_lock;

class live_block : virtual public gr::sync_block
{
public:
    int work(int noutput_items,
             gr_vector_const_void_star& input_items,
             gr_vector_void_star& output_items) override;
    bool start() override;
    bool stop() override;

protected:
    explicit live_block(block_kind kind);

    void log_if_drawn(std::optional<int64_t> given, int64_t seed);
    // Logs nothing for an empty text.
    void warn(const std::string& marked);

    // The rest are called with d_setlock held.

    // Runs an event at the tagged sample. For use in read_tags.
    void schedule(event_kind kind, unsigned port, const gr::tag_t& tag);
    // Runs an event at the next input sample.
    void schedule(event_kind kind, uint64_t gap = 0) { schedule_after(0, {0, kind, {}, gap}); }

    // Call draws_changed() after each change, so that twins of this block are found.
    virtual draws present_draws() const = 0;
    void draws_changed() { d_twins.change(present_draws()); }

    // Called at the end of each call of work.
    virtual void finish_work() {}

    // The samples that an input sample takes to come out. Its events wait as long.
    virtual size_t latency() const { return 0; }

    // Sees this call's input tags, port by port.
    virtual void read_tags(unsigned /*port*/, const std::vector<gr::tag_t>& /*tags*/) {}

    // What these two throw is logged, and must have changed nothing.
    virtual void obey(const command& given) = 0;
    virtual void run_scheduled(const event& /*due*/) {}

    // Makes `count` items from item `first` of this call, with no event among them.
    virtual void process(const gr_vector_const_void_star& input_items,
                         const gr_vector_void_star& output_items,
                         size_t first,
                         size_t count) = 0;

private:
    void handle_message(const pmt::pmt_t& message);
    void schedule_after(uint64_t input_items, event coming);
    void run(const event& due);

    const block_kind d_kind;
    const pmt::pmt_t d_command_key = pmt::intern("twdp_cmd");
    // The block's own count: the scheduler's restart when a flowgraph is rewired.
    uint64_t d_produced = 0;
    event_queue d_events;
    std::vector<gr::tag_t> d_tags;
    twin_watch d_twins{*this};
};

} // namespace gr::twdp
