#include "search/local/walk.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace trailbound::internal {

void Walk::Restart(const Assignment& values) {
  landscape_.Reset(values);
  ++version_;
  best_ = landscape_.values();
  strayed_.clear();
  has_strayed_.assign(best_.size(), 0);
  record_ = kNoRecord;
  Remember();
}

void Walk::Remember() {
  if (!landscape_.is_feasible() || landscape_.energy() >= record_ - kTolerance) return;
  record_ = landscape_.energy();
  for (const VarId x : strayed_) {
    best_[x] = values()[x];
    has_strayed_[x] = 0;
  }
  strayed_.clear();
}

bool Walk::Attempt(std::span<const Change> changes, double threshold) {
  const double step = landscape_.Try(changes);
  if (is_probing()) {
    Probe(step);
    return false;
  }
  if (step > threshold || landscape_.staged().empty()) {
    landscape_.Rollback();
    return false;
  }
  for (const Shift& shift : landscape_.staged()) {
    if (has_strayed_[shift.index] == 0) strayed_.push_back(shift.index);
    has_strayed_[shift.index] = 1;
  }
  landscape_.Commit();
  ++version_;
  int64_t stillness = 0;
  for (size_t k = 0; k < changes.size() && std::abs(step) > kTolerance; ++k)
    stillness = std::max(stillness, Stir(changes[k].x));
  if (step < 0) AddDescent(-step, stillness);
  Remember();
  return true;
}

void Walk::Probe(double step) {
  std::vector<Change> back;
  for (const Shift& shift : landscape_.staged()) {
    if (landscape_.IsFree(shift.index)) back.push_back({shift.index, shift.from});
  }
  const double before = landscape_.TotalViolation();
  landscape_.Commit();
  if (step > kTolerance && landscape_.TotalViolation() <= before) NoteRise(step);
  landscape_.Try(back);
  landscape_.Commit();
}

}  // namespace trailbound::internal
