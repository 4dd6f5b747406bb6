// SPDX-License-Identifier: GPL-3.0-or-later
// A long run in a flowgraph, first undisturbed and then with 1000 changes a second.
// Usage: soak_benchmark [SAMPLES]
#include <gnuradio/blocks/head.h>
#include <gnuradio/blocks/null_source.h>
#include <gnuradio/top_block.h>
#include <gnuradio/twdp/twdp_fader_cc.h>
#include <volk/volk.h>

#include <atomic>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <numeric>
#include <random>
#include <thread>

namespace
{

using gr::twdp::twdp_fader_cc;
using steady = std::chrono::steady_clock;
using microseconds = std::chrono::duration<double, std::micro>;

gr::io_signature::sptr ports(int count)
{
    return gr::io_signature::make(count, count, sizeof(gr_complex));
}

// Stands in the flowgraph for the fader, which shares its buffers, and times each call of work.
class timed_fader : public gr::sync_block
{
public:
    explicit timed_fader(twdp_fader_cc::sptr timed)
        : gr::sync_block("timed_fader", ports(1), ports(1)), d_fader(std::move(timed))
    {
    }

    bool start() override
    {
        d_fader->set_detail(detail());
        return true;
    }

    int work(int count, gr_vector_const_void_star& in, gr_vector_void_star& out) override
    {
        const auto begun = steady::now();
        const int produced = d_fader->work(count, in, out);
        const double took = microseconds(steady::now() - begun).count();
        worst = std::max(worst, took);
        ++histogram[std::min(static_cast<size_t>(took), histogram.size() - 1)];
        return produced;
    }

    size_t quantile(double fraction) const
    {
        std::vector<double> below(histogram.size());
        std::partial_sum(histogram.begin(), histogram.end(), below.begin());
        return 1 + static_cast<size_t>(
                       std::lower_bound(below.begin(), below.end(), fraction * below.back()) -
                       below.begin());
    }

    double worst = 0;
    std::vector<double> histogram = std::vector<double>(10000); // calls by whole microseconds

private:
    twdp_fader_cc::sptr d_fader;
};

// Zero times a gain that is not finite is NaN, so silence at the input hides nothing.
class checking_sink : public gr::sync_block
{
public:
    checking_sink() : gr::sync_block("checking_sink", ports(1), ports(0)) {}

    int work(int count, gr_vector_const_void_star& in, gr_vector_void_star& /*out*/) override
    {
        float sum = 0;
        volk_32f_accumulator_s32f(&sum, static_cast<const float*>(in[0]),
                                  2 * static_cast<unsigned>(count));
        finite = finite && std::isfinite(sum);
        received += static_cast<uint64_t>(count);
        return count;
    }

    bool finite = true;
    uint64_t received = 0;
};

double resident_megabytes()
{
    double total_pages = 0;
    double resident_pages = 0;
    std::ifstream("/proc/self/statm") >> total_pages >> resident_pages;
    return resident_pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

struct disturbance {
    uint64_t changes = 0;
    double first_megabytes = 0; // after half a second, when the buffers have been touched
    double peak_megabytes = 0;
};

void disturb(twdp_fader_cc& fader, const std::atomic<bool>& finished, disturbance& log)
{
    std::mt19937 random(0);
    std::uniform_real_distribution<double> fraction;
    for (auto next = steady::now(); !finished; next += std::chrono::milliseconds(1)) {
        std::this_thread::sleep_until(next);
        const double drawn = fraction(random);
        switch (++log.changes % 5) {
        case 0:
            fader.set_max_doppler(2000 * drawn);
            break;
        case 1:
            fader.set_k_factor(100 * drawn);
            break;
        case 2:
            fader.set_gamma(drawn);
            break;
        case 3:
            fader.set_aoa1(3 * drawn);
            break;
        default:
            fader.set_aoa2(3 * drawn);
        }
        if (log.changes % 500 == 0) {
            log.peak_megabytes = std::max(log.peak_megabytes, resident_megabytes());
            log.first_megabytes = log.changes == 500 ? log.peak_megabytes : log.first_megabytes;
        }
    }
}

// Returns MS/s, or 0 if a sample was lost or not finite, or if memory grew.
double soak(uint64_t samples, bool disturbed)
{
    const auto fader = twdp_fader_cc::make(20e6, 1000);
    const auto timed = std::make_shared<timed_fader>(fader);
    const auto sink = std::make_shared<checking_sink>();
    const auto head = gr::blocks::head::make(sizeof(gr_complex), samples);
    const auto flowgraph = gr::make_top_block("soak");
    flowgraph->connect(gr::blocks::null_source::make(sizeof(gr_complex)), 0, head, 0);
    flowgraph->connect(head, 0, timed, 0);
    flowgraph->connect(timed, 0, sink, 0);

    std::atomic<bool> finished = !disturbed;
    disturbance log;
    const auto begun = steady::now();
    std::thread setter([&] { disturb(*fader, finished, log); });
    flowgraph->run();
    const double took = microseconds(steady::now() - begun).count();
    finished = true;
    setter.join();

    const double rate = static_cast<double>(samples) / took;
    const double growth = log.peak_megabytes - log.first_megabytes;
    const auto lost = static_cast<long long>(samples - sink->received);
    std::printf("%4.0f changes/s: %4.0f MS/s, %lld lost, %s; work in us: median %zu, 99.99 %% %zu, "
                "worst %.0f\n",
                static_cast<double>(log.changes) / took * 1e6, rate, lost,
                sink->finite ? "no NaN" : "NaN", timed->quantile(0.5), timed->quantile(0.9999),
                timed->worst);
    if (disturbed) {
        std::printf("memory grew by %.2f MB\n", growth);
    }
    return lost == 0 && sink->finite && growth < 1 ? rate : 0;
}

} // namespace

int main(int argc, char** argv)
{
    const double asked = argc > 1 ? std::strtod(argv[1], nullptr) : 1e10;
    if (!(asked >= 1 && asked <= 1e13)) {
        std::fprintf(stderr, "SAMPLES must be from 1 to 1e13, got %s\n", argv[1]);
        return 2;
    }
    const double undisturbed = soak(static_cast<uint64_t>(asked), false);
    const double disturbed = soak(static_cast<uint64_t>(asked), true);
    const bool met = undisturbed > 0 && disturbed >= 0.5 * undisturbed;
    std::printf("ratio %.2f; target 0.5: %s\n", disturbed / undisturbed, met ? "met" : "MISSED");
    return met ? 0 : 1;
}
