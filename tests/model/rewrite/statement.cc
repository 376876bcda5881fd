#include "tests/model/rewrite/statement.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "model/evaluate.h"
#include "model/validate.h"

namespace trailbound::internal::rewrite {

Node Statement::Integer(const Numbering& numbers) {
  problem_.variables.push_back({numbers.size});
  return graph.Variable(problem_.num_variables() - 1, numbers);
}

std::vector<Node> Statement::Booleans(int count) {
  std::vector<Node> booleans(count);
  for (Node& node : booleans) node = Boolean();
  return booleans;
}

Node Statement::Total(const std::vector<Node>& nodes) {
  std::vector<Term> terms;
  terms.reserve(nodes.size());
  for (const Node node : nodes) terms.push_back({node});
  return graph.Sum(terms);
}

void Statement::Tabulate(Node variable) {
  const int size = static_cast<int>(graph[variable].tuples);
  std::vector<Cost> costs(size);
  for (int a = 0; a < size; ++a) costs[a] = (5 * a + 2) % 3;
  problem_.functions.push_back(TableFunction({graph.IdOf(variable)}, Table::Dense({size}, costs)));
}

int64_t Statement::num_assignments() const {
  int64_t count = 1;
  for (const Variable& variable : problem_.variables) count *= variable.size;
  return count;
}

const Problem& Statement::Finish() {
  for (const Node premise : graph.TakePremises()) Require(premise);
  EXPECT_TRUE(graph.TakeStatus().ok());
  problem_.units.offset = expressions_->least = expr::LeastOf(graph, expressions_->objective);
  problem_.expressions = expressions_;
  return problem_;
}

std::optional<Rewritten> RewriteFully(const Problem& problem) {
  return Rewrite(problem, [](int64_t) {});
}

std::map<Assignment, Cost> SolutionsOf(const Problem& problem) {
  std::vector<int> sizes;
  sizes.reserve(problem.variables.size());
  for (const Variable& variable : problem.variables)
    sizes.push_back(static_cast<int>(variable.size));
  std::map<Assignment, Cost> solutions;
  Assignment tuple(sizes.size());
  do {
    if (const Cost cost = TotalCost(problem, tuple); cost < problem.top) solutions[tuple] = cost;
  } while (NextTuple(sizes, tuple));
  return solutions;
}

void ExpectSameProblem(const Problem& stated, const Rewritten& rewritten) {
  ASSERT_TRUE(ValidateProblem(rewritten.problem).ok());
  ASSERT_TRUE(rewritten.problem.units.offset == stated.units.offset + rewritten.shift);
  const std::map<Assignment, Cost> before = SolutionsOf(stated);
  const std::map<Assignment, Cost> after = SolutionsOf(rewritten.problem);
  const auto shift = static_cast<Cost>(rewritten.shift);
  for (const auto& [solution, cost] : after) {
    const auto lifted = before.find(rewritten.variables.Lift(solution));
    ASSERT_TRUE(lifted != before.end());
    ASSERT_EQ(lifted->second, cost + shift);
  }
  const bool keeps_costs = std::ranges::none_of(rewritten.findings, [](const Finding& finding) {
    return finding.rule == "slacks" || finding.rule == "deviations";
  });
  for (const auto& [solution, cost] : before) {
    const auto projected = after.find(rewritten.variables.Project(solution));
    ASSERT_TRUE(projected != after.end());
    ASSERT_LE(projected->second + shift, cost);
    ASSERT_TRUE(!keeps_costs || projected->second + shift == cost);
  }
}

}  // namespace trailbound::internal::rewrite
