#include "lp/strengthen.h"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "lp/cuts/cliques.h"
#include "lp/cuts/knapsack.h"

namespace trailbound::internal {
namespace {

constexpr int64_t kMergingWorkPerTerm = 2000;

// The whole row as a knapsack, if it is one.
std::optional<KnapsackRow> AsKnapsack(const LinearProgram& program, const LpRow& row,
                                      Meter& meter) {
  const bool has_low = row.range.low > -kOpenSide;
  if ((has_low && row.range.high < kOpenSide) || row.terms.empty() ||
      row.terms.back().column >= program.num_indicators()) {
    return std::nullopt;
  }
  return ReadKnapsack(program, row, has_low ? -1 : 1, meter);
}

// A variable that takes a value lighter than its heaviest by the surplus satisfies the row by
// itself. Making that value no lighter than this loses no point.
bool TightenWeights(const LinearProgram& program, KnapsackRow& knapsack) {
  std::vector<LpTerm>& items = knapsack.items;
  bool changed = false;
  for (auto first = items.begin(); first != items.end();) {
    const VarId x = program.VariableOf(first->column);
    const auto last = std::find_if(first, items.end(), [&](const LpTerm& item) {
      return program.VariableOf(item.column) != x;
    });
    const int64_t excess =
        std::ranges::max_element(first, last, {}, &LpTerm::coefficient)->coefficient -
        knapsack.surplus;
    if (excess > 0) {
      for (; first != last; ++first) {
        first->coefficient = std::max<int64_t>(first->coefficient - excess, 0);
      }
      knapsack.capacity -= excess;
      changed = true;
    }
    first = last;
  }
  std::erase_if(items, [](const LpTerm& item) { return item.coefficient == 0; });
  return changed;
}

// Whether any one item fits, and no two do.
bool IsAtMostOne(const KnapsackRow& knapsack) {
  return std::ranges::all_of(knapsack.items, [&](const LpTerm& item) {
    return item.coefficient <= knapsack.capacity && 2 * item.coefficient > knapsack.capacity;
  });
}

// `cliques` is by row, and empty where the row is none.
void MergeCliqueRows(std::vector<std::vector<int>> cliques, LinearProgram& program, Meter& meter) {
  std::vector<bool> is_clique;
  is_clique.reserve(cliques.size());
  for (const std::vector<int>& clique : cliques) is_clique.push_back(!clique.empty());
  if (std::ranges::count(is_clique, true) == 0) return;
  ValueConflicts(program, meter).Merge(cliques, kMergingWorkPerTerm * program.CountTerms());
  std::vector<LpRow> all = std::exchange(program.rows, {});
  for (size_t i = 0; i < all.size(); ++i) {
    if (!is_clique[i]) program.rows.push_back(std::move(all[i]));
    if (cliques[i].empty()) continue;
    LpRow& row = program.rows.emplace_back(LpRow{.range = {.high = 1}});
    for (const int member : cliques[i]) row.terms.push_back({member, 1});
  }
}

}  // namespace

void Strengthen(LinearProgram& program, Meter& meter) {
  std::vector<std::vector<int>> cliques(program.num_rows());
  for (int i = program.num_variables(); i < program.num_rows() && !meter.Stopped(); ++i) {
    std::optional<KnapsackRow> knapsack = AsKnapsack(program, program.rows[i], meter);
    if (!knapsack) continue;
    if (TightenWeights(program, *knapsack)) {
      program.rows[i] = {knapsack->items, {.high = knapsack->capacity}};
    }
    if (!IsAtMostOne(*knapsack)) continue;
    for (const LpTerm& item : knapsack->items) cliques[i].push_back(item.column);
  }
  MergeCliqueRows(std::move(cliques), program, meter);
}

}  // namespace trailbound::internal
