// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst_framer.h"

#include "command.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace gr::twdp
{
namespace
{

const pmt::pmt_t& start_key()
{
    static const pmt::pmt_t key = pmt::intern("tx_sob");
    return key;
}

const pmt::pmt_t& end_key()
{
    static const pmt::pmt_t key = pmt::intern("tx_eob");
    return key;
}

// Radios read a false tx_sob or tx_eob as none.
bool is_flag(const gr::tag_t& tag, const pmt::pmt_t& key)
{
    return pmt::eq(tag.key, key) && !pmt::is_false(tag.value);
}

uint64_t to_length(const pmt::pmt_t& value)
{
    const int64_t length = to_integer("a burst's length", value);
    if (length < 1) {
        engine::refuse("a burst's length", "1 or more", describe(value));
    }
    return static_cast<uint64_t>(length);
}

} // namespace

bool marks_a_burst(const gr::tag_t& tag)
{
    if (!pmt::is_integer(tag.value) && !pmt::is_uint64(tag.value)) {
        return is_flag(tag, start_key());
    }
    // packet_len, frame_length, len_tag, pktLen and the like
    std::string key = pmt::is_symbol(tag.key) ? pmt::symbol_to_string(tag.key) : "";
    std::replace(key.begin(), key.end(), 'L', 'l');
    key += '_';
    return key == "tx_sob_" || key.find("len_") != std::string::npos ||
           key.find("length_") != std::string::npos;
}

burst_framer::burst_framer(const std::string& key, gr::logger_ptr logger)
    : d_key(pmt::intern(key)), d_by_length(!pmt::eq(d_key, start_key())),
      d_logger(std::move(logger))
{
    if (pmt::eq(d_key, end_key())) {
        engine::refuse("burst_tag", R"(the key of a length tag, or "tx_sob")", R"("tx_eob")");
    }
    d_cuts.reserve(1024);
    restart(0);
}

bool burst_framer::starts_a_burst(const gr::tag_t& tag) const { return is_flag(tag, d_key); }

void burst_framer::restart(uint64_t position)
{
    d_cuts.assign(1, {position, false});
    d_passed = 0;
    d_last_cut = d_scanned = d_burst_start = d_burst_end = position;
}

void burst_framer::scan(std::vector<gr::tag_t>& tags, uint64_t end)
{
    d_cuts.erase(d_cuts.begin(), d_cuts.begin() + static_cast<std::ptrdiff_t>(d_passed));
    d_passed = 0;
    // A burst of one sample has both tags on it, in either order.
    std::sort(tags.begin(), tags.end(), [](const gr::tag_t& left, const gr::tag_t& right) {
        return std::pair(left.offset, pmt::eq(left.key, end_key())) <
               std::pair(right.offset, pmt::eq(right.key, end_key()));
    });
    for (const gr::tag_t& tag : tags) {
        if (d_burst_end <= tag.offset) {
            cut(d_burst_end);
        }
        read(tag);
    }
    d_scanned = end;
    if (!inside_burst()) {
        cut(d_burst_end);
    }
}

void burst_framer::close()
{
    d_burst_end = d_scanned;
    cut(d_scanned);
}

void burst_framer::read(const gr::tag_t& tag)
{
    if (!d_by_length) {
        if (is_flag(tag, start_key())) {
            begin_burst(tag.offset, never);
        } else if (is_flag(tag, end_key())) {
            d_burst_end = tag.offset + 1;
        }
    } else if (pmt::eq(tag.key, d_key)) {
        try {
            begin_burst(tag.offset, tag.offset + to_length(tag.value));
        } catch (const std::invalid_argument& error) {
            if (!std::exchange(d_warned_of_length, true)) {
                d_logger->warn("{} tag at item {} ignored: {}. Further ones are not logged",
                               describe(d_key), tag.offset, error.what());
            }
        }
    }
}

void burst_framer::begin_burst(uint64_t position, uint64_t end)
{
    const bool is_copy = position == d_burst_start && end == d_burst_end;
    if (position < d_burst_end && !is_copy && !std::exchange(d_warned_of_overlap, true)) {
        d_logger->warn("{} tag at item {} lies inside the burst from item {}, and cuts it short. "
                       "Further ones are not logged",
                       describe(d_key), position, d_burst_start);
    }
    d_burst_start = position;
    d_burst_end = end;
    cut(position);
    // No cut is passed before the item after it has been scanned, so this one is still listed.
    d_cuts.back().begins_a_burst = true;
}

void burst_framer::cut(uint64_t position)
{
    if (position > d_last_cut) {
        d_cuts.push_back({position, false});
        d_last_cut = position;
    }
}

} // namespace gr::twdp
