// SPDX-License-Identifier: GPL-3.0-or-later
#include "response.h"

#include "engine/gains/polynomials.h"

#include <utility>

namespace gr::twdp::engine
{
namespace
{

using simd::fft_lanes;
using simd::lane_samples;

// A polynomial with some number of coefficients, from its values at as many Chebyshev points.
struct point_fit {
    std::array<double, fft_lanes> positions; // from 0 to 1 along the segment
    simd::lane_matrix to_coefficients;       // for each antenna pair in the lanes
};

const point_fit& fit_for(size_t count)
{
    static const auto fits = [] {
        std::array<point_fit, fft_lanes + 1> made{};
        for (size_t size = 1; size <= fft_lanes; ++size) {
            for (size_t lane = 0; lane < fft_lanes / size * size; ++lane) {
                const size_t point = lane % size;
                const double own = chebyshev_point(point, size);
                made[size].positions[point] = (own + 1) / 2;
                const std::vector<double> fit =
                    chebyshev_fit(size, [own](double t) { return std::abs(t - own) < 1e-9; });
                std::transform(fit.begin(), fit.end(),
                               &made[size].to_coefficients[lane][lane - point],
                               [](double value) { return static_cast<float>(value); });
            }
        }
        return made;
    }();
    return fits[count];
}

void set_lane(lane_samples& point, size_t lane, sample value)
{
    point.real[lane] = value.real();
    point.imag[lane] = value.imag();
}

// The factor that a track puts on a gain `offset` samples into a piece that starts at sample
// `first`, divided by the sinusoid that all paths share.
sample track_factor(const track_piece& piece, uint64_t first, double offset, uint64_t shared_step)
{
    const double turns =
        to_turns(piece.phase - shared_step * first) +
        offset * (to_turns(piece.step - shared_step) + (offset - 1) / 2 * to_turns(piece.curve));
    const double amplitude = std::exp(simd::nepers_per_db * value_at(piece.power_db, offset));
    return std::polar(static_cast<float>(amplitude),
                      static_cast<float>(2 * pi * (turns - std::rint(turns))));
}

} // namespace

response::response(const model& channel,
                   const delay_design& delays,
                   gain_generator& gains,
                   size_t largest_size)
    : d_model(channel), d_delays(delays), d_gains(gains), d_pieces(channel.num_paths()),
      d_path_gains(channel.num_pairs()), d_weights(delays.kernel.size()),
      d_bins(channel.num_pairs() * largest_size)
{
    fit_for(1);
}

const response::segment&
response::seek(const path_set& paths, const block_plan& plan, uint64_t index)
{
    if (d_revision == d_model.revision() && index - d_segment.first < d_segment.length) {
        return d_segment;
    }
    if (std::exchange(d_revision, d_model.revision()) != d_revision) {
        std::fill(d_pieces.begin(), d_pieces.end(), placed_piece{});
    }
    d_segment = {index - index % plan.segments.segment_length(), plan.segments.segment_length()};
    d_is_computed = false;
    for (const size_t p : paths.members) {
        if (d_model.process(p).motion) {
            cut_at_keyframes(p, index);
        }
    }
    // A gain's own polynomial reaches t = 1 at the next segment. A track must not be read there.
    const uint64_t width = d_segment.length - (paths.load.has_tracks ? 1 : 0);
    d_segment.t_per_sample = 2 / static_cast<float>(std::max<uint64_t>(width, 1));
    return d_segment;
}

// Walks the track from the start of the period, so that no result depends on where a call began.
void response::cut_at_keyframes(size_t path_index, uint64_t index)
{
    const uint64_t period = index - index % survey_length;
    placed_piece& present = d_pieces[path_index];
    if (present.first - period > index - period || present.piece.length == 0) {
        present = {period, {}};
    }
    while (index - present.first >= present.piece.length) {
        present.first += present.piece.length;
        present.piece = d_model.process(path_index)
                            .motion->at(present.first, d_model.config().paths[path_index]);
    }
    const uint64_t end =
        std::min(d_segment.first + d_segment.length, present.first + present.piece.length);
    d_segment.first = std::max(d_segment.first, present.first);
    d_segment.length = end - d_segment.first;
}

// Without tracks, coefficient k of the impulse response is the sum over the paths of their taps
// times coefficient k of their gain. With tracks, the impulse response is computed at the segment's
// Chebyshev points, and the polynomial is the one through those values.
void response::update(const path_set& paths, const block_plan& plan)
{
    if (std::exchange(d_is_computed, true)) {
        return;
    }
    const size_t num_bins = plan.num_transforms(d_model.num_pairs()) * plan.fft_size;
    std::fill_n(d_bins.begin(), num_bins, lane_samples{});
    for (const size_t p : paths.members) {
        paths.load.has_tracks ? add_values(p, paths, plan) : add_coefficients(p, paths, plan);
    }
    for (size_t first = 0; first < num_bins; first += plan.fft_size) {
        if (paths.load.has_tracks) {
            simd::mix_lanes(fit_for(plan.num_coefficients()).to_coefficients, paths.load.num_taps,
                            &d_bins[first]);
        }
        simd::forward_fft(&d_bins[first], plan.fft_size);
    }
}

void response::add_coefficients(size_t path_index, const path_set& paths, const block_plan& plan)
{
    const size_t in_page = plan.gain_segments.segment_in_page(d_segment.first);
    for (size_t pair = 0; pair < d_model.num_pairs(); ++pair) {
        const simd::gain_page page = d_gains.page({path_index, pair}, d_segment.first);
        const float scale = page.scale / static_cast<float>(plan.fft_size);
        lane_samples& gains = d_path_gains[pair / plan.pairs_per_transform()];
        for (size_t k = 0, lane = first_lane(plan, pair); k <= page.degree; ++k, ++lane) {
            set_lane(gains, lane, page.coefficients[k * page.stride + in_page] * scale);
        }
    }
    const delay_taps& taps = d_delays.paths[path_index];
    add_taps(taps.weights.data(), taps.size, taps.oldest - paths.newest(), plan);
}

void response::add_values(size_t path_index, const path_set& paths, const block_plan& plan)
{
    const placed_piece& track = d_pieces[path_index]; // all zeros if the path has none
    const delay_taps& taps = d_delays.paths[path_index];
    const point_fit& fit = fit_for(plan.num_coefficients());
    const uint64_t start = d_model.process(path_index).motion ? track.first : d_segment.first;
    for (size_t point = 0; point < plan.num_coefficients(); ++point) {
        const double in_segment = fit.positions[point] * static_cast<double>(d_segment.length - 1);
        const double in_piece = in_segment + static_cast<double>(d_segment.first - start);
        const sample factor = track_factor(track.piece, start, in_piece, paths.shared_step) /
                              static_cast<float>(plan.fft_size);
        for (size_t pair = 0; pair < d_model.num_pairs(); ++pair) {
            set_lane(d_path_gains[pair / plan.pairs_per_transform()],
                     first_lane(plan, pair) + point,
                     factor * d_gains.gain_at({path_index, pair}, d_segment.first, in_segment));
        }
        if (taps.size == 0) {
            const size_t oldest_tap = blend_taps(value_at(track.piece.delay, in_piece), paths);
            add_taps(d_weights.data(), d_weights.size(), oldest_tap, plan);
        }
    }
    if (taps.size > 0) {
        add_taps(taps.weights.data(), taps.size, taps.oldest - paths.newest(), plan);
    }
}

// Fills d_weights from two rows of the table, as the direct filter does, for a delay in seconds.
// Returns the place of the oldest tap in the impulse response.
size_t response::blend_taps(double delay, const path_set& paths)
{
    const size_t size = d_weights.size();
    // Rounding must not take a tap outside the impulse response.
    const double samples =
        std::clamp(delay * d_model.config().samp_rate - static_cast<double>(paths.newest()), 0.0,
                   static_cast<double>(paths.load.num_taps + 1 - size) - 1e-9);
    const auto phase = static_cast<size_t>(samples * simd::delay_phases);
    const auto t = static_cast<float>(samples * simd::delay_phases - static_cast<double>(phase));
    const float* row = d_delays.table->row(phase % simd::delay_phases);
    std::transform(row, row + size, row + size, d_weights.begin(),
                   [t](float weight, float rise) { return weight + t * rise; });
    return phase / simd::delay_phases + size - 1;
}

// Adds d_path_gains times the weights to every impulse response, and clears it.
void response::add_taps(const float* weights,
                        size_t count,
                        size_t oldest_tap,
                        const block_plan& plan)
{
    for (size_t each = 0; each < plan.num_transforms(d_model.num_pairs()); ++each) {
        simd::add_taps(d_path_gains[each], weights, count,
                       &d_bins[each * plan.fft_size + oldest_tap]);
        d_path_gains[each] = {};
    }
}

} // namespace gr::twdp::engine
