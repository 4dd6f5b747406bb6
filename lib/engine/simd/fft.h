// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "aligned_samples.h"

#include <memory>

struct fftwf_plan_s;

namespace gr::twdp::engine
{

// FFTW's inverse transform: unscaled, out of place and on aligned_samples. The input is left as it
// was.
class fft
{
public:
    explicit fft(size_t size);

    void inverse(sample* in, sample* out) const;

private:
    using plan = std::unique_ptr<fftwf_plan_s, void (*)(fftwf_plan_s*)>;

    plan d_inverse;
};

} // namespace gr::twdp::engine
