// What one thread of a solve carries everywhere: its count of work, its reasons to stop, the
// parameters, the memory budget and its statistics.
//
// Choices are made by counted work and never by the clock, so that a run can be repeated. A unit is
// about a nanosecond. Every loop that can run long charges its work here.
#ifndef TRAILBOUND_BASE_METER_H_
#define TRAILBOUND_BASE_METER_H_

#include <cstdint>
#include <functional>
#include <utility>

#include "base/parameters.h"
#include "base/statistics.h"

namespace trailbound::internal {

class MemoryBudget;

class Meter {
 public:
  Meter() = default;
  // `should_stop` is asked a few thousand times a second, until it first says yes.
  explicit Meter(std::function<bool(const Meter&)> should_stop)
      : should_stop_(std::move(should_stop)) {}

  // On the thread that will use it. `memory` is null, for no limit, or outlives this.
  void Configure(Parameters parameters, MemoryBudget* memory = nullptr);
  const Parameters& parameters() const { return parameters_; }
  Statistics& statistics() { return statistics_; }
  const Statistics& statistics() const { return statistics_; }

  // ---- Work ----

  int64_t work() const { return work_; }
  void Charge(int64_t work) { work_ += work; }

  // Cheap enough for an inner loop. A method that sees true may leave its state fit only to be
  // destroyed, but what it has told the incumbent must hold.
  bool Stopped() { return work_ >= next_poll_ ? Poll() : stopped_ != 0; }
  // Asks now, whatever the work since the last time.
  bool Poll();

  // ---- Work on the side: see search/run/sideline.h. ----

  // Each poll calls this first. It must not poll this meter. It may be empty.
  void set_before_poll(std::function<void()> call) { before_poll_ = std::move(call); }
  // Asks the reasons to stop, and does nothing else.
  bool AskToStop();
  void ChargeOnTheSide(int64_t work) { side_work_ += work; }
  int64_t side_work() const { return side_work_; }
  // What a limit on work counts.
  int64_t total_work() const { return work_ + side_work_; }

  // ---- Nodes ----

  int64_t nodes() const { return nodes_; }
  int64_t backtracks() const { return backtracks_; }
  void CountBacktrack() { ++backtracks_; }
  void CountNode() { stopped_ |= ++nodes_ >= node_limit_ ? kForGood : 0; }
  void set_node_limit(int64_t limit) { node_limit_ = limit; }

  // ---- Memory. Gradual growth needs no call: it is measured as work is charged. ----

  MemoryBudget* memory() const { return memory_; }
  // The bytes that the solve may still take.
  int64_t MemoryRoom() const;
  // Under a quarter of the budget is left, so a method should stop recording what it can do
  // without.
  bool MemoryIsTight() const;
  // Before a large allocation that the caller can do without: whether it fits. If so it is counted.
  [[nodiscard]] bool TryMemory(int64_t bytes);
  // Before one that it cannot do without. If that does not fit, the meter stops for want of memory.
  [[nodiscard]] bool NeedMemory(int64_t bytes);

  // Such a stop lasts until whoever owns the method has destroyed it, and resumes the meter.
  bool out_of_memory() const { return stopped_ == kForMemory; }
  void StopForMemory();
  void ResumeWithMemory();

  // How many methods are running one inside another. Only the outermost is accounted for.
  int& nesting() { return nesting_; }

 private:
  enum : int { kForGood = 1, kForMemory = 2 };

  int64_t work_ = 0;
  int64_t side_work_ = 0;
  int64_t next_poll_ = 0;
  int64_t nodes_ = 0;
  int64_t backtracks_ = 0;
  int64_t node_limit_ = INT64_MAX;
  int stopped_ = 0;
  int nesting_ = 0;
  std::function<bool(const Meter&)> should_stop_;
  std::function<void()> before_poll_;
  Parameters parameters_;
  Statistics statistics_;
  MemoryBudget* memory_ = nullptr;
  int64_t next_measurement_ = 0;
  int64_t page_faults_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_BASE_METER_H_
