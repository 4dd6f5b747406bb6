// SPDX-License-Identifier: GPL-3.0-or-later
// twdp.Channel: the engine's channel on NumPy arrays.
#include "wideband.h"

#include "engine/channel.h"
#include "engine/gains/true_channel.h"

#include <gnuradio/logger.h>

#include <mutex>

namespace gr::twdp::bindings
{
namespace
{

using engine::sample;

constexpr const char* channel_doc =
    R"(The channel of twdp_multipath_cc on arrays, with no flowgraph.

It takes that block's arguments, but for burst_tag, and gives its output. Call it with samples of
shape (n,), or (num_tx, n), for complex64 of shape (n,), or (num_rx, n). Each call goes on where the
last one ended.)";

class array_channel
{
public:
    explicit array_channel(const engine::settings& given) : d_channel(given)
    {
        log_if_drawn(given.seed);
    }

    double samp_rate() { return locked()->config().samp_rate; }
    double max_doppler() { return locked()->config().max_doppler; }
    int64_t seed() { return locked()->config().seed; }
    int64_t num_sinusoids() { return locked()->config().num_sinusoids; }
    std::string diffuse() { return locked()->config().diffuse; }
    uint64_t sample_index() { return locked()->index(); }
    size_t num_tx() { return d_channel.source().num_tx(); }
    size_t num_rx() { return d_channel.source().num_rx(); }
    size_t filter_delay() { return d_channel.filter_delay(); }
    std::vector<path> paths() { return locked()->config().paths; }
    bool has_rays_with_one_doppler() { return locked()->source().has_rays_with_one_doppler(); }

    std::vector<sample> path_gains(const std::vector<int64_t>& indices)
    {
        return engine::path_gains(locked()->source(), indices);
    }
    std::vector<double> path_delays(const std::vector<int64_t>& indices)
    {
        return engine::path_delays(locked()->source(), indices);
    }

    void set_paths(const std::vector<path>& paths) { locked()->set_paths(paths); }
    void set_max_doppler(double max_doppler)
    {
        engine::change values;
        values.max_doppler = max_doppler;
        locked()->apply(values);
    }
    void set_seed(int64_t seed)
    {
        engine::change values;
        values.seed = seed;
        locked()->apply(values);
        log_if_drawn(seed);
    }

    void redraw()
    {
        const access held = locked();
        held->forget();
        held->redraw();
    }

    py::array call(any samples)
    {
        const dense<sample> in = to_samples(samples);
        const bool is_row = in.ndim() == 1;
        if (in.ndim() == 0 || in.ndim() > 2 ||
            static_cast<size_t>(is_row ? 1 : in.shape(0)) != num_tx()) {
            engine::refuse("the shape of samples",
                           num_tx() == 1 ? "(n,) or (1, n)"
                                         : "(num_tx, n) = (" + std::to_string(num_tx()) + ", n)",
                           std::string(py::str(in.attr("shape"))));
        }
        d_takes_rows = is_row;
        return faded(in.data(), static_cast<size_t>(in.shape(in.ndim() - 1)));
    }

    py::array flush()
    {
        size_t length = 0;
        {
            const py::gil_scoped_release released;
            length = locked()->echo_length();
        }
        return faded(nullptr, length);
    }

private:
    // Holds the lock for as long as it lives. Take it only without the interpreter's.
    struct access {
        std::unique_lock<std::mutex> lock;
        engine::channel* channel;
        engine::channel* operator->() const { return channel; }
    };

    access locked() { return {std::unique_lock(d_mutex), &d_channel}; }

    void log_if_drawn(int64_t given)
    {
        if (given == -1) {
            gr::logger("twdp.Channel").info("drew seed {}", seed());
        }
    }

    py::array faded(const sample* rows, size_t length)
    {
        constexpr size_t samples_between_checks = 1 << 20;
        py::array_t<sample> result(d_takes_rows && num_rx() == 1 ? std::vector{length}
                                                                 : std::vector{num_rx(), length});
        sample* result_rows = result.mutable_data();
        const py::gil_scoped_release released;
        const access held = locked();
        std::array<const sample*, engine::max_antennas> in{};
        std::array<sample*, engine::max_antennas> out{};
        for (size_t done = 0; done < length; done += samples_between_checks) {
            if (done > 0) {
                check_signals();
            }
            for (size_t tx = 0; tx < num_tx() && rows != nullptr; ++tx) {
                in[tx] = rows + tx * length + done;
            }
            for (size_t rx = 0; rx < num_rx(); ++rx) {
                out[rx] = result_rows + rx * length + done;
            }
            held->fade(rows == nullptr ? nullptr : in.data(), out.data(),
                       std::min(samples_between_checks, length - done));
        }
        return result;
    }

    std::mutex d_mutex;
    engine::channel d_channel;
    bool d_takes_rows = num_tx() == 1; // whether the latest input had one axis
};

std::unique_ptr<array_channel> make_channel(const engine::settings& given)
{
    std::optional<py::gil_scoped_release> released(std::in_place);
    auto made = std::make_unique<array_channel>(given);
    const bool is_rician = made->has_rays_with_one_doppler();
    released.reset();
    if (is_rician && PyErr_WarnEx(PyExc_UserWarning, engine::one_doppler_warning, 1) != 0) {
        throw py::error_already_set();
    }
    return made;
}

} // namespace

void bind_channel(py::module_& module)
{
    using namespace py::literals;
    py::class_<array_channel> bound(module, "Channel", channel_doc);
    def_wideband_constructor(bound, make_channel);
    def_fading_methods(bound);
    def_wideband_methods(bound);
    bound.def("__call__", &array_channel::call, "samples"_a);
    bound.def("flush", &array_channel::flush,
              "What is still inside, as if silence followed: the latency and the longest echo.");
    def_getter(bound, "redraw", &array_channel::redraw,
               "Forget the past samples and start the next independent realization.");
    def_getter(bound, "_num_sinusoids", &array_channel::num_sinusoids, "");
    def_getter(bound, "_diffuse", &array_channel::diffuse, "");
}

} // namespace gr::twdp::bindings
