#include "search/neighbourhoods/selector.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "model/evaluate.h"

namespace trailbound::internal {

Selector::Selector(const Patterns& patterns, const SubproblemMaker& maker, uint64_t seed,
                   Meter& meter)
    : patterns_(patterns),
      problem_(patterns.problem),
      maker_(maker),
      random_(seed),
      meter_(meter),
      definitions_(problem_.variables.size()),
      defines_(problem_.num_variables(),
               [&](auto add) {
                 for (const Defined& defined : patterns.defined) {
                   for (const VarId x : defined.inputs) add(x, defined.y);
                 }
               }),
      is_chosen_(problem_.variables.size()) {
  for (const Defined& defined : patterns.defined) definitions_[defined.y] = &defined;
  for (VarId x = 0; x < problem_.num_variables(); ++x) {
    if (definitions_[x] == nullptr) choices_.push_back(x);
  }
}

std::vector<Selector::Kind> Selector::kinds() const {
  std::vector<Kind> all = {Kind::kLinked, Kind::kCluster, Kind::kCostliest, Kind::kValues};
  const auto is_wide = [](const Function& function) { return function.arity() > 3; };
  if (std::ranges::any_of(problem_.functions, is_wide)) all.push_back(Kind::kScopes);
  if (patterns_.sequences.variables.size() > 1) all.push_back(Kind::kRows);
  if (!patterns_.sequences.variables.empty()) all.push_back(Kind::kWindow);
  return all;
}

// A defined variable stands for one of its inputs.
void Selector::Choose(VarId x) {
  while (definitions_[x] != nullptr) x = random_.Pick(definitions_[x]->inputs);
  meter_.Charge(30);
  if (is_chosen_[x]) return;
  is_chosen_[x] = true;
  chosen_.push_back(x);
}

// From a random place on, while there is room.
void Selector::ChooseSome(const std::vector<VarId>& variables) {
  const size_t first = random_.Below(static_cast<int>(variables.size()));
  for (size_t k = 0; k < variables.size() && !IsFull(); ++k)
    Choose(variables[(first + k) % variables.size()]);
}

// It may be one of a variable that `x` defines. Null if there is none.
const Function* Selector::AnyFunctionOf(VarId x) {
  while (!defines_[x].empty() && random_.Below(2) == 0) x = random_.Pick(defines_[x]);
  const std::span<const int> functions = maker_.functions_of(x);
  return functions.empty() ? nullptr : &problem_.functions[random_.Pick(functions)];
}

// Of the costliest of a few functions.
VarId Selector::CostlyVariable(const Assignment& solution) {
  constexpr int kDraws = 24;
  VarId costliest = random_.Pick(choices_);
  Cost most = 0;
  for (int k = 0; k < kDraws && !problem_.functions.empty(); ++k) {
    const Function& function = random_.Pick(problem_.functions);
    const Cost cost = function.scope.empty() ? 0 : EvaluateIn(function, solution);
    if (cost > most) costliest = random_.Pick(function.scope);
    most = std::max(most, cost);
    meter_.Charge(50 + int64_t{30} * function.arity());
  }
  return costliest;
}

// With a jump when it stalls.
void Selector::GrowAtRandom() {
  constexpr int kMostMisses = 20;
  for (int misses = 0, jumps = 0; !IsFull() && jumps < kMostMisses * size_;) {
    const size_t before = chosen_.size();
    const Function* function =
        before > 0 && misses < kMostMisses ? AnyFunctionOf(random_.Pick(chosen_)) : nullptr;
    jumps += function == nullptr ? 1 : 0;
    Choose(function != nullptr ? random_.Pick(function->scope) : random_.Pick(choices_));
    misses = chosen_.size() == before ? misses + 1 : 0;
  }
}

// Maximum cardinality search, with noise: it finds the clusters of a tree decomposition.
void Selector::GrowCluster() {
  constexpr int kWidest = 30;
  absl::flat_hash_map<VarId, double> ties;
  std::priority_queue<std::pair<double, VarId>> queue;
  for (size_t next = 0; !IsFull();) {
    for (; next < chosen_.size(); ++next) {
      for (const int f : maker_.functions_of(chosen_[next])) {
        const std::vector<VarId>& scope = problem_.functions[f].scope;
        for (size_t i = 0; i < scope.size() && scope.size() <= kWidest; ++i) {
          if (!is_chosen_[scope[i]])
            queue.emplace(ties[scope[i]] += 2 * random_.Fraction(), scope[i]);
        }
        meter_.Charge(60 * std::min<int64_t>(std::ssize(scope), kWidest));
      }
    }
    if (queue.empty()) return;
    Choose(queue.top().second);
    queue.pop();
  }
}

void Selector::TakeScopes() {
  for (size_t tries = 0; !IsFull() && tries < size_; ++tries) {
    if (const Function* function = AnyFunctionOf(random_.Pick(chosen_)))
      ChooseSome(function->scope);
  }
}

void Selector::TakeValues(const Assignment& solution) {
  constexpr int kMostValues = 6;
  constexpr ValueIndex kFewestTimes = 100;
  if (const VarId x = random_.Pick(choices_); problem_.variables[x].size >= kFewestTimes)
    return TakeNearest(x, solution);
  const auto label_of = [&](VarId x) { return patterns_.labels.Of(x, solution[x]); };
  std::vector<ValueIndex> labels;
  for (int k = 2 + random_.Below(kMostValues - 1); k > 0; --k)
    labels.push_back(label_of(random_.Pick(choices_)));
  std::vector<VarId> holders;
  for (const VarId x : choices_) {
    if (std::ranges::count(labels, label_of(x)) > 0) holders.push_back(x);
  }
  meter_.Charge(5 * std::ssize(choices_));
  ChooseSome(holders);
}

// A window of time: the wide variables nearest in value, each with a small one that it is tied to.
void Selector::TakeNearest(VarId centre, const Assignment& solution) {
  std::vector<std::pair<ValueIndex, VarId>> near;
  for (const VarId x : choices_) {
    if (4 * problem_.variables[x].size >= problem_.variables[centre].size)
      near.emplace_back(std::abs(solution[x] - solution[centre]), x);
  }
  std::ranges::sort(near);
  meter_.Charge(50 * std::ssize(near));
  for (size_t k = 0; k < near.size() && !IsFull(); ++k) {
    Choose(near[k].second);
    const Function* const function =
        near.size() < choices_.size() ? AnyFunctionOf(near[k].second) : nullptr;
    if (function != nullptr && function->arity() <= 4) ChooseSome(function->scope);
  }
}

void Selector::TakeWindows() {
  const std::vector<std::vector<VarId>>& rows = patterns_.sequences.variables;
  const size_t height =
      std::min(rows.size(), 1 + static_cast<size_t>(std::sqrt(size_) * (0.5 + random_.Fraction())));
  const size_t pieces = rows.size() == 1 ? 2 + random_.Below(2) : 1;
  const size_t width = size_ / height / pieces + 1;
  for (size_t piece = 0; piece < pieces; ++piece) {
    const double place = random_.Fraction();
    for (size_t k = 0; k < height; ++k) {
      const std::vector<VarId>& row = random_.Pick(rows);
      const size_t length = std::min(width, row.size());
      const auto first = static_cast<size_t>(place * static_cast<double>(row.size() - length + 1));
      for (size_t i = first; i < first + length; ++i) Choose(row[i]);
    }
  }
}

std::vector<VarId> Selector::Select(Kind kind, int size, const Assignment& solution) {
  size_ = std::min<size_t>(size, choices_.size());
  if (kind == Kind::kCostliest) Choose(CostlyVariable(solution));
  if (kind == Kind::kCluster || kind == Kind::kScopes) Choose(random_.Pick(choices_));
  if (kind == Kind::kCluster || kind == Kind::kCostliest) GrowCluster();
  if (kind == Kind::kScopes) TakeScopes();
  if (kind == Kind::kValues) TakeValues(solution);
  if (kind == Kind::kWindow) TakeWindows();
  for (size_t k = 0; kind == Kind::kRows && !IsFull() && k < size_; ++k) {
    ChooseSome(random_.Pick(patterns_.sequences.variables));
  }
  GrowAtRandom();
  for (size_t k = 0; k < chosen_.size(); ++k) {
    for (const VarId y : defines_[chosen_[k]]) {
      if (!is_chosen_[y]) chosen_.push_back(y);
      is_chosen_[y] = true;
    }
  }
  for (const VarId x : chosen_) is_chosen_[x] = false;
  return std::exchange(chosen_, {});
}

}  // namespace trailbound::internal
