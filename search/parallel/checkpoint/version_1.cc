// This file is frozen. Those releases hashed a sum or a resource as its rows, and hashed `top`,
// which a reader derived from the ceilings below. Today's forms need not keep to either.
#include "search/parallel/checkpoint/version_1.h"

#include <algorithm>
#include <set>
#include <utility>
#include <variant>

#include "model/ceiling.h"
#include "model/evaluate.h"
#include "model/expressions/flatten.h"
#include "search/parallel/checkpoint/fingerprint.h"

namespace trailbound::internal {
namespace {

// The most terms of rows that stood for a function, in release 0.1 and in 0.2.
constexpr int64_t kFirstExpansion = 20'000'000;
constexpr int64_t kSecondExpansion = 1 << 14;

class FrozenCeiling {
 public:
  explicit FrozenCeiling(const Function& function)
      : function_(function), arity_(function.arity()) {}

  Wide operator()(const Extension& form) const {
    return std::max(Allowed(form.table->default_cost()), Largest(form.table->costs()));
  }
  Wide operator()(const Cardinality& form) const {
    Wide total = Times(form.pair_cost, arity_ * arity_ / 2);
    for (const CountRange& range : form.ranges) {
      total += Times(range.shortage, range.low) + Times(range.excess, arity_ - range.high);
    }
    return total;
  }
  Wide operator()(const CardinalityVar& form) const {
    int64_t distance = arity_;
    for (const CountRange& range : form.ranges) distance += std::max({0, range.low, -range.high});
    return Times(form.weight, distance);
  }
  Wide operator()(const Same& form) const { return Times(form.weight, arity_); }
  Wide operator()(const DistinctCount& form) const {
    return Times(form.weight, std::max<int64_t>(form.low, arity_ - form.high));
  }
  Wide operator()(const Automaton& form) const {
    Wide step = 0;
    for (const auto& arc : form.arcs) step = std::max(step, Allowed(arc.cost));
    step += Allowed(form.substitution) + Allowed(form.insertion_or_deletion);
    const bool edits = form.insertion_or_deletion < kMaxCost;
    return step * (edits ? (arity_ + 1) * (form.num_states() + 1) : arity_) +
           Largest(form.start_costs) + Largest(form.final_costs);
  }
  Wide operator()(const Grammar& form) const {
    Wide largest = 0;
    for (const auto& rule : form.terminal_rules) largest = std::max(largest, Allowed(rule.cost));
    for (const auto& rule : form.pair_rules) largest = std::max(largest, Allowed(rule.cost));
    return (2 * largest + Allowed(form.substitution)) * arity_;
  }
  Wide operator()(const Extremum& form) const {
    Wide largest = 0;
    for (const auto& costs : form.costs) largest = std::max(largest, Largest(costs));
    return largest;
  }
  Wide operator()(const LinearRows& form) const {
    Wide total = 0;
    for (const Row& row : form.rows) {
      std::pair<int64_t, int64_t> reach;
      for (const Row::Term& term : row.terms) {
        (term.coefficient < 0 ? reach.first : reach.second) += term.coefficient;
      }
      const Row soft = {.low = row.low,
                        .high = row.high,
                        .shortage = Saturate(Allowed(row.shortage)),
                        .excess = Saturate(Allowed(row.excess)),
                        .shape = row.shape};
      total += std::max(soft.Penalty(reach.first), soft.Penalty(reach.second));
    }
    return total;
  }
  Wide operator()(const Linear& form) const {
    if (form.is_rule || form.IsHard(kMaxCost)) return Allowed(form.goal.excess);
    if (ExpandedSize(function_) <= kFirstExpansion) return (*this)(Expand(function_));
    Row extremes = form.goal;
    for (int i = 0; i < arity_; ++i) {
      for (const int64_t number : {function_.numbers[i].min(), function_.numbers[i].max()}) {
        extremes.terms.push_back({.coefficient = form.coefficients[i] * number});
      }
    }
    return (*this)(LinearRows{{std::move(extremes)}});
  }
  Wide operator()(const Tasks& form) const {
    const Cost weight = form.enforcement.weight;
    if (!form.by_overload || weight >= kMaxCost) return Allowed(weight);
    if (ExpandedSize(function_) <= kFirstExpansion) return (*this)(Expand(function_));
    Cost energy = 0;
    for (const auto& task : form.tasks)
      energy = Saturate(energy + Wide{task.duration.offset} * task.demand.offset);
    return Times(weight, energy);
  }
  Wide operator()(const Opaque& form) const { return form.oracle->MaxAllowedCost(); }
  Wide operator()(const auto& rule) const { return Allowed(rule.enforcement.weight); }

 private:
  static Wide Allowed(Cost cost) { return cost < kMaxCost ? cost : 0; }
  static Wide Times(Cost weight, Wide count) { return Allowed(weight) * std::max<Wide>(count, 0); }
  static Wide Largest(const std::vector<Cost>& costs) {
    Wide largest = 0;
    for (const Cost cost : costs) largest = std::max(largest, Allowed(cost));
    return largest;
  }

  const Function& function_;
  int64_t arity_;
};

// The problem's own, and if that forbids nothing, what a reader gave a file with no bound.
std::set<Cost> PossibleTops(Problem problem) {
  const Cost own = std::exchange(problem.top, kMaxCost);
  if (own < TightTop(problem)) return {own};
  Wide total = 1;
  for (const Function& function : problem.functions) {
    total += std::min<Wide>(std::visit(FrozenCeiling(function), function.form), kMaxCost);
  }
  return {own, static_cast<Cost>(std::min<Wide>(total, kMaxCost))};
}

}  // namespace

std::optional<CostFrame> IdentifyVersion1(const Problem& problem, uint64_t fingerprint) {
  if (problem.expressions != nullptr) {
    const absl::StatusOr<expr::Flattened> flat = expr::Flatten(problem);
    return flat.ok() ? IdentifyVersion1(flat->problem, fingerprint) : std::nullopt;
  }
  const std::set<Cost> tops = PossibleTops(problem);
  for (const int64_t longest : {kSecondExpansion, kFirstExpansion}) {
    const RowsInstead rows = [longest](const Function& function) {
      const bool is_rows = !IsRule(function) && ExpandedSize(function) <= longest;
      return is_rows ? std::optional(Expand(function)) : std::nullopt;
    };
    for (const Cost top : tops) {
      Meter unlimited;
      if (Fingerprint(problem, top, unlimited, rows) == fingerprint) {
        return CostFrame{problem.top, problem.units.offset};
      }
    }
  }
  return std::nullopt;
}

}  // namespace trailbound::internal
