#include "search/learning/encoding/implied.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "engine/learning/tuning.h"
#include "propagators/learning/integer/linear.h"

namespace trailbound::internal::learning {
namespace {

constexpr int kMostEquationTerms = 16;

// The sum that the function holds at 0, if it is a short equation on several wide variables.
std::optional<LinearSum> AsWideEquation(Encoding& encoding, const Function& function) {
  constexpr int64_t kLargestCoefficient = 1 << 20;
  const auto* const form = std::get_if<Linear>(&function.form);
  const auto is_wide = [&](VarId x) {
    return encoding.problem.variables[x].size >=
           Param<"learning.wide_domain">(encoding.solver.meter());
  };
  if (form == nullptr || !form->IsHardEquation(encoding.objective.top()) ||
      function.arity() > kMostEquationTerms || std::ranges::count_if(function.scope, is_wide) < 2) {
    return std::nullopt;
  }
  LinearSum sum = {.constant = -form->goal.low};
  for (int i = 0; i < function.arity(); ++i) {
    encoding.variables.AddNumber(sum, function.scope[i], function.numbers[i],
                                 form->coefficients[i]);
  }
  const auto is_large = [&](auto term) {
    return Magnitude(term.coefficient) > kLargestCoefficient;
  };
  if (std::ranges::any_of(sum.terms, is_large)) return std::nullopt;
  return sum;
}

int64_t CoefficientIn(const LinearSum& sum, View view) {
  int64_t coefficient = 0;
  for (const LinearSum::Term& term : sum.terms) {
    if (term.view.variable() == view.variable())
      coefficient += term.view == view ? term.coefficient : -term.coefficient;
  }
  return coefficient;
}

// Returns whether it was small enough to add.
bool AddCombination(Solver& solver, const LinearSum& one, int64_t times_one, const LinearSum& two,
                    int64_t times_two) {
  const Bounds& bounds = solver.bounds();
  LinearSum sum = {.constant = one.constant * times_one + two.constant * times_two};
  for (const auto [view, coefficient] : one.terms) sum.Add(view, coefficient * times_one);
  for (const auto [view, coefficient] : two.terms) sum.Add(view, coefficient * times_two);
  sum.Simplify(bounds);
  if (sum.Upper(bounds) - sum.Lower(bounds) > kMaxBound) return false;
  AddEqual(solver, sum, 0);
  return true;
}

}  // namespace

void AddCombinedEquations(Encoding& encoding) {
  constexpr size_t kMostEquations = 100;
  constexpr int kMostCombinations = 100;
  constexpr int64_t kWorkPerPair = 300;
  Solver& solver = encoding.solver;
  std::vector<LinearSum> equations;
  for (const Function& function : encoding.problem.functions) {
    if (equations.size() == kMostEquations) break;
    if (std::optional<LinearSum> sum = AsWideEquation(encoding, function))
      equations.push_back(*std::move(sum));
  }
  int added = 0;
  for (size_t i = 0; i < equations.size(); ++i) {
    for (size_t j = 0; j < i && added < kMostCombinations; ++j) {
      solver.meter().Charge(kWorkPerPair);
      std::vector<std::pair<int64_t, int64_t>> shared;  // A variable's coefficient in each.
      for (const LinearSum::Term& term : equations[i].terms) {
        const int64_t other = CoefficientIn(equations[j], term.view);
        if (other != 0 && !solver.bounds().IsBoolean(term.view))
          shared.emplace_back(term.coefficient, other);
      }
      // Through a single variable, bounds pass once and do not come back.
      for (size_t k = 0; k < shared.size() && shared.size() > 1; ++k) {
        const auto [own, other] = shared[k];
        added += AddCombination(solver, equations[i], other, equations[j], -own) ? 1 : 0;
      }
    }
  }
}

// Each arc has a mirror, which says the same of the negated views, so one of the two will do.
void AddOpposedPrecedences(Solver& solver) {
  constexpr int64_t kWorkPerArc = 100;
  constexpr size_t kMostPerPair = 8;
  using Arc = Differences::Arc;
  const auto ends = [](const Arc& arc) { return std::pair(arc.source.index, arc.target.index); };
  std::vector<Arc> arcs;
  for (const Arc& arc : solver.differences().arcs()) {
    const bool is_open = !solver.bounds().IsFixed(arc.condition);
    if (is_open && arc.lag == kZero && !arc.source.negated()) arcs.push_back(arc);
  }
  solver.meter().Charge(kWorkPerArc * std::ssize(arcs));
  std::ranges::sort(arcs, {}, [&](const Arc& arc) { return std::pair(ends(arc), arc.id); });
  for (const Arc& arc : arcs) {
    if (arc.source.index > arc.target.index || solver.interrupted()) continue;
    const auto back =
        std::ranges::equal_range(arcs, std::pair(arc.target.index, arc.source.index), {}, ends);
    for (size_t k = 0; k < std::min(back.size(), kMostPerPair); ++k) {
      if (arc.offset + back[k].offset > 0 && arc.condition != -back[k].condition)
        solver.AddClause({~Raised(arc.condition), ~Raised(back[k].condition)});
    }
  }
}

}  // namespace trailbound::internal::learning
