#include "base/meter.h"

#include "base/memory_budget.h"
#include "base/system_memory.h"

namespace trailbound::internal {

namespace {

constexpr int64_t kWorkBetweenPolls = 200'000;
constexpr int64_t kWorkBetweenMeasurements = 3'000'000;

}  // namespace

void Meter::Configure(Parameters parameters, MemoryBudget* memory) {
  parameters_ = std::move(parameters);
  memory_ = memory;
  next_measurement_ = work_ + kWorkBetweenMeasurements;
  if (memory != nullptr) page_faults_ = CountPageFaults(true);
}

bool Meter::AskToStop() {
  if ((stopped_ & kForGood) == 0 && should_stop_ && should_stop_(*this)) stopped_ |= kForGood;
  return (stopped_ & kForGood) != 0;
}

bool Meter::Poll() {
  next_poll_ = work_ + kWorkBetweenPolls;
  if (before_poll_ && stopped_ == 0) before_poll_();
  AskToStop();
  if (memory_ != nullptr && work_ >= next_measurement_ && stopped_ == 0) {
    next_measurement_ = work_ + kWorkBetweenMeasurements;
    memory_->Measure(page_faults_);
    if (memory_->room() < 0) StopForMemory();
  }
  return stopped_ != 0;
}

int64_t Meter::MemoryRoom() const {
  return memory_ == nullptr ? kUnlimitedMemory : memory_->room();
}

bool Meter::MemoryIsTight() const {
  return memory_ != nullptr && memory_->room() < memory_->used() / 3;
}

bool Meter::TryMemory(int64_t bytes) {
  return memory_ == nullptr || memory_->Charge(bytes, page_faults_);
}

bool Meter::NeedMemory(int64_t bytes) {
  const bool fits = TryMemory(bytes);
  if (!fits) StopForMemory();
  return fits;
}

void Meter::StopForMemory() {
  stopped_ |= kForMemory;
  if (memory_ != nullptr) memory_->set_ran_out();
}

void Meter::ResumeWithMemory() {
  stopped_ &= ~kForMemory;
  if (memory_ != nullptr) memory_->Reclaim(page_faults_);
}

}  // namespace trailbound::internal
