// SPDX-License-Identifier: GPL-3.0-or-later
// A Gaussian process with any spectrum, at any index. Seeds are a promise: none may change.
//
// The process lives on a grid of points in Doppler cycles, so a new Doppler changes only its speed.
// The grid is cut into frames that overlap by half. A frame is the inverse FFT of Gaussian bins,
// times a window whose squares add up to 1. The nodes are interpolated from the grid.
#pragma once

#include "engine/model/random.h"
#include "engine/model/spectrum.h"
#include "engine/simd/fft.h"
#include "grid.h"

namespace gr::twdp::engine
{

// The frames of one spectrum, about its center. Links take turns in using it.
class frame_maker
{
public:
    explicit frame_maker(const binned_spectrum& spectrum);

    size_t hop() const { return d_window.size(); }

    // For the frame that starts at point `first`: head = tail + its first half, tail = its second.
    void overlap(uint64_t key, uint64_t first, sample* head, sample* tail);

    // Adds the frame that starts at point `first` to the points from `from` on. It sums the bins
    // for each point, which for a few is cheaper than the transform.
    void add_points(uint64_t key, uint64_t first, uint64_t from, size_t count, sample* points);

private:
    void draw(uint64_t key, uint64_t first, size_t from, size_t count, sample* bins) const;

    fft d_fft;
    std::vector<float> d_amplitudes;
    std::vector<float> d_window; // the rising half
    aligned_samples d_bins;
    aligned_samples d_frame;
    std::vector<sample> d_turns; // the roots of unity for simd::fold
};

// One link's scatter, of unit power. Keeps the points around the latest nodes.
class filtered_scatter
{
public:
    explicit filtered_scatter(frame_maker& frames);

    void fill(const random_stream& random, grid_batch batch, sample* nodes);

    // The first `count` nodes of the batch, with no whole frame. Returns false, and does nothing,
    // unless they need only a few points.
    bool fill_few(const random_stream& random, grid_batch batch, size_t count, sample* nodes);

private:
    void advance();

    frame_maker& d_frames;
    aligned_samples d_points; // the end of the hop before, this hop, and half of the next one's sum
    uint64_t d_key = 0;
    uint64_t d_end = 0;    // the point after this hop
    size_t d_finished = 0; // points before d_end that are valid
};

} // namespace gr::twdp::engine
