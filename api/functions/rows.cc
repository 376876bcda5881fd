#include "api/functions/rows.h"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "model/limits.h"

namespace trailbound::api {

void CheckRange(int64_t low, int64_t high) {
  if (low > high) Refuse(absl::StrCat("the range from ", low, " to ", high, " is empty"));
}

internal::build::Range SumRange(int64_t low, int64_t high) {
  CheckRange(low, high);
  return {std::max(low, -internal::kMaxRowSum), std::min(high, internal::kMaxRowSum)};
}

std::vector<int64_t> Coefficients(const std::vector<int64_t>& given, size_t arity) {
  if (!given.empty() && given.size() != arity) Refuse("each variable needs one coefficient");
  return given.empty() ? std::vector<int64_t>(arity, 1) : given;
}

internal::build::Scope NumberedScope(const ModelData& data,
                                     std::vector<internal::VarId> variables) {
  internal::build::Scope scope = {.sizes = data.problem.SizesOf(variables)};
  for (const internal::VarId x : variables) scope.numbers.push_back(data.NumberingOf(x));
  scope.variables = std::move(variables);
  return scope;
}

void CheckExpansion(internal::Wide terms) {
  if (terms > internal::kMaxExpansion) {
    Refuse(absl::StrCat("it expands past the limit of ", internal::kMaxExpansion, " terms"));
  }
}

internal::Function Constant(internal::Cost penalty) {
  return internal::TableFunction({}, internal::Table::Dense({}, {penalty}));
}

std::vector<Terms> Indicators(const ModelData& data, const internal::build::Scope& scope,
                              const std::vector<Value>& values) {
  const std::set<Value> distinct(values.begin(), values.end());
  std::vector<Terms> terms(scope.arity());
  int64_t size = 0;
  for (int i = 0; i < scope.arity(); ++i) {
    for (const Value value : distinct) {
      const std::optional<internal::ValueIndex> a = data.Find(scope.variables[i], value);
      if (!a) continue;
      const Value number = data.ValueAt(scope.variables[i], *a);
      if (value == number || !distinct.contains(number)) terms[i].push_back({i, *a, 1});
    }
    CheckExpansion(size += terms[i].size());
  }
  return terms;
}

void AddMultiple(const internal::build::Scope& scope, int position, int64_t factor, Terms& terms) {
  for (internal::ValueIndex a = 0; a < scope.sizes[position]; ++a) {
    int64_t product = 0;
    if (__builtin_mul_overflow(factor, scope.ValueAt(position, a), &product)) {
      Refuse("a coefficient times a value overflows");
    }
    if (product != 0) terms.push_back({position, a, product});
  }
}

internal::Function Windows(const internal::build::Scope& scope, const std::vector<Terms>& terms,
                           int width, const internal::Row& empty) {
  if (width < 0) Refuse("the window is negative");
  if (scope.arity() == 0) return Constant(width == 0 ? empty.Penalty(0) : 0);
  if (width == 0) width = scope.arity();
  internal::Wide size = 0;
  for (int i = 0; i < scope.arity(); ++i) {
    const int windows = std::min(i, scope.arity() - width) - std::max(0, i - width + 1) + 1;
    size += internal::Wide{std::max(windows, 0)} * (1 + terms[i].size());
  }
  CheckExpansion(size);
  std::vector<internal::Row> rows;
  for (int end = width; end <= scope.arity(); ++end) {
    Terms& row = rows.emplace_back(empty).terms;
    for (int i = end - width; i < end; ++i) row.insert(row.end(), terms[i].begin(), terms[i].end());
  }
  return Take(internal::build::FromRows(scope, std::move(rows)));
}

}  // namespace trailbound::api
