#include "search/annealing/mixer.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace trailbound::internal {

void Mixer::Add(std::unique_ptr<Move> move, Role role, double weight) {
  if (move == nullptr) return;
  kinds_.push_back({std::move(move), role, weight});
  total_weight_ += weight;
}

void Mixer::set_repair_part(double part) {
  repair_part_ = part;
  for (Kind& kind : kinds_) {
    kind.due = kind.role == kImproves && part > 0 ? kinds_.size() * kTurn / (1 - part) : 0;
    kind.recent_gain = 0;
    kind.share = 1 / static_cast<double>(kinds_.size());
  }
  Reshare();
}

void Mixer::Step() {
  Meter& meter = walk_.meter();
  const auto has_nothing_to_do = [&](const Kind& kind) {
    return kind.role == kOnlyRepairs && walk_.is_feasible();
  };
  Kind* next = nullptr;
  for (Kind& kind : kinds_) {
    if (!has_nothing_to_do(kind) && (next == nullptr || kind.due < next->due)) next = &kind;
  }
  for (Kind& kind : kinds_) kind.due = std::max(kind.due, next->due);

  const int64_t start = meter.work();
  const double descent = walk_.descent();
  do {
    next->move->Step();
  } while (meter.work() - start < kTurn && !has_nothing_to_do(*next));
  const auto work = static_cast<double>(meter.work() - start);
  total_work_ += meter.work() - start;
  next->due += work / next->share;
  next->recent_work += work;
  next->recent_gain += walk_.descent() - descent;
  if (meter.work() >= next_reshare_) Reshare();
}

void Mixer::Reshare() {
  constexpr int64_t kInterval = 1'000'000;
  constexpr int64_t kMostIntervals = 300;
  constexpr double kMemory = 0.85;
  next_reshare_ = walk_.meter().work() + std::max(kInterval, total_work_ / kMostIntervals);
  const auto merit = [&](const Kind& kind) {
    return kind.weight * std::pow(kind.recent_gain / kind.recent_work, greed_);
  };
  double total = 0;
  for (const Kind& kind : kinds_) total += merit(kind);
  for (Kind& kind : kinds_) {
    if (repair_part_ > 0) {
      kind.share = kind.role == kImproves ? (1 - repair_part_) / static_cast<double>(kinds_.size())
                                          : repair_part_;
    } else if (total > 0) {
      kind.share =
          even_part_ * kind.weight / total_weight_ + (1 - even_part_) * merit(kind) / total;
    }
    kind.recent_gain *= kMemory;
    kind.recent_work = kind.recent_work * kMemory + 1;
  }
}

}  // namespace trailbound::internal
