#include "search/learning/enumeration.h"

#include <algorithm>
#include <vector>

#include "engine/learning/cdcl.h"
#include "engine/learning/solver.h"
#include "model/evaluate.h"
#include "model/limits.h"
#include "search/learning/encoding/encoding.h"
#include "search/learning/learning_role.h"

namespace trailbound::internal {

bool HasWideDomains(const Problem& problem) {
  int64_t values = 0;
  return std::ranges::any_of(problem.variables, [&](const Variable& variable) {
    return variable.size > kMaxDomainSize || (values += variable.size) > kMaxTotalValues;
  });
}

bool SuitsIntervals(const Problem& problem, const Options& options) {
  if (HasWideDomains(problem)) return true;
  if (options.as_written() || options.consistency || options.lp > LpMode::kOff) return false;
  return std::ranges::any_of(problem.functions, IsRule) &&
         LearningRole(problem).kind == LearningRole::kLeading;
}

// A clause rules out each solution that is found. It is on the problem's variables alone, since
// the encoding's own may have several values for one solution.
bool EnumerateByLearning(const Problem& problem, Cost upper_bound, Meter& meter,
                         const std::function<void(const Assignment&)>& report) {
  learning::Solver solver(meter);
  learning::Cdcl cdcl(solver);
  learning::Encoding encoding(problem, solver, upper_bound);
  if (solver.interrupted()) return false;
  solver.AddClause({encoding.objective.Below(encoding.objective.top())});
  for (;;) {
    const learning::Cdcl::Verdict verdict = cdcl.Run();
    if (verdict != learning::Cdcl::Verdict::kSolution) {
      return verdict == learning::Cdcl::Verdict::kRefuted;
    }
    const Assignment solution = encoding.variables.Solution();
    report(solution);
    cdcl.Restart();
    std::vector<learning::Literal> differs;
    for (VarId x = 0; x < problem.num_variables(); ++x) {
      if (encoding.variables.HasValues(x)) {
        differs.push_back(~encoding.variables.Equals(x, solution[x]));
        continue;
      }
      const learning::View index = encoding.variables.Index(x);
      differs.insert(differs.end(), {~AtLeast(index, solution[x]), ~AtMost(index, solution[x])});
    }
    solver.AddClause(differs);
  }
}

Cost BoundByPropagation(const Problem& problem, Cost upper_bound, Meter& meter) {
  learning::Solver solver(meter);
  const learning::Encoding encoding(problem, solver, upper_bound);
  if (solver.interrupted()) return 0;
  solver.AddClause({encoding.objective.Below(encoding.objective.top())});
  return solver.Propagate() ? std::min(upper_bound, encoding.objective.Lower()) : upper_bound;
}

}  // namespace trailbound::internal
