#include "api/functions/tables.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "api/errors.h"

namespace trailbound::api {
namespace {

// Raises the entries until none is negative, and returns the offset that makes up for it.
internal::Cost MakeNonNegative(std::vector<internal::Cost>& costs) {
  const internal::Cost least = *std::min_element(costs.begin(), costs.end());
  if (least >= 0) return 0;
  for (internal::Cost& cost : costs) {
    if (cost == internal::kForbidden) continue;
    cost -= least;
    if (cost >= internal::kMaxCost) Refuse("the costs span more than the limit of 18 digits");
  }
  return least;
}

// Users add one table to many scopes in a loop. Held once, it stays in cache.
std::shared_ptr<const internal::Table> SharedWithLast(
    const internal::Problem& problem, std::shared_ptr<const internal::Table> table) {
  const internal::Table* last =
      problem.functions.empty() ? nullptr : problem.functions.back().table();
  if (last != nullptr && last->is_dense() && table->is_dense() && last->sizes() == table->sizes() &&
      last->costs() == table->costs()) {
    return std::get<internal::Extension>(problem.functions.back().form).table;
  }
  return table;
}

internal::Function WithOffset(const internal::Problem& problem, std::vector<internal::VarId> scope,
                              std::shared_ptr<const internal::Table> table, internal::Cost offset) {
  internal::Function function =
      internal::TableFunction(std::move(scope), SharedWithLast(problem, std::move(table)));
  function.offset = offset;
  return function;
}

}  // namespace

internal::Function ToTableFunction(const ModelData& data, std::vector<internal::VarId> scope,
                                   const Table& table, CostReader& reader) {
  std::vector<int> sizes = data.problem.SizesOf(scope);
  if (const int64_t tuples = internal::NumTuples(sizes); tuples != table.costs.size()) {
    Refuse(absl::StrCat("the table has ", table.costs.size(), " costs for ",
                        tuples == internal::kForbidden ? "over " : "", tuples, " tuples"));
  }
  std::vector<internal::Cost> costs;
  costs.reserve(table.costs.size());
  for (const Cost& cost : table.costs) costs.push_back(reader.Entry(cost));
  const internal::Cost offset = MakeNonNegative(costs);
  return WithOffset(data.problem, std::move(scope),
                    internal::Table::Dense(std::move(sizes), std::move(costs)), offset);
}

internal::Function ToTableFunction(const ModelData& data, std::vector<internal::VarId> scope,
                                   const SparseTable& table, CostReader& reader) {
  std::vector<internal::ValueIndex> tuples;
  std::vector<internal::Cost> costs;
  for (const SparseTable::Entry& entry : table.entries) {
    if (entry.values.size() != scope.size()) {
      Refuse(absl::StrCat("entry ", costs.size(), " has ", entry.values.size(), " values for ",
                          scope.size(), " variables"));
    }
    for (size_t i = 0; i < scope.size(); ++i) {
      tuples.push_back(data.IndexOf(scope[i], entry.values[i]));
    }
    costs.push_back(reader.Entry(entry.cost));
  }
  costs.push_back(reader.Entry(table.default_cost));
  const internal::Cost offset = MakeNonNegative(costs);
  const internal::Cost default_cost = costs.back();
  costs.pop_back();
  auto listed = internal::Table::Sparse(data.problem.SizesOf(scope), default_cost,
                                        std::move(tuples), std::move(costs));
  return WithOffset(data.problem, std::move(scope), std::move(listed), offset);
}

}  // namespace trailbound::api
