#include "base/memory_budget.h"

#include <malloc.h>

#include <algorithm>
#include <utility>

#include "base/system_memory.h"

namespace trailbound::internal {

namespace {

// A small problem is solved under any limit, depth first if need be.
constexpr int64_t kAlwaysAllowed = 32 << 20;
constexpr int64_t kBytesBetweenMeasurements = 4 << 20;

// Leaves an eighth, for what grows between two measurements and for reporting the result.
int64_t WithMargin(int64_t bytes) { return bytes - bytes / 8; }

}  // namespace

// What the process holds at the start counts, since the model is in it; but only up to a third of
// the limit, since so is whatever else a host program keeps.
MemoryBudget::MemoryBudget(int64_t limit)
    : resident_at_start_(ReadProcessMemory().resident),
      faults_at_start_(CountPageFaults(false)),
      allowed_(std::clamp(limit - std::min(resident_at_start_, limit / 3), kAlwaysAllowed,
                          kUnlimitedMemory)),
      capacity_(allowed_) {}

bool MemoryBudget::Charge(int64_t bytes, int64_t& thread_faults) {
  bytes = std::min(bytes, 2 * kUnlimitedMemory);
  if (bytes > room() || unmeasured_ + bytes > kBytesBetweenMeasurements) Measure(thread_faults);
  if (bytes > room()) return false;
  used_ += bytes;
  unmeasured_ += bytes;
  return true;
}

void MemoryBudget::Measure(int64_t& thread_faults) {
  const std::lock_guard lock(mutex_);
  const int64_t before = std::exchange(thread_faults, CountPageFaults(true));
  own_faults_ += std::max<int64_t>(thread_faults - before, 0);
  const ProcessMemory process = ReadProcessMemory();
  if (!resident_ceiling_) resident_ceiling_ = process.resident + WithMargin(ReadFreeMemory());
  int64_t growth = std::max<int64_t>(process.resident - resident_at_start_, 0);
  // When a host's other threads allocate too, the growth is shared out by page faults.
  const int64_t faults = CountPageFaults(false) - faults_at_start_;
  if (own_faults_ > 0 && own_faults_ < faults) {
    growth = static_cast<int64_t>(static_cast<double>(growth) * own_faults_ / faults);
  }
  const int64_t left =
      std::min(*resident_ceiling_ - process.resident, process.mappable - kAlwaysAllowed / 2);
  capacity_ = std::min(allowed_, growth + left);
  used_ = growth;
  unmeasured_ = 0;
}

void MemoryBudget::Reclaim(int64_t& thread_faults) {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
  Measure(thread_faults);
}

}  // namespace trailbound::internal
