// SPDX-License-Identifier: GPL-3.0-or-later
#include "fft.h"

#include <fftw3.h>

#include <algorithm>
#include <mutex>
#include <new>

namespace gr::twdp::engine
{
namespace
{

fftwf_complex* as_fftw(sample* samples) { return reinterpret_cast<fftwf_complex*>(samples); }

// An estimated plan is ready at once and is the same in every run. Buffering would allocate.
fftwf_plan make_plan(size_t size, int direction)
{
    static std::once_flag once;
    std::call_once(once, fftwf_make_planner_thread_safe);
    const fft_buffer in = make_fft_buffer(size);
    const fft_buffer out = make_fft_buffer(size);
    return fftwf_plan_dft_1d(static_cast<int>(size), as_fftw(in.get()), as_fftw(out.get()),
                             direction, FFTW_ESTIMATE | FFTW_NO_BUFFERING);
}

} // namespace

void fftw_deleter::operator()(sample* samples) const { fftwf_free(samples); }
void fftw_deleter::operator()(fftwf_plan_s* plan) const { fftwf_destroy_plan(plan); }

fft_buffer make_fft_buffer(size_t size)
{
    fft_buffer buffer(static_cast<sample*>(fftwf_malloc(size * sizeof(sample))));
    if (!buffer) {
        throw std::bad_alloc();
    }
    std::uninitialized_fill_n(buffer.get(), size, sample{});
    return buffer;
}

fft::fft(size_t size)
    : d_forward(make_plan(size, FFTW_FORWARD)), d_inverse(make_plan(size, FFTW_BACKWARD))
{
}

void fft::forward(sample* in, sample* out) const
{
    fftwf_execute_dft(d_forward.get(), as_fftw(in), as_fftw(out));
}

void fft::inverse(sample* in, sample* out) const
{
    fftwf_execute_dft(d_inverse.get(), as_fftw(in), as_fftw(out));
}

} // namespace gr::twdp::engine
