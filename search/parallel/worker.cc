#include "search/parallel/worker.h"

#include <algorithm>
#include <chrono>
#include <new>
#include <thread>
#include <utility>

#include "base/memory_budget.h"
#include "base/work_rates.h"

namespace trailbound::internal {

constexpr rates::Rate kWait = {0, {1000}};  // Microseconds.

// A message costs far more than a call, and one coordinator has to keep up with all the workers.
// Waiting for a turn costs something in between.
int64_t Team::period() const {
  const int64_t least = process_ > 0 ? 20'000'000 : repeatable ? 4'000'000 : 1'000'000;
  return std::max(least, int64_t{50'000} * num_workers());
}

void Team::Guard(const std::function<void()>& body) {
  try {
    return body();
  } catch (const std::bad_alloc&) {
    if (memory != nullptr) memory->set_ran_out();
  } catch (...) {
    const std::lock_guard lock(mutex_);
    if (error_ == nullptr) error_ = std::current_exception();
  }
  stop = true;
  turnstile.Open();
}

void Team::Rethrow() {
  const std::lock_guard lock(mutex_);
  if (error_ != nullptr) std::rethrow_exception(error_);
}

Worker::Worker(Team& team, int index, std::function<bool()> should_stop)
    : team_(team),
      index_(index),
      should_stop_(std::move(should_stop)),
      meter_([this](const Meter&) { return Poll(); }) {}

void Worker::AwaitTurn() {
  if (team_.repeatable) team_.turnstile.Await(index_, meter_.work() - start_);
}

bool Worker::Poll() {
  if (meter_.total_work() >= team_.work_limit) Stop();
  const bool is_due = meter_.total_work() - reported_work_ > 2 * team_.period();
  if (team_.repeatable && !is_due && !stopping_) {
    team_.turnstile.Tell(index_, meter_.work() - start_);
    return false;
  }
  AwaitTurn();
  if (stopping_ || (should_stop_ && should_stop_())) team_.stop = true;
  stopping_ = team_.stop;
  if (is_due) Exchange({});
  return stopping_;
}

Reply Worker::Exchange(Request request) {
  AwaitTurn();
  if (stopping_) team_.stop = true;
  request.stop = team_.stop;
  request.nodes = meter_.nodes() - std::exchange(reported_nodes_, meter_.nodes());
  request.backtracks =
      meter_.backtracks() - std::exchange(reported_backtracks_, meter_.backtracks());
  request.work = meter_.total_work() - std::exchange(reported_work_, meter_.total_work());
  Reply reply = team_.link(std::move(request));
  if (reply.stop) team_.stop = true;
  stopping_ = team_.stop;
  return reply;
}

void Worker::Wait() {
  const std::chrono::microseconds pause(std::min(100 + 25 * team_.num_workers(), 50'000));
  if (!team_.repeatable) std::this_thread::sleep_for(pause);
  meter_.Charge(kWait(pause.count()));
  meter_.Poll();
}

}  // namespace trailbound::internal
