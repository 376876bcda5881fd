#include "search/tree/best_first.h"

#include <algorithm>
#include <utility>

#include "base/check.h"
#include "search/tree/tuning.h"

namespace trailbound::internal {

void DiveBudget::Adapt(int64_t replay_work, int64_t all_work, const Meter& meter) {
  const int64_t balanced_work = Param<"tree.work_per_replay">(meter) * replay_work;
  if (balanced_work > all_work) {
    backtracks_ = std::min(2 * backtracks_, Param<"tree.max_dive_backtracks">(meter));
  }
  if (2 * balanced_work < all_work) backtracks_ = std::max<int64_t>(backtracks_ / 2, 1);
}

BestFirst::BestFirst(Diver& search, int64_t memory_limit, TreeMethod* preparer)
    : search_(search), memory_limit_(memory_limit), preparer_(preparer) {
  frontier_.Push({});
}

bool BestFirst::Run(int64_t work) {
  constexpr int64_t kWorkBetweenBounds = 10'000'000;
  Incumbent& incumbent = search_.incumbent();
  Meter& meter = search_.meter();
  while (work > 0 && !incumbent.closed() && !meter.Stopped()) {
    const int64_t work_before = meter.work();
    if (!search_.idle() || StartDive(work)) {
      const bool has_room = frontier_.bytes() < memory_limit_ && !meter.MemoryIsTight();
      const int64_t backtracks = has_room ? budget_.backtracks() : INT64_MAX;
      const int64_t dive_start = meter.work();
      search_.Continue({backtracks, std::min(work, kWorkBetweenBounds)});
      dive_work_ += meter.work() - dive_start;
      work_ += meter.work() - work_before + 1;
      if (search_.idle() || search_.backtracks() >= backtracks) EndDive();
      bound_ = std::min(frontier_.bound(), search_.OpenBound());
      incumbent.RaiseBound(*bound_);
    }
    work -= meter.work() - work_before + 1;
  }
  return true;
}

bool BestFirst::StartDive(int64_t work) {
  if (preparer_ != nullptr) {
    const TreeMethod::Readiness readiness = preparer_->PrepareDive(work, TreeWork());
    if (readiness.search == nullptr) return false;
    if (readiness.restarts) {
      frontier_ = {};
      frontier_.Push({});
    }
  }
  TB_CHECK(!frontier_.empty());
  search_.Start(frontier_.Pop());
  return true;
}

void BestFirst::EndDive() {
  search_.Suspend(left_);
  for (OpenNode& node : left_) frontier_.Push(std::move(node));
  left_.clear();
  budget_.Adapt(search_.replay_work(), TreeWork(), search_.meter());
}

// A preparer's work on the root is not the tree's.
int64_t BestFirst::TreeWork() const {
  return preparer_ == nullptr ? work_ : dive_work_ + search_.replay_work();
}

}  // namespace trailbound::internal
