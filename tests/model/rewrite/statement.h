// A small problem with expressions, and the check of its rewriting against brute force.
#ifndef TRAILBOUND_TESTS_MODEL_REWRITE_STATEMENT_H_
#define TRAILBOUND_TESTS_MODEL_REWRITE_STATEMENT_H_

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "model/expressions/expressions.h"
#include "model/rewrite/rewrite.h"

namespace trailbound::internal::rewrite {

class Statement {
 public:
  Node Integer(const Numbering& numbers);
  Node Integer(int64_t low, int64_t high) { return Integer(Numbering{high - low + 1, low}); }
  Node Boolean() { return Integer(0, 1); }
  std::vector<Node> Booleans(int count);
  Node Total(const std::vector<Node>& nodes);
  Node Is(Node node, int64_t value) { return graph.Between(node, value, value); }
  Node Plus(Node node, int64_t shift) { return graph.Sum({{node}}, shift); }

  void Require(Node condition) { expressions_->required.push_back(condition); }
  void Imply(Node guard, Node condition) { Require(graph.Any({graph.Not(guard), condition})); }
  void Minimize(Node node, int64_t weight = 1) {
    expressions_->objective.push_back({node, weight});
  }
  // Puts the variable in a function.
  void Tabulate(Node variable);

  int64_t num_assignments() const;
  const Problem& Finish();

 private:
  std::shared_ptr<expr::Expressions> expressions_ = std::make_shared<expr::Expressions>();
  Problem problem_;

 public:
  Graph& graph = expressions_->graph;
};

std::optional<Rewritten> RewriteFully(const Problem& problem);
std::map<Assignment, Cost> SolutionsOf(const Problem& problem);
// Both ways between the two sets of solutions, with their costs.
void ExpectSameProblem(const Problem& stated, const Rewritten& rewritten);

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_TESTS_MODEL_REWRITE_STATEMENT_H_
