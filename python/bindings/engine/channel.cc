// SPDX-License-Identifier: GPL-3.0-or-later
// The base of twdp.Channel: the engine's channel on NumPy arrays.
#include "methods.h"
#include "parts.h"

#include "engine/judge.h"
#include "engine/pause.h"
#include "engine/replacement.h"

#include <pthread.h>

#include <atomic>
#include <mutex>

namespace gr::twdp::bindings
{
namespace
{

using engine::sample;

// Grows in the child of each fork. Unlike getpid, reading it needs no system call.
std::atomic<unsigned> generation = 0;

// Call its methods only without the interpreter's lock.
class locked_channel
{
public:
    explicit locked_channel(const engine::settings& given) : d_channel(given) {}

    uint64_t sample_index() { return locked()->index(); }
    size_t filter_delay() { return locked()->filter_delay(); }
    size_t echo_length() { return locked()->echo_length(); }
    engine::settings present_settings() { return locked()->config(); }
    engine::model present_model() { return locked()->source(); }
    engine::channel::state save() { return locked()->save(); }

    void set(const engine::change& values) { locked()->apply(values); }
    void replace_paths(const std::vector<path>& paths)
    {
        d_channel.set_paths(paths, [this] { return locked(); });
    }
    void restore(const engine::channel::state& saved) { locked()->restore(saved); }
    void reset() { locked()->reset(); }

    void redraw()
    {
        const access held = locked();
        held->forget();
        held->redraw();
    }

    // For a channel that has been used or asked up to the sample before `end`.
    std::vector<std::pair<std::string, std::string>> new_doubts(uint64_t end)
    {
        const access held = locked();
        std::vector<std::pair<std::string, std::string>> listed;
        for (const engine::doubt& each : d_judge.review(held->source(), end)) {
            listed.emplace_back(each.marked, each.parameter);
        }
        return listed;
    }

    // Both arrays have a row for each antenna. A null `in` is silence. Returns whether the
    // stream has brought a new doubt.
    bool fade(const sample* in,
              size_t num_in,
              sample* out,
              size_t num_out,
              size_t length,
              without_gil& released)
    {
        const access held = locked();
        std::array<const sample*, engine::max_antennas> inputs{};
        std::array<sample*, engine::max_antennas> outputs{};
        const size_t piece = engine::samples_between_pauses(held->source());
        for (size_t done = 0; done < length; done += piece) {
            if (done > 0) {
                released.check_signals();
            }
            for (size_t row = 0; row < num_in && in != nullptr; ++row) {
                inputs[row] = in + row * length + done;
            }
            for (size_t row = 0; row < num_out; ++row) {
                outputs[row] = out + row * length + done;
            }
            held->fade(in == nullptr ? nullptr : inputs.data(), outputs.data(),
                       std::min(piece, length - done));
        }
        return d_judge.is_due(held->index());
    }

    // These never change, so they need no lock.
    size_t num_inputs() const { return d_num_inputs; }
    size_t num_outputs() const { return d_num_outputs; }

private:
    // Holds the lock for as long as it lives.
    struct access {
        std::unique_lock<std::recursive_mutex> lock;
        // A signal handler may put another channel in its place meanwhile.
        engine::replaceable_channel* channel;
        engine::channel* operator->() const { return &**channel; }
    };

    access locked()
    {
        if (d_generation != generation) {
            const std::unique_lock trial(d_mutex, std::try_to_lock);
            if (!trial && d_generation != generation) {
                throw std::runtime_error(
                    "this Channel was in use in another thread when the process forked, so its "
                    "state is lost here; make a new one, or pass it to the child by pickle");
            }
            d_generation = generation.load();
        }
        return {std::unique_lock(d_mutex), &d_channel};
    }

    std::recursive_mutex d_mutex; // a signal handler may call in while its thread fades
    std::atomic<unsigned> d_generation = generation.load();
    engine::replaceable_channel d_channel;
    engine::judge d_judge;
    const size_t d_num_inputs = d_channel->source().num_tx();
    const size_t d_num_outputs = d_channel->source().num_rx();
};

// Returns the output, whether the input had one axis, and whether there is a new doubt.
py::tuple faded(locked_channel& self, const sample* in, size_t length, bool is_row)
{
    py::array_t<sample> result(is_row && self.num_outputs() == 1
                                   ? std::vector{length}
                                   : std::vector{self.num_outputs(), length});
    sample* out = result.mutable_data();
    bool is_doubtful = false;
    {
        without_gil released;
        is_doubtful = self.fade(in, self.num_inputs(), out, self.num_outputs(), length, released);
    }
    return py::make_tuple(result, is_row, is_doubtful);
}

py::tuple fade(locked_channel& self, any samples)
{
    const dense<sample> in = to_samples(samples);
    const size_t rows = self.num_inputs();
    const bool is_row = in.ndim() == 1;
    if (in.ndim() == 0 || in.ndim() > 2 || static_cast<size_t>(is_row ? 1 : in.shape(0)) != rows) {
        engine::refuse("the shape of samples",
                       rows == 1 ? "(n,) or (1, n)"
                                 : "(num_tx, n) = (" + std::to_string(rows) + ", n)",
                       std::string(py::str(in.attr("shape"))));
    }
    return faded(self, in.data(), static_cast<size_t>(in.shape(in.ndim() - 1)), is_row);
}

template <typename Value>
py::array to_array(const std::vector<Value>& values)
{
    return py::array(static_cast<py::ssize_t>(values.size()), values.data());
}

} // namespace

void bind_channel(py::module_& module)
{
    pthread_atfork(nullptr, nullptr, [] { ++generation; });
    py::class_<locked_channel> bound(module, "Channel");
    bound.def(py::init([](const py::dict& arguments) {
        const engine::settings given = to_settings(arguments);
        return unlocked([&] { return std::make_unique<locked_channel>(given); });
    }));
    def_channel_methods(bound, [](locked_channel& self) -> locked_channel& { return self; });
    def_getter(bound, "_filter_delay", &locked_channel::filter_delay);
    bound.def("_new_doubts", &locked_channel::new_doubts, py::call_guard<without_gil>());
    def_getter(bound, "_redraw", &locked_channel::redraw);
    def_getter(bound, "_reset", &locked_channel::reset);
    bound.def("_fade", &fade);
    bound.def("_flush", [](locked_channel& self, bool is_row) {
        return faded(self, nullptr, unlocked([&] { return self.echo_length(); }), is_row);
    });
    bound.def("_state", [](locked_channel& self) {
        const engine::channel::state saved = unlocked([&] { return self.save(); });
        return py::make_tuple(saved.index, to_array(saved.words), to_array(saved.input));
    });
    bound.def("_restore", [](locked_channel& self, uint64_t index, any words, any input) {
        const engine::channel::state saved{index, to_vector<uint64_t>(words),
                                           to_vector<sample>(input)};
        unlocked([&] { self.restore(saved); });
    });
}

} // namespace gr::twdp::bindings
