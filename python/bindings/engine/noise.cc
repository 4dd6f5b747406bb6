// SPDX-License-Identifier: GPL-3.0-or-later
// The work of twdp.add_noise.
#include "parts.h"
#include "settings.h"

namespace gr::twdp::bindings
{
namespace
{

constexpr size_t samples_between_checks = 1 << 23;

// `snr_db` has one value, or one for each row along the last axis of the samples.
py::array add_noise(any samples, const py::dict& arguments, any snr_db)
{
    engine::noise_settings given = to_noise_settings(arguments);
    std::vector<engine::noise_source> sources;
    for (const double level : to_vector<double>(snr_db)) {
        given.snr_db = level;
        sources.emplace_back(given);
    }
    const dense<engine::sample> clean = to_samples(samples);
    py::array_t<engine::sample> noisy(std::vector(clean.shape(), clean.shape() + clean.ndim()));
    const auto size = static_cast<size_t>(clean.size());
    const auto length = static_cast<size_t>(clean.ndim() == 0 ? 1 : clean.shape(clean.ndim() - 1));
    const engine::sample* in = clean.data();
    engine::sample* out = noisy.mutable_data();
    {
        without_gil released;
        for (size_t done = 0, since_check = 0; done < size;) {
            const size_t row = done / length;
            const size_t column = done % length;
            const size_t count = std::min(length - column, samples_between_checks);
            sources.at(row % sources.size())
                .add(in + done, out + done, count,
                     static_cast<uint64_t>(given.start_sample) + column, row);
            done += count;
            since_check += count;
            if (since_check >= samples_between_checks) {
                since_check = 0;
                released.check_signals();
            }
        }
    }
    return noisy;
}

} // namespace

void bind_noise(py::module_& module) { module.def("add_noise", &add_noise); }

} // namespace gr::twdp::bindings
