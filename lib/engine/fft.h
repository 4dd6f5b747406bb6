// SPDX-License-Identifier: GPL-3.0-or-later
// FFTW's plans and buffers, owned.
#pragma once

#include "sinusoid.h"

#include <memory>

struct fftwf_plan_s;

namespace gr::twdp::engine
{

struct fftw_deleter {
    void operator()(sample* samples) const;
    void operator()(fftwf_plan_s* plan) const;
};

// Zeros, aligned for FFTW. So is every position in it that is a multiple of 8.
using fft_buffer = std::unique_ptr<sample, fftw_deleter>;
fft_buffer make_fft_buffer(size_t size);

// Unscaled and out of place. The input is left as it was.
class fft
{
public:
    explicit fft(size_t size);

    void forward(sample* in, sample* out) const;
    void inverse(sample* in, sample* out) const;

private:
    std::unique_ptr<fftwf_plan_s, fftw_deleter> d_forward;
    std::unique_ptr<fftwf_plan_s, fftw_deleter> d_inverse;
};

} // namespace gr::twdp::engine
