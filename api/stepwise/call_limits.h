// The meter of a stepwise engine. The options' limits hold for each call that propagates.
#ifndef TRAILBOUND_API_STEPWISE_CALL_LIMITS_H_
#define TRAILBOUND_API_STEPWISE_CALL_LIMITS_H_

#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>

#include "base/memory_budget.h"
#include "base/meter.h"
#include "search/run/options.h"

namespace trailbound::api {

class CallLimits {
 public:
  // `options` outlives this. on_tick(seconds) may be empty.
  CallLimits(const internal::Options& options, std::function<void(double)> on_tick)
      : options_(options),
        on_tick_(std::move(on_tick)),
        meter_([this](const internal::Meter&) { return are_reached_ = AreReached(); }) {
    // The budget measures the whole process, in which a host goes on allocating. So it is optional.
    if (options.memory_limit < INT64_MAX) memory_.emplace(options.memory_limit);
    meter_.Configure(options.parameters, memory_ ? &*memory_ : nullptr);
    StartCall();
  }
  CallLimits(const CallLimits&) = delete;
  CallLimits& operator=(const CallLimits&) = delete;

  // Once stopped, it stays so.
  internal::Meter& meter() { return meter_; }
  bool are_reached() const { return are_reached_ || meter_.out_of_memory(); }

  void StartCall() {
    work_before_ = meter_.work();
    next_tick_ = kSecondsPerTick;
    if (IsTimed()) start_ = Clock::now();
    if (IsCancelled()) meter_.Poll();
  }

 private:
  using Clock = std::chrono::steady_clock;
  static constexpr double kSecondsPerTick = 0.1;

  bool IsTimed() const {
    return on_tick_ || options_.time_limit < std::numeric_limits<double>::infinity();
  }
  bool IsCancelled() const { return options_.cancel != nullptr && *options_.cancel; }

  bool AreReached() {
    const double seconds =
        IsTimed() ? std::chrono::duration<double>(Clock::now() - start_).count() : 0;
    if (on_tick_ && seconds >= next_tick_) {
      next_tick_ = seconds + kSecondsPerTick;
      on_tick_(seconds);
    }
    return seconds >= options_.time_limit || meter_.work() - work_before_ >= options_.work_limit ||
           IsCancelled();
  }

  const internal::Options& options_;
  std::function<void(double)> on_tick_;
  std::optional<internal::MemoryBudget> memory_;
  internal::Meter meter_;
  Clock::time_point start_;
  double next_tick_ = 0;
  int64_t work_before_ = 0;
  bool are_reached_ = false;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_STEPWISE_CALL_LIMITS_H_
