#include "model/ceiling.h"

#include <algorithm>
#include <variant>
#include <vector>

namespace trailbound::internal {
namespace {

// One overload per form. A weight of `top` or more adds nothing: paying it once is forbidden.
class Ceiling {
 public:
  Ceiling(Cost top, int arity) : top_(top), arity_(arity) {}

  Cost operator()(const Opaque& form) const { return form.oracle->MaxAllowedCost(); }
  Cost operator()(const Same& form) const { return Times(form.weight, arity_); }

  Cost operator()(const Extension& form) const {
    return std::max(Allowed(form.table->default_cost()), Largest(form.table->costs()));
  }

  Cost operator()(const Cardinality& form) const {
    Cost total = Times(form.pair_cost, arity_ * arity_ / 2);
    for (const CountRange& range : form.ranges) {
      total = SaturatingAdd(total, Times(range.shortage, range.low));
      total = SaturatingAdd(total, Times(range.excess, arity_ - range.high));
    }
    return total;
  }

  Cost operator()(const CardinalityVar& form) const {
    int64_t distance = arity_;
    for (const CountRange& range : form.ranges) distance += std::max({0, range.low, -range.high});
    return Times(form.weight, distance);
  }

  Cost operator()(const DistinctCount& form) const {
    return Times(form.weight, std::max<int64_t>(form.low, arity_ - form.high));
  }

  Cost operator()(const Automaton& form) const {
    Cost arc_cost = 0;
    for (const Automaton::Arc& arc : form.arcs) arc_cost = std::max(arc_cost, Allowed(arc.cost));
    // A cheapest path inserts fewer arcs in a row than there are states.
    const int64_t steps =
        form.insertion_or_deletion < top_ ? (arity_ + 1) * (form.num_states() + 1) : arity_;
    const Cost step = arc_cost + Allowed(form.substitution) + Allowed(form.insertion_or_deletion);
    return Saturate(Wide{step} * steps + Largest(form.start_costs) + Largest(form.final_costs));
  }

  Cost operator()(const Grammar& form) const {
    Cost rule_cost = 0;
    for (const auto& rule : form.terminal_rules)
      rule_cost = std::max(rule_cost, Allowed(rule.cost));
    for (const auto& rule : form.pair_rules) rule_cost = std::max(rule_cost, Allowed(rule.cost));
    return Saturate(Wide{2 * rule_cost + Allowed(form.substitution)} * arity_);
  }

  Cost operator()(const Extremum& form) const {
    Cost largest = 0;
    for (const std::vector<Cost>& costs : form.costs) largest = std::max(largest, Largest(costs));
    return largest;
  }

  Cost operator()(const LinearRows& form) const {
    Cost total = 0;
    for (const Row& row : form.rows) {
      int64_t least = 0;
      int64_t most = 0;
      for (const Row::Term& term : row.terms) {
        (term.coefficient < 0 ? least : most) += term.coefficient;
      }
      const Row soft = {.low = row.low,
                        .high = row.high,
                        .shortage = Allowed(row.shortage),
                        .excess = Allowed(row.excess),
                        .shape = row.shape};
      total = SaturatingAdd(total, std::max(soft.Penalty(least), soft.Penalty(most)));
    }
    return total;
  }

 private:
  Cost Allowed(Cost cost) const { return cost < top_ ? cost : 0; }
  Cost Times(Cost weight, int64_t count) const {
    return SaturatingMultiply(Allowed(weight), std::max<int64_t>(count, 0));
  }
  Cost Largest(const std::vector<Cost>& costs) const {
    Cost largest = 0;
    for (const Cost cost : costs) largest = std::max(largest, Allowed(cost));
    return largest;
  }

  Cost top_;
  int64_t arity_;
};

}  // namespace

Cost MaxAllowedCost(const Problem& problem, const Function& function) {
  return std::min(problem.top, std::visit(Ceiling(problem.top, function.arity()), function.form));
}

Cost TightTop(const Problem& problem) {
  Cost total = 1;
  for (const Function& function : problem.functions) {
    total += MaxAllowedCost(problem, function);
    if (total >= problem.top) return problem.top;
  }
  return std::min(total, problem.top);
}

}  // namespace trailbound::internal
