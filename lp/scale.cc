#include "lp/scale.h"

#include <memory>
#include <utility>
#include <variant>

namespace trailbound::internal {
namespace {

class ScaledOracle final : public Oracle {
 public:
  ScaledOracle(std::shared_ptr<const Oracle> oracle, Cost scale)
      : oracle_(std::move(oracle)), scale_(scale) {}

  Cost Evaluate(Tuple tuple) const override {
    return SaturatingMultiply(oracle_->Evaluate(tuple), scale_);
  }
  Cost MaxAllowedCost() const override {
    return SaturatingMultiply(oracle_->MaxAllowedCost(), scale_);
  }

 private:
  std::shared_ptr<const Oracle> oracle_;
  Cost scale_;
};

struct FormScaler {
  Cost scale;
  Cost top;

  void Scale(Cost& cost) const { cost = cost >= top ? kForbidden : cost * scale; }
  void Scale(std::vector<Cost>& costs) const {
    for (Cost& cost : costs) Scale(cost);
  }

  void operator()(CardinalityVar& form) const { Scale(form.weight); }
  void operator()(Same& form) const { Scale(form.weight); }
  void operator()(DistinctCount& form) const { Scale(form.weight); }
  void operator()(Opaque& form) const {
    form.oracle = std::make_shared<ScaledOracle>(form.oracle, scale);
  }
  void operator()(Extension& form) const {
    const Table& table = *form.table;
    std::vector<Cost> costs = table.costs();
    Scale(costs);
    if (table.is_dense()) {
      form.table = Table::Dense(table.sizes(), std::move(costs));
      return;
    }
    std::vector<ValueIndex> tuples;
    table.ForEachListed(
        [&](Tuple tuple, Cost) { tuples.insert(tuples.end(), tuple.begin(), tuple.end()); });
    Cost fallback = table.default_cost();
    Scale(fallback);
    form.table = Table::Sparse(table.sizes(), fallback, std::move(tuples), std::move(costs));
  }
  void operator()(Cardinality& form) const {
    Scale(form.pair_cost);
    for (CountRange& range : form.ranges) {
      Scale(range.shortage);
      Scale(range.excess);
    }
  }
  void operator()(Automaton& form) const {
    Scale(form.start_costs);
    Scale(form.final_costs);
    Scale(form.substitution);
    Scale(form.insertion_or_deletion);
    for (Automaton::Arc& arc : form.arcs) Scale(arc.cost);
  }
  void operator()(Grammar& form) const {
    Scale(form.substitution);
    for (Grammar::TerminalRule& rule : form.terminal_rules) Scale(rule.cost);
    for (Grammar::PairRule& rule : form.pair_rules) Scale(rule.cost);
  }
  void operator()(Extremum& form) const {
    for (std::vector<Cost>& costs : form.costs) Scale(costs);
  }
  void operator()(LinearRows& form) const {
    for (Row& row : form.rows) {
      Scale(row.shortage);
      Scale(row.excess);
    }
  }
};

}  // namespace

Function ScaleFunction(Function function, Cost scale, Cost top) {
  if (scale > 1) std::visit(FormScaler{scale, top}, function.form);
  function.offset *= scale;
  return function;
}

}  // namespace trailbound::internal
