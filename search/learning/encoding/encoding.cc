#include "search/learning/encoding/encoding.h"

#include <algorithm>
#include <utility>
#include <variant>
#include <vector>

#include "model/evaluate.h"
#include "model/limits.h"
#include "propagators/host/learning_adapter.h"
#include "propagators/learning/integer/definition.h"
#include "search/learning/encoding/forms.h"
#include "search/learning/encoding/implied.h"
#include "search/learning/encoding/tour_length.h"
#include "search/learning/tuning.h"

namespace trailbound::internal::learning {
namespace {

// Circuits come first, so that the conditions on their arcs use the arcs' Booleans. Elements and
// unary tables come last, so that they can use whatever the others have made of their variables.
int PassOf(const Function& function) {
  if (std::holds_alternative<Tour>(function.form)) return 0;
  if (std::holds_alternative<ElementOf>(function.form)) return 2;
  return function.arity() == 1 && function.table() != nullptr ? 3 : 1;
}

}  // namespace

void EncodeDefinition(Encoding& encoding, const Function& function) {
  constexpr ValueIndex kMaxChecked = 1000;  // The values of a last variable that are each tried.
  Meter& meter = encoding.solver.meter();
  const std::vector<int> sizes = encoding.problem.SizesOf(function.scope);
  if (NumTuples(sizes) <= Param<"learning.max_tabulated">(meter)) {
    meter.Charge(100 * NumTuples(sizes));
    return EncodeTable(encoding, function.scope, *Tabulate(function, sizes));
  }
  std::vector<Argument> arguments;
  for (const VarId x : function.scope) {
    Argument& argument = arguments.emplace_back(Argument{{encoding.variables.Index(x)}});
    if (encoding.problem.variables[x].size <= kMaxChecked) {
      argument.equals = encoding.variables.Values(x);
    }
  }
  const Ceilings ceilings = {encoding.objective.top(), function.arity(), function.numbers};
  const Cost most =
      std::visit([&](const auto& form) { return form.Ceiling(ceilings); }, function.form);
  const Shifted cost = {encoding.objective.NewAmount(most, 1)};
  encoding.objective.Add(cost, 1);
  if (const HostCode* const code = HostCodeOf(function)) {
    std::vector<std::vector<Literal>> values;
    values.reserve(function.scope.size());
    for (const VarId x : function.scope) values.push_back(encoding.variables.Values(x));
    AddHostConstraint(encoding.solver, *code, std::move(values), cost);
  }
  AddDefinedBound(
      encoding.solver, std::move(arguments),
      [&function](Tuple tuple) { return Evaluate(function, tuple); }, cost);
}

Encoding::Encoding(const Problem& encoded, Solver& into, Cost top)
    : problem(encoded),
      solver(into),
      variables(encoded, into),
      objective(into, std::min(top, encoded.top)) {
  for (const int pass : {0, 1, 2, 3}) {
    for (const Function& function : problem.functions) {
      if (solver.refuted() || solver.interrupted()) break;
      if (const auto* element = std::get_if<ElementOf>(&function.form); element && pass == 1)
        ListIndex(*this, function, *element);
      if (PassOf(function) != pass) continue;
      const auto encode = [&](const auto& form) {
        if constexpr (requires { Encode(*this, function, form); }) {
          Encode(*this, function, form);
        } else if (function.table() != nullptr) {
          EncodeTable(*this, function.scope, *function.table());
        } else {
          EncodeDefinition(*this, function);
        }
      };
      std::visit(encode, function.form);
    }
  }
  AddCombinedEquations(*this);
  AddOpposedPrecedences(solver);
  AddTourLengths(*this);
  variables.Finish();
  objective.Finish();
  num_variables = solver.bounds().num_variables();
}

}  // namespace trailbound::internal::learning
