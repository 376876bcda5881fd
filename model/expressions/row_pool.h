// Collects rows over value indicators, so that those that belong together become one function:
// counts of values on one scope a cardinality, and windows that slide one list of rows. A function
// sees more than its parts do, and any grouping has the same costs.
#ifndef TRAILBOUND_MODEL_EXPRESSIONS_ROW_POOL_H_
#define TRAILBOUND_MODEL_EXPRESSIONS_ROW_POOL_H_

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/expressions/graph.h"
#include "model/expressions/sink.h"
#include "model/problem.h"

namespace trailbound::internal::expr {

struct Indicator {
  VarId x = 0;
  ValueIndex value = 0;
  int64_t coefficient = 0;

  friend auto operator<=>(const Indicator&, const Indicator&) = default;
};

struct PooledRow {
  std::vector<Indicator> terms;   // Ascending, one for each indicator.
  std::vector<VarId> scope;       // Ascending.
  Row goal;                       // It has no terms.
  std::optional<Function> alone;  // A better form, for a row that joins no other.
  bool is_taken = false;
};

class RowPool {
 public:
  RowPool(const Graph& graph, Sink& sink) : graph_(graph), sink_(sink) {}

  // The terms may come in any order.
  void Add(std::vector<Indicator> terms, Row goal, std::optional<Function> alone = std::nullopt);
  void Finish();

 private:
  void JoinSides();
  void MakeCardinalities();
  void MakeWindows();
  void Emit(std::span<const int> rows);
  // The value, if the row counts the variables that take one.
  std::optional<int64_t> CountedValue(const PooledRow& row) const;

  const Graph& graph_;
  Sink& sink_;
  std::vector<PooledRow> rows_;
};

// The index of a number, if the variable has it.
std::optional<ValueIndex> IndexOfNumber(const Numbering& numbers, int64_t number);
// Fills a scope's `values` from its `numbers`, for the builders that list values.
void ListValues(build::Scope& scope, Sink& sink);

}  // namespace trailbound::internal::expr

#endif  // TRAILBOUND_MODEL_EXPRESSIONS_ROW_POOL_H_
