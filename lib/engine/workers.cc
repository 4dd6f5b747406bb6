// SPDX-License-Identifier: GPL-3.0-or-later
#include "workers.h"

#include <unistd.h>

#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

namespace gr::twdp::engine
{
namespace
{

// Parts begin at multiples of this, as most groups do.
constexpr size_t grain = 1024;

// Each thread has its own pages and frames, so a very large channel gets fewer than were asked for.
size_t affordable_threads(const model& channel)
{
    constexpr size_t max_links = 1 << 16;
    return std::min({static_cast<size_t>(channel.config().num_threads),
                     max_links / (channel.num_paths() * channel.num_pairs()),
                     max_frame_points / std::max<size_t>(channel.frame_points(), 1)});
}

} // namespace

class workers::team
{
public:
    team(std::deque<multipath_filter>& filters, size_t shortest_part)
        : d_filters(filters), d_shortest_part(shortest_part)
    {
    }
    team(const team&) = delete;
    team& operator=(const team&) = delete;

    ~team()
    {
        {
            const std::lock_guard lock(d_mutex);
            d_stopping = true;
        }
        d_posted.notify_all();
        for (std::thread& thread : d_threads) {
            thread.join();
        }
    }

    void start()
    {
        for (size_t worker = 1; worker < d_filters.size(); ++worker) {
            d_threads.emplace_back([this, worker] { serve(worker); });
        }
    }

    // The child of a fork has the object but not its threads.
    bool is_present() const { return getpid() == d_process; }

    void filter(const ports& streams, size_t count)
    {
        std::unique_lock lock(d_mutex);
        d_rest = streams;
        d_untaken = d_unfinished = count;
        d_least = std::max(std::min(count / d_filters.size() / grain, size_t{8}) * grain,
                           d_shortest_part);
        d_posted.notify_all();
        take_parts(0, lock);
        d_finished.wait(lock, [this] { return d_unfinished == 0; });
    }

private:
    void serve(size_t worker)
    {
        std::unique_lock lock(d_mutex);
        while (!d_stopping) {
            take_parts(worker, lock);
            d_finished.notify_one();
            d_posted.wait(lock, [this] { return d_stopping || d_untaken > 0; });
        }
    }

    // The parts get shorter, so that a thread that is slow or late keeps no other waiting for long.
    void take_parts(size_t worker, std::unique_lock<std::mutex>& lock)
    {
        while (d_untaken > 0) {
            const size_t share =
                std::max<size_t>(d_untaken / (2 * d_filters.size()) / d_least, 1) * d_least;
            const size_t count = d_untaken < share + d_shortest_part ? d_untaken : share;
            const ports part = std::exchange(d_rest, d_rest.after(count));
            d_untaken -= count;
            lock.unlock();
            d_filters[worker].filter(part, count);
            lock.lock();
            d_unfinished -= count;
        }
    }

    std::deque<multipath_filter>& d_filters;
    const size_t d_shortest_part;
    const pid_t d_process = getpid();
    std::vector<std::thread> d_threads;
    std::mutex d_mutex;
    std::condition_variable d_posted;
    std::condition_variable d_finished;
    bool d_stopping = false;
    ports d_rest;
    size_t d_least = 0; // shorter parts would waste much of a group
    size_t d_untaken = 0;
    size_t d_unfinished = 0;
};

// Waking a thread takes about as long as 4096 samples of one dense link.
workers::workers(const model& channel, const delay_design& delays)
    : d_shortest_part(std::max(
          grain, 16 * grain / channel.num_pairs() / std::min<size_t>(channel.num_paths(), 4)))
{
    for (size_t worker = 0; worker < affordable_threads(channel); ++worker) {
        d_filters.emplace_back(channel, delays);
    }
    if (size() > 1) {
        d_team = std::make_unique<team>(d_filters, d_shortest_part);
        d_team->start();
    }
}

workers::~workers()
{
    if (d_team && !d_team->is_present()) {
        // Ending it would wait for ever on threads that this process never had.
        [[maybe_unused]] const team* abandoned = d_team.release();
    }
}

void workers::filter(const ports& streams, size_t count)
{
    if (d_team && count >= 2 * d_shortest_part && d_team->is_present()) {
        return d_team->filter(streams, count);
    }
    d_filters.front().filter(streams, count);
}

} // namespace gr::twdp::engine
