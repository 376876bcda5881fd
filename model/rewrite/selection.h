// Makes the node for "the sum that a variable's value selects", in the shape that one would state
// it: a lookup for the constants, an element for one node in each case, and a matrix for each other
// variable if the cases are sums of functions of the same few.
#ifndef TRAILBOUND_MODEL_REWRITE_SELECTION_H_
#define TRAILBOUND_MODEL_REWRITE_SELECTION_H_

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "model/rewrite/conditions.h"

namespace trailbound::internal::rewrite {

struct Case {
  int64_t value = 0;
  std::vector<Term> terms;  // Ascending.
  int64_t constant = 0;
};

class Selector {
 public:
  explicit Selector(Graph& graph) : graph_(graph) {}

  // subject + the case of the variable's value. The cases are ascending, and there is at least one.
  // For a value with no case, it is some number that is not negative.
  Node Add(Term subject, Node variable, std::vector<Case> cases);

 private:
  // For each value of the selecting variable, the term on one other variable.
  using Column = std::vector<std::optional<Term>>;

  std::optional<std::map<Node, Column>> ColumnsOf(Node variable,
                                                  const std::vector<Case>& cases) const;
  Term MatrixOf(Node variable, Node other, const Column& column);
  Term ElementOf(Term subject, Node variable, const std::vector<Case>& cases, int64_t enough);

  Graph& graph_;
  // By what their rows are made of, so that a matrix that many pairs share is built once.
  absl::flat_hash_map<std::vector<int64_t>, expr::ArrayId> matrices_;
};

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_MODEL_REWRITE_SELECTION_H_
