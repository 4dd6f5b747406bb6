// SPDX-License-Identifier: GPL-3.0-or-later
#include "segment_plan.h"

#include "kaiser.h"
#include "polynomials.h"

namespace gr::twdp::engine
{
namespace
{

// A change or a redraw throws away the rest of a page, so large ones have to earn their place.
constexpr double samples_between_changes = 1 << 16;

// CPU cycles with AVX2. benchmarks/costs.cc measures each of these alone, on data in the
// first-level cache, and the values here allow for the slower data of a stream. They only choose
// among plans that are all accurate. Another plan rounds differently, though, so they stay as they
// are.
constexpr double cost_per_node = 12;              // adding up the lanes of its sum, and storing it
constexpr double cost_per_sinusoid = 25;          // its phasors for one page
constexpr double cost_per_sinusoid_at_node = 0.3; // two multiply-adds, in one lane of eight
constexpr double cost_per_weight = 0.25;          // a node's share in one coefficient
constexpr double cost_per_degree = 0.2;           // a step of Horner's rule on a sample
constexpr double cost_per_segment = 10;           // starting one, besides a load for each degree
constexpr double cost_per_tiny_segment = 40; // the same, if two samples leave a vector unfilled

// A node's share in the value at `distance` nodes from it. With c cycles a segment, Lagrange's
// formula errs by sin(pi c)^stencil sqrt(2 / (pi stencil)); past c = 0.2 a windowed sinc is
// shorter.
double node_share(const interpolator& rule, size_t node, double distance)
{
    const double half_width = static_cast<double>(rule.stencil) / 2;
    if (rule.max_cycles > 0.2) {
        const double beta = pi * half_width * (1 - 2 * rule.max_cycles);
        return kaiser(half_width, 0.99 * beta).windowed_sinc(distance);
    }
    double product = 1;
    for (size_t other = 0; other < rule.stencil; ++other) {
        const double apart = static_cast<double>(node) - static_cast<double>(other);
        product *= other == node ? 1 : (distance + apart) / apart;
    }
    return product;
}

// Interpolates the nodes at the segment's Chebyshev points, and passes the polynomial through those
// values, which errs by at most 2 (pi c / 2)^(degree + 1) / (degree + 1)!. One whose degree is
// the length of the segment passes through the samples themselves.
interpolator make_interpolator(size_t degree,
                               size_t stencil,
                               double max_cycles,
                               unsigned max_shift = longest_shift)
{
    interpolator rule{degree, stencil, max_cycles, max_shift, {}};
    const size_t count = degree + 1;
    const auto point = [=](size_t i) {
        return size_t{1} << max_shift == degree
                   ? 2 * static_cast<double>(i) / static_cast<double>(degree) - 1
                   : chebyshev_point(i, count);
    };
    for (size_t node = 0; node < stencil; ++node) {
        const double time = static_cast<double>(2 * node + 1) - static_cast<double>(stencil);
        const std::vector<double> column = polynomial_through(
            count, point, [&](double t) { return node_share(rule, node, (t - time) / 2); });
        for (size_t k = 0; k < count; ++k) {
            rule.weights[k][node] = static_cast<float>(column[k]);
        }
    }
    return rule;
}

segment_plan every_sample() { return {interpolators().data(), 0}; }

} // namespace

// Each rule is a degree, a stencil, and the most cycles in a segment for an error below 4e-7.
// scripts/derive_interpolators.py prints those cycles for every degree and stencil. They are
// rounded down here, and those of degree 6 further, to where Lagrange's formula serves.
const std::vector<interpolator>& interpolators()
{
    static const std::vector<interpolator> rules = {
        make_interpolator(0, 1, 0),       make_interpolator(1, 4, 3.5e-4),
        make_interpolator(2, 4, 0.006),   make_interpolator(3, 8, 0.028),
        make_interpolator(4, 10, 0.07),   make_interpolator(5, 16, 0.13),
        make_interpolator(6, 24, 0.18),   make_interpolator(7, 32, 0.335),
        make_interpolator(4, 48, 0.4, 2),
    };
    return rules;
}

segment_plan longest_segments(const interpolator& rule, double cycles_per_sample)
{
    segment_plan plan{&rule, rule.max_shift};
    while (plan.shift > 0 &&
           cycles_per_sample * static_cast<double>(plan.segment_length()) > rule.max_cycles) {
        --plan.shift;
    }
    return plan.shift == 0 ? every_sample() : plan;
}

// A page sums every sinusoid at every node, and then makes each coefficient of each segment from a
// stencil of nodes.
double page_cost(const segment_plan& plan, size_t num_sinusoids)
{
    const auto nodes = static_cast<double>(plan.nodes_per_page());
    const size_t weights = plan.segments_per_page() * (plan.rule->degree + 1) * plan.rule->stencil;
    const double page = cost_per_node * nodes +
                        (cost_per_sinusoid_at_node * nodes + cost_per_sinusoid) *
                            static_cast<double>(num_sinusoids) +
                        cost_per_weight * static_cast<double>(weights);
    return page / static_cast<double>(plan.page_length());
}

// Leaves out the product of gain and sample, which every plan needs.
double sample_cost(const segment_plan& plan, size_t num_sinusoids)
{
    const auto degree = static_cast<double>(plan.rule->degree);
    const double start = plan.shift == 1 ? cost_per_tiny_segment : cost_per_segment;
    const double segment = plan.shift == 0 ? 0 : degree + start;
    return cost_per_degree * degree + segment / static_cast<double>(plan.segment_length()) +
           page_cost(plan, num_sinusoids);
}

segment_plan choose_plan(double cycles_per_sample, size_t num_sinusoids, size_t most_batches)
{
    const auto cost = [=](const segment_plan& plan) {
        const double wasted = static_cast<double>(plan.page_length()) / 2 / samples_between_changes;
        return sample_cost(plan, num_sinusoids) + wasted * page_cost(plan, num_sinusoids);
    };
    segment_plan best = every_sample();
    for (const interpolator& rule : interpolators()) {
        segment_plan plan = longest_segments(rule, cycles_per_sample);
        for (; plan.batches <= most_batches; plan.batches *= 2) {
            best = cost(plan) < cost(best) ? plan : best;
        }
    }
    return best;
}

} // namespace gr::twdp::engine
