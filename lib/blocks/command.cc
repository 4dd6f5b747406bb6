// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"

#include <algorithm>
#include <cmath>

namespace gr::twdp
{
namespace
{

using namespace std::literals;
using engine::change;
using engine::fading_terms;
using engine::noise_terms;
using engine::refuse;

using reader = void (*)(const char* name, const pmt::pmt_t& value, command& parsed);

template <std::optional<double> change::*Field>
void read_real(const char* name, const pmt::pmt_t& value, command& parsed)
{
    parsed.values.*Field = to_real(name, value);
}

void read_of_path(const char* name, const pmt::pmt_t& value, command& parsed)
{
    parsed.values[name] = to_real(name, value);
}

template <std::optional<double> command::*Field>
void read_level(const char* name, const pmt::pmt_t& value, command& parsed)
{
    parsed.*Field = to_real(name, value);
}

template <std::optional<double> fading_terms::*Field>
void read_term(const char* name, const pmt::pmt_t& value, command& parsed)
{
    parsed.fading.*Field = to_real(name, value);
}

template <std::optional<double> noise_terms::*Field>
void read_term(const char* name, const pmt::pmt_t& value, command& parsed)
{
    parsed.noise.*Field = to_real(name, value);
}

void read_seed(const char* name, const pmt::pmt_t& value, command& parsed)
{
    parsed.values.seed = to_integer(name, value);
}

void read_path(const char* name, const pmt::pmt_t& value, command& parsed)
{
    parsed.values.path_index = to_integer(name, value);
    parsed.names_a_path = true;
}

void read_offset(const char* name, const pmt::pmt_t& value, command& parsed)
{
    const int64_t offset = to_integer(name, value);
    if (offset < 0) {
        refuse(name, "an item index, 0 or more", describe(value));
    }
    parsed.offset = static_cast<uint64_t>(offset);
}

constexpr unsigned only(block_kind kind) { return 1U << static_cast<unsigned>(kind); }

constexpr unsigned flat = only(block_kind::flat);
constexpr unsigned multipath = only(block_kind::multipath);
constexpr unsigned noise = only(block_kind::noise);
// The flat block, unless the command names a path and so means a multipath block's.
constexpr unsigned lone_path = noise << 1;

struct command_key {
    const char* name;
    reader read;
    unsigned takers;
    pmt::pmt_t symbol = pmt::intern(name);
};

// The noise block takes no seed, since one tag would give every antenna the same noise.
std::vector<command_key> listed_keys()
{
    std::vector<command_key> table = {
        {"samp_rate", read_real<&change::samp_rate>, flat | noise},
        {"max_doppler", read_real<&change::max_doppler>, flat | multipath},
        {"path", read_path, multipath},
    };
    for (const engine::path_parameter& each : engine::path_parameters) {
        // The flat block's one path has neither a delay nor a power of its own.
        const bool is_flat_too = each.name != "delay"sv && each.name != "power_db"sv;
        if (each.is_live) {
            table.push_back({each.name, read_of_path, (is_flat_too ? lone_path : 0) | multipath});
        }
    }
    table.insert(table.end(),
                 {{"seed", read_seed, flat | multipath},
                  {"speed", read_term<&fading_terms::speed>, flat | multipath},
                  {"carrier", read_term<&fading_terms::carrier>, flat | multipath},
                  {"k_factor_db", read_term<&fading_terms::k_factor_db>, lone_path | multipath},
                  {"delta", read_term<&fading_terms::delta>, lone_path | multipath},
                  {"aoa1_deg", read_term<&fading_terms::aoa1_deg>, lone_path | multipath},
                  {"aoa2_deg", read_term<&fading_terms::aoa2_deg>, lone_path | multipath},
                  {"shift1", read_term<&fading_terms::shift1>, lone_path | multipath},
                  {"shift2", read_term<&fading_terms::shift2>, lone_path | multipath},
                  {"snr_db", read_level<&command::snr_db>, noise},
                  {"signal_power", read_level<&command::signal_power>, noise},
                  {"bandwidth", read_level<&command::bandwidth>, noise},
                  {"ebn0_db", read_term<&noise_terms::ebn0_db>, noise},
                  {"bit_rate", read_term<&noise_terms::bit_rate>, noise},
                  {"offset", read_offset, flat | multipath | noise}});
    return table;
}

const std::vector<command_key>& keys()
{
    static const std::vector<command_key> table = listed_keys();
    return table;
}

bool is_entry(const pmt::pmt_t& value)
{
    // A dict is built of pairs too, but its first element is a pair and not a symbol.
    return pmt::is_pair(value) && pmt::is_symbol(pmt::car(value));
}

template <typename Visit>
void for_each_entry(const pmt::pmt_t& message, Visit visit)
{
    if (is_entry(message)) {
        return visit(pmt::car(message), pmt::cdr(message));
    }
    for (pmt::pmt_t rest = message; !pmt::is_null(rest); rest = pmt::cdr(rest)) {
        if (!pmt::is_pair(rest) || !is_entry(pmt::car(rest))) {
            refuse("a command", "a dict or a pair keyed by parameter name", describe(message));
        }
        visit(pmt::caar(rest), pmt::cdar(rest));
    }
}

const command_key& find_key(const pmt::pmt_t& symbol, unsigned taker)
{
    for (const command_key& key : keys()) {
        if (pmt::eq(key.symbol, symbol)) {
            return key;
        }
    }
    std::string allowed = "one of";
    for (const command_key& key : keys()) {
        if ((key.takers & taker) != 0) {
            allowed.append(" ").append(key.name);
        }
    }
    refuse("a key", allowed, describe(symbol));
}

} // namespace

void prepare_commands() { keys(); }

command parse_command(const pmt::pmt_t& message, block_kind kind)
{
    unsigned taker = kind == block_kind::flat ? flat | lone_path : only(kind);
    for_each_entry(message, [&taker](const pmt::pmt_t& symbol, const pmt::pmt_t& /*value*/) {
        if (find_key(symbol, taker).read == read_path) {
            taker &= ~lone_path;
        }
    });
    command parsed;
    for_each_entry(message, [&](const pmt::pmt_t& symbol, const pmt::pmt_t& value) {
        const command_key& key = find_key(symbol, taker);
        if ((key.takers & taker) != 0) {
            key.read(key.name, value, parsed);
            parsed.is_empty = parsed.is_empty && key.read == read_offset;
        }
    });
    return parsed;
}

double to_real(const char* name, const pmt::pmt_t& value)
{
    if (pmt::is_uint64(value)) {
        return static_cast<double>(pmt::to_uint64(value));
    }
    if (!pmt::is_real(value) && !pmt::is_integer(value)) {
        refuse(name, "a real number", describe(value));
    }
    return pmt::to_double(value);
}

int64_t to_integer(const char* name, const pmt::pmt_t& value)
{
    if (pmt::is_integer(value)) {
        return pmt::to_long(value);
    }
    if (pmt::is_uint64(value) && pmt::to_uint64(value) <= INT64_MAX) {
        return static_cast<int64_t>(pmt::to_uint64(value));
    }
    const double real = pmt::is_real(value) ? pmt::to_double(value) : NAN;
    if (!engine::is_int64(real)) {
        refuse(name, "a whole number below 2^63", describe(value));
    }
    return static_cast<int64_t>(real);
}

std::string describe(const pmt::pmt_t& value)
{
    // Printing a large payload only to cut it would stall the stream.
    if (pmt::is_uniform_vector(value) || pmt::is_vector(value)) {
        return "a vector";
    }
    if (pmt::is_pair(value) && pmt::is_uniform_vector(pmt::cdr(value))) {
        return "a PDU";
    }
    constexpr size_t longest = 80;
    std::string text = pmt::write_string(value);
    if (text.size() > longest) {
        text = text.substr(0, longest) + "...";
    }
    std::replace_if(
        text.begin(), text.end(), [](char letter) { return letter < ' ' || letter > '~'; }, '?');
    return text;
}

} // namespace gr::twdp
