// One searching thread's meter and line to the coordinator, and what the threads of one process
// have in common.
#ifndef TRAILBOUND_SEARCH_PARALLEL_WORKER_H_
#define TRAILBOUND_SEARCH_PARALLEL_WORKER_H_

#include <atomic>
#include <exception>
#include <functional>
#include <mutex>

#include "base/meter.h"
#include "search/parallel/messages.h"
#include "search/parallel/turnstile.h"

namespace trailbound::internal {

class Team {
 public:
  Team(int num_threads, int process, int num_processes)
      : num_threads_(num_threads), process_(process), num_processes_(num_processes) {}

  int num_threads() const { return num_threads_; }
  // Workers are numbered across all processes. The coordinator is in process 0.
  int first_worker() const { return process_ * num_threads_; }
  int num_workers() const { return num_processes_ * num_threads_; }
  // The work that a worker does without asking for news.
  int64_t period() const;

  // Runs `body`. If that throws, everyone stops, and the first exception is kept for Rethrow(); but
  // running out of memory only stops them.
  void Guard(const std::function<void()>& body);
  void Rethrow();

  Link link;
  MemoryBudget* memory = nullptr;
  int64_t work_limit = INT64_MAX;  // The first worker to reach it stops them all.
  bool has_checkpoint = false;
  std::atomic<bool> stop = false;
  // Whether the workers take turns at the turnstile for all that they share, `stop` included.
  bool repeatable = false;
  Turnstile turnstile;

 private:
  int num_threads_;
  int process_;
  int num_processes_;
  std::mutex mutex_;
  std::exception_ptr error_;
};

// Workers write to their meters all the time, so no two share a cache line.
class alignas(128) Worker {
 public:
  // `should_stop`, if not empty, is asked on this worker's thread, and stops everyone.
  Worker(Team& team, int index, std::function<bool()> should_stop = {});
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  Team& team() const { return team_; }
  int index() const { return index_; }
  Meter& meter() { return meter_; }

  // Its clock at the turnstile counts from here.
  void StartClock() { start_ = meter_.work(); }
  // Before it reads or writes anything that the workers share.
  void AwaitTurn();
  // Whether it has asked everyone to stop, or heard that they should.
  bool stopping() const { return stopping_; }
  // The others hear of it by its next exchange.
  void Stop() { stopping_ = true; }

  // Adds the nodes that it has searched since the last request.
  Reply Exchange(Request request);
  // For want of open nodes. That counts as work, so that other methods get their turns.
  void Wait();

 private:
  bool Poll();

  Team& team_;
  int index_;
  std::function<bool()> should_stop_;
  Meter meter_;
  int64_t start_ = 0;
  bool stopping_ = false;
  int64_t reported_nodes_ = 0;
  int64_t reported_backtracks_ = 0;
  int64_t reported_work_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_WORKER_H_
