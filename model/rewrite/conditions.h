// Reads conditions as linear rows, clauses and tests, whichever way they were spelt. Reading makes
// no node, so a rule can look at a graph without copying it.
#ifndef TRAILBOUND_MODEL_REWRITE_CONDITIONS_H_
#define TRAILBOUND_MODEL_REWRITE_CONDITIONS_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "absl/container/inlined_vector.h"
#include "model/expressions/graph.h"

namespace trailbound::internal::rewrite {

using expr::Clamped;
using expr::Entry;
using expr::Graph;
using expr::Interval;
using expr::IntervalSet;
using expr::kBeyond;
using expr::Kind;
using expr::Node;
using expr::Operator;
using expr::Term;

constexpr int IndexOf(Node node) { return static_cast<int>(node); }
inline int64_t SpanOf(const Entry& entry) { return entry.high - entry.low; }
inline bool IsBoolean(const Entry& entry) {
  return entry.kind == Kind::kVariable && entry.low == 0 && entry.high == 1;
}
// Whether it is a variable that has every value between its bounds.
inline bool IsIntervalVariable(const Entry& entry) {
  return entry.kind == Kind::kVariable && entry.tuples == SpanOf(entry) + 1;
}

// A condition, or its negation.
struct Literal {
  Node node = {};
  bool is_positive = true;

  Literal Negated() const { return {node, !is_positive}; }
};
using Literals = absl::InlinedVector<Literal, 3>;

// A node, and those of its values for which a literal holds. Literals that say the same of one
// node have equal tests.
struct ValueTest {
  bool is_point() const { return ends.size() == 2 && ends[0] == ends[1]; }
  bool operator==(const ValueTest&) const = default;

  Node node = {};
  absl::InlinedVector<int64_t, 4> ends;  // Of intervals, ascending and apart.
};
ValueTest ReadTest(const Graph& graph, Literal literal);

// low <= the sum of the terms <= high. The negation of a condition c counts as 1 - c.
struct LinearRow {
  bool is_equation() const { return low == high; }
  bool is_one_sided() const { return has_low != has_high; }
  void Negate();

  absl::InlinedVector<Term, 3> terms;
  int64_t low = 0;
  int64_t high = 0;
  // Whether the terms' bounds let the sum go past that side.
  bool has_low = false;
  bool has_high = false;
};
std::optional<LinearRow> ReadRow(const Graph& graph, Literal literal);
// A one-sided row as "at least `low`".
LinearRow AsFloor(LinearRow row);
// With the terms of its inner sums in their place, unless those are long and shared by many.
LinearRow Opened(const Graph& graph, const LinearRow& row);

// The literals of which the row says that one holds; none if it is no clause.
Literals DisjunctsOf(const Graph& graph, const LinearRow& row);

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_MODEL_REWRITE_CONDITIONS_H_
