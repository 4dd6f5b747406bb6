// SPDX-License-Identifier: GPL-3.0-or-later
#include "fft.h"

#include <fftw3.h>

#include <mutex>

namespace gr::twdp::engine
{
namespace
{

fftwf_complex* as_fftw(sample* samples) { return reinterpret_cast<fftwf_complex*>(samples); }

// An estimated plan is ready at once and is the same in every run. Buffering would allocate.
fftwf_plan make_plan(size_t size)
{
    static std::once_flag once;
    std::call_once(once, fftwf_make_planner_thread_safe);
    aligned_samples in(size);
    aligned_samples out(size);
    return fftwf_plan_dft_1d(static_cast<int>(size), as_fftw(in.data()), as_fftw(out.data()),
                             FFTW_BACKWARD, FFTW_ESTIMATE | FFTW_NO_BUFFERING);
}

} // namespace

fft::fft(size_t size) : d_inverse(make_plan(size), fftwf_destroy_plan) {}

void fft::inverse(sample* in, sample* out) const
{
    fftwf_execute_dft(d_inverse.get(), as_fftw(in), as_fftw(out));
}

} // namespace gr::twdp::engine
