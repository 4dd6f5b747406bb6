// SPDX-License-Identifier: GPL-3.0-or-later
// Filtering eight blocks at once by FFT, one in each lane of a vector.
//
// Such transforms need no shuffles, and their bins may stay in scrambled order. That makes them
// faster than FFTW's, which take one block at a time.
#pragma once

#include "engine/model/sinusoid.h"

#include <array>

namespace gr::twdp::engine::simd
{

inline constexpr size_t fft_lanes = 8;
inline constexpr size_t min_fft_size = 32;
inline constexpr size_t max_fft_size = 4096;

using lane_values = std::array<float, fft_lanes>;

// One point of each of eight blocks.
struct alignas(64) lane_samples {
    lane_values real;
    lane_values imag;
};

using block_starts = std::array<size_t, fft_lanes>;

// Lane b of points[n] is stream[starts[b] + n], for n < count.
void gather_blocks(const sample* stream,
                   const block_starts& starts,
                   size_t count,
                   lane_samples* points);
void scatter_blocks(const lane_samples* points,
                    const block_starts& starts,
                    size_t count,
                    sample* stream);

// In place and unscaled, for a power of two. Bin 0 comes first.
void forward_fft(lane_samples* points, size_t size);
// All but the first pass, which apply_responses makes.
void finish_inverse_fft(lane_samples* bins, size_t size);

// points[-k] += gain * weights[k]
void add_taps(const lane_samples& gain,
              const float* weights,
              size_t num_weights,
              lane_samples* points);

// Replaces each point by the sum over i of its lane i times matrix[i].
using lane_matrix = std::array<lane_values, fft_lanes>;
void mix_lanes(const lane_matrix& matrix, size_t count, lane_samples* points);

// An input's bins, and a response whose term j at bin n is in lane `first_lane` + j of terms[n].
struct filter_input {
    const lane_samples* bins;
    const lane_samples* terms;
    size_t first_lane;
};

// out = inverse FFT of the sum over inputs of bins * sum_j weights[j] * term j. weights[0] is 1.
void apply_responses(const filter_input* inputs,
                     size_t num_inputs,
                     const lane_values* weights,
                     size_t num_terms,
                     size_t size,
                     lane_samples* out);

// A step of Horner's rule: sums[n] = higher[n] * (first + n * step) + points[n].
void horner_step(const lane_samples* higher,
                 const lane_samples* points,
                 float first,
                 float step,
                 size_t count,
                 lane_samples* sums);

} // namespace gr::twdp::engine::simd
