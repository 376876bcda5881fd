#include "model/expressions/flatten.h"

#include <algorithm>
#include <utility>

#include "model/expressions/expressions.h"
#include "model/expressions/row_pool.h"
#include "model/expressions/values.h"

namespace trailbound::internal::expr {

// Where a premise fails, a helper may have no value of its own. Any will do, as that is forbidden.
void HelperDefinitions::Complete(Assignment& assignment) const {
  const Values values(graph, assignment);
  for (const Helper& helper : helpers) {
    assignment.push_back(IndexOfNumber(helper.numbers, values[helper.node]).value_or(0));
  }
}

absl::StatusOr<Flattened> Flatten(const Problem& stated, Meter& meter) {
  constexpr int64_t kWorkPerCopy = 250;
  constexpr int64_t kBytesPerCopy = 200;
  const Expressions& expressions = *stated.expressions;
  const int64_t copies = expressions.graph.size() + std::ssize(stated.functions);
  if (meter.Poll() || !meter.NeedMemory(kBytesPerCopy * copies)) return absl::CancelledError();
  meter.Charge(kWorkPerCopy * copies);
  Flattened flat = {.problem = stated, .definitions = {.graph = expressions.graph}};
  Problem& problem = flat.problem;
  problem.expressions = nullptr;
  problem.units.offset -= expressions.least;

  Lowering lowering(flat.definitions.graph, problem, &meter);
  for (const Node condition : expressions.required) lowering.Require(condition);
  for (const Term& term : expressions.objective) lowering.Minimize(term.node, term.coefficient);
  if (absl::Status status = lowering.Finish(); !status.ok()) return status;
  flat.definitions.helpers = lowering.helpers();

  flat.shift = problem.units.offset - stated.units.offset;
  if (problem.top < kMaxCost) {  // A file's forbidden total stays, in the user's units.
    problem.top = static_cast<Cost>(std::clamp<Wide>(problem.top - flat.shift, 0, kMaxCost));
  }
  return flat;
}

absl::StatusOr<Flattened> Flatten(const Problem& stated, std::function<void()> poll) {
  Meter meter([poll = std::move(poll)](const Meter&) {
    if (poll) poll();
    return false;
  });
  return Flatten(stated, meter);
}

}  // namespace trailbound::internal::expr
