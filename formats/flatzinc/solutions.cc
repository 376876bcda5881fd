#include "formats/flatzinc/solutions.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "model/expressions/expressions.h"
#include "model/expressions/row_pool.h"
#include "model/expressions/values.h"

namespace trailbound::internal::flatzinc {
namespace {

// Where no value will do, any serves: the rules then fail.
ValueIndex BestIndex(const SolutionLayout::Follower& follower, const expr::Graph& graph,
                     const expr::Values& values) {
  const expr::Entry& own = graph[follower.variable];
  Wide best = follower.takes_largest ? own.low : own.high;
  for (const SolutionLayout::Limit& limit : follower.limits) {
    Wide sum = limit.constant;
    for (const auto& [node, coefficient] : limit.terms) sum += Wide{coefficient} * values[node];
    best = follower.takes_largest ? std::max(best, sum) : std::min(best, sum);
  }
  return expr::IndexOfNumber(graph.NumbersOf(follower.variable), expr::Clamped(best)).value_or(0);
}

}  // namespace

ValueIndex SolutionLayout::IndexOfListed(VarId x, ValueIndex listed) const {
  const auto shift = shifts.find(x);
  return shift == shifts.end() ? listed : expr::Clamped(Wide{listed} + shift->second);
}

// A follower depends only on earlier ones, so each round settles a further layer.
void SolutionLayout::Complete(const Problem& problem, Assignment& assignment) const {
  const expr::Graph& graph = problem.expressions->graph;
  std::vector<const Follower*> open;
  for (const Follower& follower : followers) {
    if (assignment[graph.IdOf(follower.variable)] < 0) open.push_back(&follower);
  }
  std::ranges::replace(assignment, -1, 0);
  for (bool has_changed = !open.empty(); std::exchange(has_changed, false);) {
    const expr::Values values(graph, assignment);
    for (const Follower* follower : open) {
      const ValueIndex best = BestIndex(*follower, graph, values);
      has_changed |= std::exchange(assignment[graph.IdOf(follower->variable)], best) != best;
    }
  }
}

Assignment SolutionLayout::FromList(const Problem& problem, const Assignment& listed) const {
  if (std::ssize(listed) < num_decisions) return {};
  Assignment assignment(problem.variables.size(), -1);
  for (VarId x = 0; x < num_decisions; ++x) {
    assignment[x] = IndexOfListed(x, listed[x]);
    if (assignment[x] < 0 || assignment[x] >= problem.variables[x].size) return {};
  }
  Complete(problem, assignment);
  return assignment;
}

std::string SolutionLayout::ToText(const Problem& problem, Tuple assignment) const {
  const bool is_plain =
      !has_slacks && shifts.empty() && std::ssize(assignment) == num_decisions + followers.size();
  if (is_plain) return absl::StrJoin(assignment, " ") + "\n";
  std::string text;
  for (VarId x = 0; x < problem.num_variables(); ++x) {
    const std::string& name = problem.variables[x].name;
    absl::StrAppend(&text, name.empty() ? absl::StrCat(x) : name, "=", assignment[x], "\n");
  }
  return text;
}

}  // namespace trailbound::internal::flatzinc
