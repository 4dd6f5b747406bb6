// SPDX-License-Identifier: GPL-3.0-or-later
// Finds where bursts begin and end, from length tags or from tx_sob and tx_eob.
#pragma once

#include <gnuradio/logger.h>
#include <gnuradio/tags.h>

#include <cstdint>
#include <string>
#include <vector>

namespace gr::twdp
{

// Whether a tag looks like the start of a burst, whatever key the user chose for lengths.
bool marks_a_burst(const gr::tag_t& tag);

// Cuts a stream into bursts and the stretches between them. Positions are input item offsets, and
// a cut at n lies just before item n.
class burst_framer
{
public:
    static constexpr uint64_t never = UINT64_MAX;

    burst_framer(const std::string& key, gr::logger_ptr logger);

    bool starts_a_burst(const gr::tag_t& tag) const;

    // Starts over, with a cut at `position`.
    void restart(uint64_t position);

    // Reads the tags from scanned() up to `end`, and reorders them.
    void scan(std::vector<gr::tag_t>& tags, uint64_t end);
    uint64_t scanned() const { return d_scanned; }

    // Whether the last item scanned belongs to a burst that has more to come.
    bool inside_burst() const { return d_burst_end > d_scanned; }
    // Ends the burst or the stretch at scanned().
    void close();

    uint64_t last_cut() const { return d_last_cut; }
    // The first that has not been passed, among the items scanned.
    uint64_t next_cut() const
    {
        return d_passed < d_cuts.size() ? d_cuts[d_passed].position : never;
    }
    // Returns whether a burst begins there.
    bool pass_cut() { return d_cuts[d_passed++].begins_a_burst; }

private:
    struct cut_place {
        uint64_t position;
        bool begins_a_burst;
    };

    void read(const gr::tag_t& tag);
    void begin_burst(uint64_t position, uint64_t end);
    void cut(uint64_t position);

    const pmt::pmt_t d_key;
    const bool d_by_length;
    const gr::logger_ptr d_logger;
    std::vector<cut_place> d_cuts;
    size_t d_passed = 0;
    uint64_t d_last_cut = 0;
    uint64_t d_scanned = 0;
    uint64_t d_burst_start = 0;
    uint64_t d_burst_end = 0;
    // A wrong tag tends to come with every packet, and logging each would stall the stream.
    bool d_warned_of_length = false;
    bool d_warned_of_overlap = false;
};

} // namespace gr::twdp
