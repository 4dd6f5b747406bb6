// SPDX-License-Identifier: GPL-3.0-or-later
#include "live_block.h"

#include <stdexcept>

namespace gr::twdp
{

live_block::live_block(block_kind kind) : d_kind(kind)
{
    prepare_commands();
    d_tags.reserve(256);
    const pmt::pmt_t port = pmt::intern("cmd");
    message_port_register_in(port);
    set_msg_handler(port, [this](const pmt::pmt_t& message) { handle_message(message); });
}

int live_block::work(int noutput_items,
                     gr_vector_const_void_star& input_items,
                     gr_vector_void_star& output_items)
{
    const lock guard(d_setlock);
    const auto count = static_cast<size_t>(noutput_items);
    for (unsigned port = 0; port < input_items.size(); ++port) {
        get_tags_in_window(d_tags, port, 0, count);
        for (const gr::tag_t& tag : d_tags) {
            if (pmt::eq(tag.key, d_command_key)) {
                schedule(event_kind::tagged_command, port, tag);
            }
        }
        read_tags(port, d_tags);
    }
    for (size_t done = 0; done < count;) {
        while (d_events.next_due() <= d_produced) {
            run(d_events.pop());
        }
        const auto steady =
            static_cast<size_t>(std::min<uint64_t>(count - done, d_events.next_due() - d_produced));
        process(input_items, output_items, done, steady);
        done += steady;
        d_produced += steady;
    }
    finish_work();
    warn(d_twins.review());
    return noutput_items;
}

bool live_block::start()
{
    const lock guard(d_setlock);
    warn(d_twins.start(present_draws()));
    return true;
}

bool live_block::stop()
{
    const lock guard(d_setlock);
    d_twins.stop();
    return true;
}

void live_block::schedule(event_kind kind, unsigned port, const gr::tag_t& tag)
{
    schedule_after(tag.offset - nitems_read(port), {0, kind, tag.value});
}

void live_block::schedule_after(uint64_t input_items, event coming)
{
    coming.due = d_produced + input_items + (coming.kind < event_kind::gap ? 0 : latency());
    d_events.push(std::move(coming));
}

void live_block::warn(const std::string& marked)
{
    if (!marked.empty()) {
        d_logger->warn("{}", engine::unmarked(marked));
    }
}

void live_block::log_if_drawn(std::optional<int64_t> given, int64_t seed)
{
    if (given == -1) {
        d_logger->info("drew seed {}", seed);
    }
}

// Runs in the block's thread between calls of work. An exception from here hangs the flowgraph.
void live_block::handle_message(const pmt::pmt_t& message)
{
    const lock guard(d_setlock);
    try {
        const command parsed = parse_command(message, d_kind);
        if (parsed.is_empty) {
            return;
        }
        const uint64_t now = parsed.offset ? nitems_read(0) : 0;
        if (!parsed.offset) {
            obey(parsed);
        } else if (*parsed.offset < now) {
            obey(parsed);
            d_logger->warn("late command for offset {} applied at {}", *parsed.offset, now);
        } else if (d_events.accepts_timed_command()) {
            schedule_after(*parsed.offset - now, {0, event_kind::timed_command, message});
        } else {
            d_logger->warn("command for offset {} dropped: the queue is full at {} commands",
                           *parsed.offset, event_queue::max_timed_commands);
        }
    } catch (const std::exception& error) {
        d_logger->warn("command dropped: {}", error.what());
    }
}

void live_block::run(const event& due)
{
    const bool is_command =
        due.kind == event_kind::timed_command || due.kind == event_kind::tagged_command;
    try {
        if (!is_command) {
            run_scheduled(due);
        } else if (const command parsed = parse_command(due.value, d_kind); !parsed.is_empty) {
            obey(parsed);
        }
    } catch (const std::exception& error) {
        d_logger->warn("{}{}", is_command ? "command dropped: " : "", error.what());
    }
}

} // namespace gr::twdp
