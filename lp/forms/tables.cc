// Tables: Koster's marginal encoding, and smaller forms that give the same bound.
#include <algorithm>
#include <utility>

#include "lp/forms/site.h"

namespace trailbound::internal {
namespace {

// A sparse table is spelt out up to this many tuples, where that gives a better bound.
constexpr int64_t kMaxSpeltOut = 20'000;

// How to write a table. Tuples that cost `base` get no column.
struct TableShape {
  enum Kind {
    kMarginals,   // A column for each allowed tuple. `base` is top.
    kExceptions,  // Rewards for the tuples below `base`, and penalties for those above.
    kMatching,    // The same, in a binary table where no value is in two exceptions.
  };
  Kind kind = kMarginals;
  Cost base = 0;
  int64_t columns = 0;
};

// Calls visit(tuple, cost), costs being at most `top`, on each tuple that does not cost `base`.
template <typename Visit>
void ForEachException(const Table& table, Cost top, Cost base, Visit visit) {
  const auto filter = [&](Tuple tuple, Cost cost) {
    if (std::min(cost, top) != base) visit(tuple, std::min(cost, top));
  };
  if (table.is_dense() || std::min(table.default_cost(), top) == base) {
    table.ForEachListed(filter);
  } else {
    Table::Dense(table.sizes(), table.DenseCosts())->ForEachListed(filter);
  }
}

bool IsMatching(const Table& table, Cost top, Cost base) {
  std::vector<uint8_t> seen(table.sizes()[0] + table.sizes()[1]);
  bool repeats = false;
  ForEachException(table, top, base, [&](Tuple tuple, Cost) {
    repeats |= std::exchange(seen[tuple[0]], 1) != 0;
    repeats |= std::exchange(seen[table.sizes()[0] + tuple[1]], 1) != 0;
  });
  return !repeats;
}

TableShape ShapeOf(const Table& table, Cost top) {
  const int64_t tuples = NumTuples(table.sizes());
  const int64_t unlisted = tuples - table.num_listed();
  const Cost fallback = std::min(table.default_cost(), top);
  Cost least = unlisted > 0 ? fallback : top;
  Cost most = unlisted > 0 ? fallback : 0;
  for (const Cost cost : table.costs()) {
    least = std::min(least, cost);
    most = std::max(most, std::min(cost, top));
  }
  const auto others = [&](Cost base) {
    int64_t count = base == fallback ? 0 : unlisted;
    for (const Cost cost : table.costs()) count += std::min(cost, top) != base ? 1 : 0;
    return count;
  };
  for (const Cost base : {least, most}) {
    if (base == top) continue;
    const int64_t count = others(base);
    if (table.arity() == 2 && count <= table.sizes()[0] && IsMatching(table, top, base)) {
      return {TableShape::kMatching, base, count};
    }
    if (base == least ? count <= 1 : count <= tuples / 2) {
      return {TableShape::kExceptions, base, count};
    }
  }
  if (unlisted > kMaxSpeltOut && fallback < top) {
    return {TableShape::kExceptions, fallback, others(fallback)};
  }
  return {TableShape::kMarginals, top, others(top)};
}

// The tuple's column is at least 1 when all its indicators are.
void AddTuplePenalty(const FormSite& site, Tuple tuple, Cost cost, Cost base) {
  std::vector<LpTerm> terms;
  terms.reserve(site.arity() + 1);
  for (int i = 0; i < site.arity(); ++i) terms.push_back({site.Indicator(i, tuple[i]), 1});
  if (cost < site.top) terms.push_back({site.program.AddColumn(cost - base, 1), -1});
  site.program.AddRow(std::move(terms), {.high = site.arity() - 1});
}

// The first value earns the reward, and gives it back if the second is not chosen.
void AddPairReward(const FormSite& site, Tuple pair, Cost reward) {
  const int first = site.Indicator(0, pair[0]);
  const int alone = site.program.AddColumn(reward, 1);
  site.program.costs[first] -= reward;
  site.program.AddRow({{first, 1}, {site.Indicator(1, pair[1]), -1}, {alone, -1}}, {.high = 0});
}

}  // namespace

int64_t CountTableTerms(const Table& table, Cost top) {
  if (table.arity() < 2) return 0;
  int64_t values = 0;
  for (const int size : table.sizes()) values += size;
  return values + ShapeOf(table, top).columns * table.arity();
}

void AddForm(const FormSite& site, const Table& table) {
  LinearProgram& program = site.program;
  if (table.arity() == 0) return site.AddConstant(table.At({}));
  if (table.arity() == 1) {
    for (ValueIndex a = 0; a < site.size(0); ++a) {
      site.AddCost(site.Indicator(0, a), table.At({&a, 1}));
    }
    return;
  }
  const TableShape shape = ShapeOf(table, site.top);
  const bool is_complete = shape.kind == TableShape::kMarginals;
  const Cost paid = is_complete ? 0 : shape.base;
  program.constant += paid;

  std::vector<std::vector<std::vector<LpTerm>>> marginals(site.arity());
  for (int i = 0; i < site.arity(); ++i) marginals[i].resize(site.size(i));
  ForEachException(table, site.top, shape.base, [&](Tuple tuple, Cost cost) {
    if (cost > shape.base) return AddTuplePenalty(site, tuple, cost, shape.base);
    if (shape.kind == TableShape::kMatching) return AddPairReward(site, tuple, shape.base - cost);
    const int column = program.AddColumn(cost - paid, 1);
    for (int i = 0; i < site.arity(); ++i) {
      std::vector<LpTerm>& terms = marginals[i][tuple[i]];
      if (terms.empty()) terms.push_back({site.Indicator(i, tuple[i]), -1});
      terms.push_back({column, 1});
    }
  });
  for (int i = 0; i < site.arity(); ++i) {
    for (ValueIndex a = 0; a < site.size(i); ++a) {
      std::vector<LpTerm>& terms = marginals[i][a];
      if (!is_complete) {
        if (!terms.empty()) program.AddRow(std::move(terms), {.high = 0});
      } else if (terms.empty()) {
        program.uppers[site.Indicator(i, a)] = 0;
      } else {
        program.AddRow(std::move(terms), {0, 0}).splits = site.Indicator(i, a);
      }
    }
  }
}

}  // namespace trailbound::internal
