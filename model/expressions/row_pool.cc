#include "model/expressions/row_pool.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_map>
#include <utility>

#include "model/evaluate.h"

namespace trailbound::internal::expr {
namespace {

constexpr int64_t kWorkPerIndicator = 30;

// Of the goal, and of the terms but for those of one variable.
uint64_t HashWithout(const PooledRow& row, VarId left_out) {
  uint64_t hash = 0;
  const auto add = [&](auto... numbers) {
    ((hash = Scramble(hash ^ static_cast<uint64_t>(numbers))), ...);
  };
  add(row.goal.low, row.goal.high, row.goal.shortage, row.goal.excess, row.goal.shape);
  for (const auto& [x, value, coefficient] : row.terms) {
    if (x != left_out) add(x, value, coefficient);
  }
  return hash;
}

}  // namespace

std::optional<ValueIndex> IndexOfNumber(const Numbering& numbers, int64_t number) {
  const Wide a = numbers.listed == nullptr
                     ? Wide{number} - numbers.first
                     : std::ranges::find(*numbers.listed, number) - numbers.listed->begin();
  if (a < 0 || a >= numbers.size) return std::nullopt;
  return static_cast<ValueIndex>(a);
}

void ListValues(build::Scope& scope, Sink& sink) {
  const auto is_index = [](const Numbering& n) { return n.listed == nullptr && n.first == 0; };
  if (std::ranges::all_of(scope.numbers, is_index)) return;
  for (const Numbering& numbers : scope.numbers) {
    sink.Reserve(numbers.size);
    std::vector<int64_t>& values = scope.values.emplace_back(numbers.size);
    for (ValueIndex a = 0; a < numbers.size; ++a) values[a] = numbers[a];
  }
}

void RowPool::Add(std::vector<Indicator> terms, Row goal, std::optional<Function> alone) {
  sink_.Poll(kWorkPerNode + kWorkPerIndicator * std::ssize(terms));
  std::ranges::sort(terms);
  PooledRow row = {.goal = std::move(goal), .alone = std::move(alone)};
  for (size_t i = 0; i < terms.size();) {
    Indicator sum = {terms[i].x, terms[i].value};
    for (; i < terms.size() && terms[i].x == sum.x && terms[i].value == sum.value; ++i) {
      sum.coefficient += terms[i].coefficient;
    }
    if (sum.coefficient == 0) continue;
    row.terms.push_back(sum);
    if (row.scope.empty() || row.scope.back() != sum.x) row.scope.push_back(sum.x);
  }
  if (!row.terms.empty()) return rows_.push_back(std::move(row));
  const Cost cost = row.goal.Penalty(0);
  sink_.AddConstant(cost == kForbidden ? kNever : cost);
}

void RowPool::Finish() {
  std::ranges::stable_sort(rows_, [&](const PooledRow& a, const PooledRow& b) {
    sink_.Poll(kWorkPerNode / 2);
    return a.terms < b.terms;
  });
  JoinSides();
  MakeCardinalities();
  MakeWindows();
  rows_.clear();
}

// A row with only a lower limit, and one of the same terms with only an upper one.
void RowPool::JoinSides() {
  for (size_t i = 1; i < rows_.size(); ++i) {
    const bool rises = rows_[i].goal.shortage == 0;
    const Row& lower = rows_[rises ? i - 1 : i].goal;
    const Row& upper = rows_[rises ? i : i - 1].goal;
    if (lower.excess != 0 || upper.shortage != 0 || lower.shape != upper.shape ||
        lower.low > upper.high || rows_[i - 1].terms != rows_[i].terms) {
      continue;
    }
    rows_[i].goal = {{}, lower.low, upper.high, lower.shortage, upper.excess, lower.shape};
    rows_[i].alone.reset();
    rows_[i - 1].is_taken = true;
  }
}

std::optional<int64_t> RowPool::CountedValue(const PooledRow& row) const {
  const int64_t arity = std::ssize(row.scope);
  const Row& goal = row.goal;
  if (row.is_taken || goal.shape != Row::Shape::kLinear || arity != std::ssize(row.terms) ||
      arity < 2 || goal.high < 0 || goal.low > std::min(goal.high, 2 * arity)) {
    return std::nullopt;
  }
  const int64_t value = graph_.NumbersOf(row.terms[0].x)[row.terms[0].value];
  const auto counts_it = [&](const Indicator& term) {
    return term.coefficient == 1 && graph_.NumbersOf(term.x)[term.value] == value;
  };
  return std::ranges::all_of(row.terms, counts_it) ? std::optional(value) : std::nullopt;
}

// A count may join a wider scope, whose other variables lack its value.
void RowPool::MakeCardinalities() {
  constexpr int kMostGroupsTried = 32;
  std::vector<int> counts;
  for (int r = 0; r < std::ssize(rows_); ++r) {
    sink_.Poll(kWorkPerIndicator * std::ssize(rows_[r].scope));
    if (CountedValue(rows_[r])) counts.push_back(r);
  }
  std::ranges::stable_sort(counts, std::greater(), [&](int r) { return rows_[r].scope.size(); });
  std::vector<std::vector<int>> groups;
  std::unordered_map<VarId, std::vector<int>> groups_of;
  for (const int r : counts) {
    const std::vector<VarId>& own = rows_[r].scope;
    const int64_t value = *CountedValue(rows_[r]);
    const auto takes_it = [&](int g) {
      const std::vector<VarId>& scope = rows_[groups[g][0]].scope;
      sink_.Poll(kWorkPerIndicator * std::ssize(scope));
      return std::ranges::includes(scope, own) && std::ranges::all_of(scope, [&](VarId x) {
               return std::ranges::binary_search(own, x) ||
                      !IndexOfNumber(graph_.NumbersOf(x), value);
             });
    };
    const std::vector<int>& near = groups_of[own[0]];
    const auto end = near.begin() + std::min<int64_t>(std::ssize(near), kMostGroupsTried);
    if (const auto group = std::find_if(near.begin(), end, takes_it); group != end) {
      groups[*group].push_back(r);
      continue;
    }
    for (const VarId x : own) groups_of[x].push_back(static_cast<int>(groups.size()));
    groups.push_back({r});
  }
  for (const std::vector<int>& group : groups) {
    if (group.size() < 2) continue;
    build::Scope scope = build::ScopeOf(sink_.problem(), rows_[group[0]].scope);
    for (const VarId x : scope.variables) scope.numbers.push_back(graph_.NumbersOf(x));
    ListValues(scope, sink_);
    std::vector<build::Occurrences> occurrences;
    for (const int r : group) {
      const Row& goal = rows_[r].goal;
      const int low = static_cast<int>(std::max<int64_t>(goal.low, 0));
      const int high = static_cast<int>(std::min<int64_t>(goal.high, std::max(low, scope.arity())));
      occurrences.push_back({*CountedValue(rows_[r]), low, high, goal.shortage, goal.excess});
      rows_[r].is_taken = true;
    }
    sink_.Add(build::CardinalityDec(scope, occurrences));
  }
}

// A window follows the one that has its terms, less its last variable and with another first.
void RowPool::MakeWindows() {
  constexpr size_t kLeastWindows = 3;
  std::vector<std::vector<int>> runs;
  std::unordered_map<uint64_t, int> awaited;
  for (int r = 0; r < std::ssize(rows_); ++r) {
    const PooledRow& row = rows_[r];
    if (row.is_taken) continue;
    sink_.Poll(kWorkPerNode + kWorkPerIndicator * std::ssize(row.terms));
    const auto before = awaited.extract(HashWithout(row, row.scope.back()));
    const int run = before ? before.mapped() : static_cast<int>(runs.size());
    if (!before) runs.emplace_back();
    runs[run].push_back(r);
    if (row.scope.size() > 1) awaited[HashWithout(row, row.scope.front())] = run;
  }
  for (const std::vector<int>& run : runs) {
    // Pairs follow each other by chance too often, unless their variables do.
    const auto is_window = [&](int r) {
      return rows_[r].scope.size() > 2 || rows_[r].scope.back() == rows_[r].scope.front() + 1;
    };
    if (run.size() >= kLeastWindows && std::ranges::all_of(run, is_window)) {
      Emit(run);
    } else {
      for (const int& r : run) Emit({&r, 1});
    }
  }
}

void RowPool::Emit(std::span<const int> rows) {
  std::vector<VarId> variables;
  for (const int r : rows)
    variables.insert(variables.end(), rows_[r].scope.begin(), rows_[r].scope.end());
  std::ranges::sort(variables);
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  const build::Scope scope = build::ScopeOf(sink_.problem(), variables);

  PooledRow& first = rows_[rows[0]];
  const bool is_hard = std::max(first.goal.shortage, first.goal.excess) == kForbidden;
  const bool is_small = rows.size() == 1 && scope.arity() <= (is_hard ? 2 : 3) &&
                        NumTuples(scope.sizes) <= kSmallTable;
  if (rows.size() == 1 && first.alone && (is_hard || !is_small))
    return sink_.Add(*std::move(first.alone));
  std::vector<Row> built;
  for (const int r : rows) {
    sink_.Poll(kWorkPerIndicator * std::ssize(rows_[r].terms));
    Row& row = built.emplace_back(rows_[r].goal);
    for (const auto& [x, value, coefficient] : rows_[r].terms) {
      const auto position = std::ranges::lower_bound(variables, x) - variables.begin();
      row.terms.push_back({static_cast<int>(position), value, coefficient});
    }
  }
  build::Result function = build::FromRows(scope, std::move(built));
  if (!function.ok() || !is_small) return sink_.Add(std::move(function));
  sink_.Poll(NumTuples(scope.sizes) * (kWorkPerIndicator + std::ssize(first.terms)));
  sink_.AddShared(variables, Tabulate(*function, scope.sizes));
}

}  // namespace trailbound::internal::expr
