// The builders of sums, rows and resources.
#include <algorithm>
#include <map>
#include <set>

#include "absl/strings/str_cat.h"
#include "model/builders.h"
#include "model/evaluate.h"
#include "model/limits.h"
#include "model/validate.h"

namespace trailbound::internal::build {
namespace {

// Collects rows. After the first fault it adds nothing, and Finish() reports it.
class Rows {
 public:
  explicit Rows(const Scope& scope) : scope_(scope) {}

  bool ok() const { return status_.ok(); }

  void Open(Range range, Penalty penalty) {
    rows_.push_back({.low = range.low,
                     .high = range.high,
                     .shortage = penalty.weight,
                     .excess = penalty.weight,
                     .shape = penalty.shape});
  }

  void Add(int position, Value value, int64_t coefficient) {
    if (!Admit(position)) return;
    if (const auto a = scope_.IndexOf(position, value)) AddTerm(position, *a, coefficient);
  }

  // Adds coefficient_of(value) for each value of one position.
  template <typename CoefficientOf>
  void AddEach(int position, CoefficientOf coefficient_of) {
    if (!Admit(position)) return;
    for (ValueIndex a = 0; a < scope_.sizes[position]; ++a) {
      AddTerm(position, a, coefficient_of(scope_.ValueAt(position, a)));
    }
    work_ += scope_.sizes[position];
  }

  // Counts the positions in [begin, end) that take one of `values`.
  void AddCount(int begin, int end, const std::set<Value>& values) {
    for (int i = begin; i < end && ok(); ++i) {
      for (const Value value : values) Add(i, value, 1);
    }
  }

  void AddMultiple(int position, int64_t coefficient) {
    AddEach(position, [&](Value value) { return Wide{coefficient} * value; });
  }

  Result Finish() { return ok() ? FromRows(scope_, std::move(rows_)) : status_; }

 private:
  bool Admit(int position) {
    if (!ok()) return false;
    if (position < 0 || position >= scope_.arity()) {
      status_ = absl::InvalidArgumentError("a position lies outside the scope");
    } else if (++work_ > kMaxExpansion) {
      status_ = absl::InvalidArgumentError(
          absl::StrCat("the function expands past the limit of ", kMaxExpansion, " terms"));
    }
    return ok();
  }

  void AddTerm(int position, ValueIndex a, Wide coefficient) {
    if (coefficient == 0) return;
    // A clamped coefficient is still too large, so validation refuses it.
    const Wide clamped = std::clamp<Wide>(coefficient, -kMaxRowSum - 1, kMaxRowSum + 1);
    rows_.back().terms.push_back({position, a, static_cast<int64_t>(clamped)});
  }

  const Scope& scope_;
  std::vector<Row> rows_;
  int64_t work_ = 0;
  absl::Status status_;
};

std::set<Value> SetOf(const std::vector<Value>& values) { return {values.begin(), values.end()}; }

// For a form that does arithmetic, and can be expanded into rows.
Result Compact(const Scope& scope, Form form) {
  Function function = {
      .scope = scope.variables, .form = std::move(form), .numbers = scope.Numbers()};
  if (absl::Status status = ValidateForm(function, scope.sizes); !status.ok()) return status;
  CountExpansion(function);
  return function;
}

}  // namespace

Result FromRows(const Scope& scope, std::vector<Row> rows) {
  Function function = {.scope = scope.variables, .form = LinearRows{std::move(rows)}};
  if (absl::Status status = ValidateForm(function, scope.sizes); !status.ok()) return status;
  for (Row& row : std::get<LinearRows>(function.form).rows) row.Trim();
  return function;
}

Result WeightedItems(const Scope& scope, const std::vector<Item>& items, Range range,
                     Penalty penalty) {
  Rows rows(scope);
  rows.Open(range, penalty);
  for (const Item& item : items) rows.Add(item.position, item.value, item.weight);
  return rows.Finish();
}

Result Knapsack(const Scope& scope, const std::vector<Item>& items, int64_t capacity) {
  return WeightedItems(scope, items, {.low = capacity}, {});
}

Result Sum(const Scope& scope, const std::vector<int64_t>& coefficients, Range range,
           Penalty penalty) {
  const Row goal = {{}, range.low, range.high, penalty.weight, penalty.weight, penalty.shape};
  return Compact(scope, Linear{coefficients, goal});
}

Result Among(const Scope& scope, const std::vector<Value>& values, Range range, Penalty penalty) {
  Rows rows(scope);
  rows.Open(range, penalty);
  rows.AddCount(0, scope.arity(), SetOf(values));
  return rows.Finish();
}

Result Sequence(const Scope& scope, int width, const std::vector<Value>& values, Range range,
                Cost weight) {
  if (width < 1) return absl::InvalidArgumentError("a window's width must be at least 1");
  const std::set<Value> counted = SetOf(values);
  Rows rows(scope);
  for (int end = width; end <= scope.arity() && rows.ok(); ++end) {
    rows.Open(range, {weight});
    if (!counted.empty()) rows.AddCount(end - width, end, counted);
  }
  return rows.Finish();
}

Result AmongVar(const Scope& scope, const std::vector<Value>& values, Penalty penalty) {
  Rows rows(scope);
  rows.Open({0, 0}, penalty);
  rows.AddCount(0, scope.arity() - 1, SetOf(values));
  rows.AddMultiple(scope.arity() - 1, -1);
  return rows.Finish();
}

Result SlidingSum(const Scope& scope, const std::vector<std::pair<Value, int64_t>>& weights,
                  const std::vector<Window>& windows, Cost weight) {
  const std::map<Value, int64_t> listed(weights.rbegin(), weights.rend());  // The later counts.
  const auto weight_of = [&](Value value) {
    const auto found = listed.find(value);
    return found == listed.end() ? value : found->second;
  };
  Rows rows(scope);
  for (const Window& window : windows) {
    rows.Open(window.range, {weight});
    for (const int position : window.positions) rows.AddEach(position, weight_of);
  }
  return rows.Finish();
}

Result ExtendedCardinality(const Scope& scope, const std::vector<int>& counted,
                           const std::vector<Counter>& counters, Cost weight) {
  Rows rows(scope);
  for (const Counter& counter : counters) {
    if (!rows.ok()) break;
    rows.Open({0, 0}, {weight});
    for (const int position : counted) rows.Add(position, counter.value, 1);
    rows.AddMultiple(counter.position, -1);
  }
  return rows.Finish();
}

Result Cumulative(const Scope& scope, const std::vector<Task>& tasks, int64_t capacity,
                  Cost weight) {
  Tasks form = {
      .enforcement = {weight}, .capacity = Operand::Constant(capacity), .by_overload = true};
  for (int i = 0; i < std::ssize(tasks); ++i) {
    form.tasks.push_back(
        {{i}, Operand::Constant(tasks[i].duration), Operand::Constant(tasks[i].demand)});
  }
  return Compact(scope, std::move(form));
}

Result Disjunctive(const Scope& scope, const std::vector<int64_t>& durations, Cost weight) {
  std::vector<Task> tasks;
  tasks.reserve(durations.size());
  for (const int64_t duration : durations) tasks.push_back({.duration = duration});
  return Cumulative(scope, tasks, /*capacity=*/1, weight);
}

}  // namespace trailbound::internal::build
