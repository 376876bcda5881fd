// The memory that one solve may take, on all its threads. Methods reach it through their Meter.
//
// It measures what the process holds, so nothing that grows can escape it, not even inside Clp.
// Between measurements it adds up what it is told of, so that a large step is refused before it is
// taken. It changes no search that stays clear of the limit.
#ifndef TRAILBOUND_BASE_MEMORY_BUDGET_H_
#define TRAILBOUND_BASE_MEMORY_BUDGET_H_

#include <atomic>
#include <cstdint>
#include <mutex>
#include <optional>

namespace trailbound::internal {

class MemoryBudget {
 public:
  // In bytes. The machine's, the container's and the process's own limits hold as well.
  explicit MemoryBudget(int64_t limit = INT64_MAX);

  // What the solve has added to the process, as last measured, with the charges since.
  int64_t used() const { return used_.load(std::memory_order_relaxed); }
  // What it may still add. Negative when it is over the limit.
  int64_t room() const { return capacity_.load(std::memory_order_relaxed) - used(); }

  // These take the calling thread's own count of page faults, and bring it up to date.

  // Counts `bytes` that are about to be allocated. False, and nothing counted, if they do not fit.
  bool Charge(int64_t bytes, int64_t& thread_faults);
  void Measure(int64_t& thread_faults);
  // Gives freed memory back to the system, and measures.
  void Reclaim(int64_t& thread_faults);

  // Whether a method or the whole solve has been given up for want of memory.
  bool ran_out() const { return ran_out_; }
  void set_ran_out() { ran_out_ = true; }

 private:
  std::mutex mutex_;
  int64_t resident_at_start_;
  int64_t faults_at_start_;                  // The whole process's.
  int64_t allowed_;                          // The growth that the caller's limit leaves.
  std::optional<int64_t> resident_ceiling_;  // What the machine leaves. Read when it first matters.
  int64_t own_faults_ = 0;
  std::atomic<int64_t> used_ = 0;
  std::atomic<int64_t> unmeasured_ = 0;
  std::atomic<int64_t> capacity_;
  std::atomic<bool> ran_out_ = false;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_BASE_MEMORY_BUDGET_H_
