// SPDX-License-Identifier: GPL-3.0-or-later
// Reading a command from a message or a tag.
#pragma once

#include "engine/terms.h"

#include <pmt/pmt.h>

namespace gr::twdp
{

enum class block_kind { flat, multipath, noise };

// The keys that one kind of block takes. It leaves out those of the other kinds.
struct command {
    engine::change values;
    engine::fading_terms fading;
    engine::noise_terms noise;
    std::optional<double> snr_db;
    std::optional<double> signal_power;
    std::optional<double> bandwidth;
    std::optional<uint64_t> offset;
    bool names_a_path = false;
    bool is_empty = true; // but for the offset
};

// Checks form and keys, and throws std::invalid_argument. Ranges are the engine's to check.
// Allocates only to throw, once prepare_commands() has run.
command parse_command(const pmt::pmt_t& message, block_kind kind);
void prepare_commands();

// Each throws std::invalid_argument. Sliders send whole numbers as doubles, so those count.
double to_real(const char* name, const pmt::pmt_t& value);
int64_t to_integer(const char* name, const pmt::pmt_t& value);

// A short printable form for log messages.
std::string describe(const pmt::pmt_t& value);

} // namespace gr::twdp
