// Counts one thread's work, and tells it when to stop.
//
// Choices are made by counted work and never by the clock, so that a run can be repeated. A unit is
// about a nanosecond. Every loop that can run long charges its work here.
#ifndef TRAILBOUND_ENGINE_METER_H_
#define TRAILBOUND_ENGINE_METER_H_

#include <cstdint>
#include <functional>
#include <utility>

namespace trailbound::internal {

class Meter {
 public:
  Meter() = default;
  // `should_stop` is asked a few thousand times a second, until it first says yes.
  explicit Meter(std::function<bool(const Meter&)> should_stop)
      : should_stop_(std::move(should_stop)) {}

  int64_t work() const { return work_; }
  void Charge(int64_t work) { work_ += work; }

  // Cheap enough for an inner loop.
  bool Stopped() { return work_ >= next_poll_ ? Poll() : stopped_; }
  // Asks now, whatever the work since the last time.
  bool Poll() {
    next_poll_ = work_ + kWorkBetweenPolls;
    stopped_ = stopped_ || (should_stop_ && should_stop_(*this));
    return stopped_;
  }

  int64_t nodes() const { return nodes_; }
  int64_t backtracks() const { return backtracks_; }
  void CountBacktrack() { ++backtracks_; }
  void CountNode() { stopped_ |= ++nodes_ >= node_limit_; }
  void set_node_limit(int64_t limit) { node_limit_ = limit; }

 private:
  static constexpr int64_t kWorkBetweenPolls = 200'000;

  std::function<bool(const Meter&)> should_stop_;
  int64_t work_ = 0;
  int64_t next_poll_ = 0;
  int64_t nodes_ = 0;
  int64_t backtracks_ = 0;
  int64_t node_limit_ = INT64_MAX;
  bool stopped_ = false;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_METER_H_
