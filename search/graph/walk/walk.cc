#include "search/graph/walk/walk.h"

#include <cmath>
#include <numeric>

namespace trailbound::internal::graph {

Walk::Walk(const Wiring& wiring, Meter& meter, uint64_t seed)
    : Metropolis(meter, seed, wiring.num_variables()),
      state_(wiring, meter),
      is_free_(wiring.num_cells()),
      best_(wiring.num_variables()),
      has_strayed_(wiring.num_variables()) {
  for (VarId x = 0; x < wiring.num_variables(); ++x) {
    is_free_[x] =
        wiring.definitions[x] == x && wiring.domains[x].size() > 1 && state_.IsRead(x) ? 1 : 0;
    if (wiring.definitions[x] != x) defined_.push_back(x);
  }
}

std::vector<VarId> Walk::FreeVariables() const {
  std::vector<VarId> free;
  for (VarId x = 0; x < wiring().num_variables(); ++x) {
    if (IsFree(x)) free.push_back(x);
  }
  return free;
}

std::vector<int64_t> Walk::Numbers() const {
  std::vector<int64_t> numbers;
  for (const CellId cell : wiring().definitions) numbers.push_back(value(cell));
  return numbers;
}

void Walk::GoTo(std::span<const int64_t> numbers, bool is_exact) {
  state_.Reset(numbers);
  for (const auto& keeper : keepers_) {
    keeper->Restart(is_exact);
    state_.Propagate();
  }
  for (const auto& keeper : keepers_) keeper->Commit();
  state_.Commit();
  energy_ = StagedEnergy();
  strayed_.resize(best_.size());
  std::iota(strayed_.begin(), strayed_.end(), 0);
  std::ranges::fill(has_strayed_, 1);
}

void Walk::Restart(std::span<const int64_t> numbers, bool is_exact) {
  GoTo(numbers, is_exact);
  record_ = kNoRecord;
  if (is_feasible()) Remember();
}

double Walk::Settle() {
  state_.Propagate();
  if (!std::exchange(is_settled_, true)) {
    for (const auto& keeper : keepers_) keeper->Follow();
  }
  return Rise();
}

bool Walk::Judge(double limit) {
  const double rise = Settle();
  if (is_probing() && rise > kTolerance && state_.num_broken() <= std::ssize(state_.broken()) &&
      state_.cost() > state_.kept_cost()) {
    NoteRise(state_.cost() - state_.kept_cost());
  }
  if (is_probing() || rise > limit || state_.cell_writes().empty()) {
    Abandon();
    return false;
  }
  // While cooling, a move gets no credit for breaking or repairing, which only go round in circles.
  const bool keeps_penalty = std::abs(state_.penalty() - state_.kept_penalty()) <= kTolerance;
  Take(rise, aim_.softness < 1 || keeps_penalty);
  return true;
}

void Walk::Abandon() {
  constexpr int64_t kWorkPerMove = 30;
  meter().Charge(kWorkPerMove);
  is_settled_ = false;
  state_.Propagate();
  state_.Rollback();
  for (const auto& keeper : keepers_) keeper->Rollback();
}

void Walk::Take(double rise, bool earns) {
  constexpr int64_t kWorkPerMove = 50;
  meter().Charge(kWorkPerMove);
  is_settled_ = false;
  int stirs_left = std::abs(rise) > kTolerance ? 2 : 0;  // The later variables only follow.
  int64_t stillness = 0;
  for (const Invariants::Write& write : state_.cell_writes()) {
    if (write.id >= wiring().num_variables()) continue;
    if (std::exchange(has_strayed_[write.id], 1) == 0) strayed_.push_back(write.id);
    if (stirs_left-- > 0) stillness = std::max(stillness, Stir(write.id));
  }
  if (rise < 0 && earns) AddDescent(-rise, stillness);
  for (const auto& keeper : keepers_) keeper->Commit();
  state_.Commit();
  energy_ = StagedEnergy();
  if (is_feasible() && state_.cost() < record_ - kTolerance) Remember();
}

void Walk::Remember() {
  record_ = state_.cost();
  for (const VarId x : strayed_) {
    best_[x] = value(x);
    has_strayed_[x] = 0;
  }
  strayed_.clear();
  for (const VarId x : defined_) best_[x] = value(wiring().definitions[x]);
}

}  // namespace trailbound::internal::graph
