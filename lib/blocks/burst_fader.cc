// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst_fader.h"

#include "engine/burst_loss.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

#include <utility>

namespace gr::twdp
{
namespace
{

// No tag ends the samples outside any burst, so a pause this long does. The scheduler asks a
// waiting block again several times a second.
constexpr std::chrono::seconds longest_pause(1);

constexpr double harmless_loss = 0.01;

} // namespace

burst_fader::burst_fader(const std::string& key,
                         size_t filter_delay,
                         tag_reader read_tags,
                         const gr::logger_ptr& logger)
    : d_framer(key, logger), d_ahead(filter_delay), d_read_tags(std::move(read_tags)),
      d_logger(logger)
{
    d_tags.reserve(256);
}

void burst_fader::resume(uint64_t items_read)
{
    if (items_read == 0 || items_read != d_position) {
        d_position = items_read;
        d_closed_at = burst_framer::never;
        d_framer.restart(items_read);
    }
    d_last_input = clock::now();
}

int burst_fader::items_needed(gr::block_detail& ports) const
{
    return ready() > 0 || input_has_ended(ports) ? 1 : static_cast<int>(unconsumed()) + 1;
}

int burst_fader::items_ready(gr::block_detail& ports, int available, int room)
{
    const uint64_t horizon = d_position + std::min<uint64_t>(available, room + d_ahead);
    if (horizon > d_framer.scanned()) {
        d_read_tags(d_tags, d_framer.scanned(), horizon);
        d_framer.scan(d_tags, horizon);
        d_last_input = clock::now();
    }
    if (ready() == 0 && input_has_ended(ports)) {
        d_framer.close();
        d_closed_at = d_framer.scanned();
    }
    return static_cast<int>(std::min<uint64_t>(ready(), room));
}

void burst_fader::fade(engine::channel& channel, inputs in, outputs out, size_t count)
{
    while (count > 0) {
        if (d_framer.next_cut() == d_position) {
            d_burst_start = d_framer.pass_cut() ? std::optional(d_position) : std::nullopt;
            d_is_interrupted = true;
        }
        if (std::exchange(d_is_interrupted, false)) {
            channel.forget();
            channel.preload(in.at.data(), until_cut(d_ahead));
            channel.preload(nullptr, d_ahead - until_cut(d_ahead));
        }
        // The last d_ahead items of a burst are pushed out by silence.
        const bool is_tail = until_cut(d_ahead + 1) <= d_ahead;
        const size_t size = is_tail ? until_cut(count) : until_cut(count + d_ahead) - d_ahead;
        inputs later = in;
        later.advance(is_tail ? 0 : d_ahead);
        channel.fade(is_tail ? nullptr : later.at.data(), out.at.data(), size);
        count_padding(in, size);
        in.advance(size);
        out.advance(size);
        d_position += size;
        count -= size;
        if (d_framer.next_cut() == d_position && d_burst_start && d_position != d_closed_at &&
            !d_warned_of_loss) {
            warn_of_loss(channel, d_position - *d_burst_start);
        }
    }
}

void burst_fader::count_padding(const inputs& in, size_t count)
{
    size_t zeros = count;
    for (size_t port = 0; port < in.size; ++port) {
        const auto last = std::make_reverse_iterator(in.at[port] + count);
        const auto signal = std::find_if(last, last + static_cast<std::ptrdiff_t>(zeros),
                                         [](gr_complex item) { return item != 0.0F; });
        zeros = static_cast<size_t>(signal - last);
    }
    d_padding = zeros == count ? d_padding + count : zeros;
}

void burst_fader::warn_of_loss(const engine::channel& channel, uint64_t length)
{
    const engine::burst_loss loss =
        engine::loss_of_burst(channel.source(), channel.index(), length, d_padding);
    if (loss.share > harmless_loss) {
        d_warned_of_loss = true;
        d_logger->warn(
            "a burst of {} samples loses {:.0f} % of its energy, which a delay of {:.0f} "
            "samples ({:.3g} s) carries past its end. Pad each burst with that many "
            "zeros, or leave the delay out; for a satellite that is "
            "compensate=[\"delay\"]. Further ones are not logged",
            length, 100 * loss.share, std::ceil(loss.delay * channel.config().samp_rate - 1e-6),
            loss.delay);
    }
}

uint64_t burst_fader::ready() const
{
    const uint64_t unfinished = d_framer.scanned() - d_framer.last_cut();
    const uint64_t held = std::min<uint64_t>(unfinished, d_ahead);
    return unconsumed() - held;
}

bool burst_fader::input_has_ended(gr::block_detail& ports) const
{
    if (unconsumed() == 0) {
        return false;
    }
    const bool is_paused = !d_framer.inside_burst() && clock::now() - d_last_input > longest_pause;
    for (int port = 0; port < ports.ninputs(); ++port) {
        const gr::buffer_reader_sptr input = ports.input(port);
        const gr::thread::scoped_lock guard(*input->mutex());
        if (static_cast<uint64_t>(input->items_available()) <= unconsumed() &&
            (input->done() || is_paused)) {
            return true;
        }
    }
    return false;
}

size_t burst_fader::until_cut(size_t most) const
{
    return static_cast<size_t>(std::min<uint64_t>(most, d_framer.next_cut() - d_position));
}

} // namespace gr::twdp
