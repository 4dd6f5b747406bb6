// SPDX-License-Identifier: GPL-3.0-or-later
// The work of twdp.gains.
#include "parts.h"
#include "settings.h"

#include "engine/gains/gain_generator.h"
#include "engine/judge.h"
#include "engine/pause.h"

namespace gr::twdp::bindings
{
namespace
{

// Row i has the seed of `channel` plus i.
void fill_rows(engine::model& channel, size_t rows, size_t columns, engine::sample* out)
{
    constexpr size_t row_overhead = 1 << 10; // a new seed takes about as long as this many samples
    without_gil released;
    const int64_t first_seed = channel.config().seed;
    const auto start = static_cast<uint64_t>(channel.config().start_sample);
    engine::gain_generator generator(channel);
    const size_t piece = engine::samples_between_pauses(channel);
    size_t since_check = 0;
    for (size_t row = 0; row < rows && columns > 0; ++row) {
        engine::change reseed;
        reseed.seed = first_seed + static_cast<int64_t>(row);
        channel.apply(reseed, 0);
        for (size_t done = 0; done < columns; done += piece) {
            const size_t count = std::min(piece, columns - done);
            generator.apply(engine::simd::operation::generate, {}, start + done, count, nullptr,
                            out + row * columns + done);
            since_check += count + row_overhead;
            if (since_check > piece) {
                since_check = 0;
                released.check_signals();
            }
        }
    }
}

// Returns the gains, and the judge's doubts.
py::tuple gains(const py::dict& arguments, any num_samples, any trials)
{
    const engine::settings given = to_settings(arguments);
    const int64_t columns = to_integer("num_samples", num_samples);
    engine::check_count("num_samples", columns, 0, engine::max_gains);
    const int64_t rows = trials.is_none() ? 1 : to_integer("trials", trials);
    engine::check_count("trials", rows, 1, engine::max_gains / std::max<int64_t>(columns, 1));
    engine::model channel(given);
    engine::check_count("seed", channel.config().seed, 0, INT64_MAX - (rows - 1));
    py::list doubts;
    for (const engine::doubt& each : engine::judge(rows > 1).review(channel)) {
        doubts.append(py::make_tuple(each.marked, each.parameter));
    }
    py::array_t<engine::sample> out(trials.is_none() ? std::vector{columns}
                                                     : std::vector{rows, columns});
    fill_rows(channel, static_cast<size_t>(rows), static_cast<size_t>(columns), out.mutable_data());
    return py::make_tuple(out, doubts);
}

} // namespace

void bind_gains(py::module_& module) { module.def("gains", &gains); }

} // namespace gr::twdp::bindings
