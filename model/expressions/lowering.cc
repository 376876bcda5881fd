#include "model/expressions/lowering.h"

#include <algorithm>
#include <utility>

#include "model/expressions/helpers.h"
#include "model/expressions/impose.h"
#include "model/expressions/objective.h"
#include "model/expressions/sliding_rules.h"

namespace trailbound::internal::expr {

Lowering::Lowering(Graph& graph, Problem& problem, Meter* meter)
    : graph_(graph),
      helpers_(std::make_unique<Helpers>(graph, problem, meter != nullptr ? *meter : endless_)) {}

Lowering::~Lowering() = default;

VarId Lowering::VariableOf(Node node) { return graph_.IdOf(helpers_->VariableOf(node)); }

const Numbering& Lowering::NumbersOf(VarId x) const { return graph_.NumbersOf(x); }

build::Scope Lowering::ScopeOf(std::span<const Node> nodes, bool listed) {
  return helpers_->ScopeOf(nodes, listed);
}

const std::vector<Helper>& Lowering::helpers() const { return helpers_->made(); }

absl::Status Lowering::Finish() {
  try {
    LowerAll();
  } catch (const LoweringStopped&) {
    return absl::CancelledError("the expressions were not flattened within the limits");
  }
  return graph_.TakeStatus();
}

void Lowering::LowerAll() {
  Sink& sink = helpers_->sink();
  for (const Node premise : graph_.TakePremises()) required_.push_back(premise);
  std::erase_if(required_, [&](Node condition) {
    sink.Poll();
    return !helpers_->NoteRequired(condition);
  });
  for (const Node condition : required_) graph_.Assume(condition);
  BoundCountsOfDifferent(*helpers_, required_);
  std::erase_if(required_, [&](Node condition) { return helpers_->TryAlias(condition); });
  std::vector<Term> terms = OpenObjective(*helpers_, objective_);
  LowerSlidingRules(graph_, sink, required_, terms);

  // A range on a node that something else uses comes last: by then it may be a helper's domain.
  const auto later = std::stable_partition(required_.begin(), required_.end(), [&](Node condition) {
    return graph_[graph_.TestOf(condition).first].uses <= 1;
  });
  for (auto rule = required_.begin(); rule != later; ++rule) Impose(*helpers_, *rule, kForbidden);
  LowerTerms(*helpers_, terms);
  helpers_->Define();
  for (auto rule = required_.end(); rule != later; helpers_->Define())
    Impose(*helpers_, *--rule, kForbidden);

  helpers_->pool().Finish();
  sink.Finish();
}

}  // namespace trailbound::internal::expr
