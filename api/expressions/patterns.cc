// Tables, sequences and bins. python/trailbound/_patterns.py builds the same expressions.
#include "trailbound/patterns.h"

#include <algorithm>
#include <utility>

#include "api/expressions/expr_data.h"

namespace trailbound::ex {
namespace {

using api::ArrayLeaf;
using api::Faulty;
using api::Headed;
using api::Op;

Expr RowsLeaf(const std::vector<std::vector<Value>>& rows, int64_t width) {
  std::vector<Value> numbers;
  for (const std::vector<Value>& row : rows) {
    if (std::ssize(row) != width) return Faulty("a row must have one value for each item");
    numbers.insert(numbers.end(), row.begin(), row.end());
  }
  return ArrayLeaf({std::ssize(rows), width}, std::move(numbers));
}

Expr ListLeaf(std::vector<Value> numbers) {
  const int64_t size = std::ssize(numbers);
  return ArrayLeaf({size}, std::move(numbers));
}

}  // namespace

Expr Allowed(const std::vector<Expr>& items, const std::vector<std::vector<Value>>& rows) {
  return Headed(Op::kIsRow, {RowsLeaf(rows, std::ssize(items))}, items);
}

Expr Priced(const std::vector<Expr>& items, const std::vector<SparseTable::Entry>& prices,
            const std::optional<Cost>& otherwise) {
  std::vector<std::vector<Value>> rows;
  std::vector<Cost> costs;
  // Backwards, since of two entries for one row the later counts.
  for (auto price = prices.rbegin(); price != prices.rend(); ++price) {
    rows.push_back(price->values);
    costs.push_back(price->cost);
  }
  if (otherwise) costs.push_back(*otherwise);
  return Matrix(costs)(Headed(Op::kWhichRow, {RowsLeaf(rows, std::ssize(items))}, items));
}

Expr Accepts(const Automaton& automaton, const std::vector<Expr>& items) {
  std::vector<std::vector<Value>> moves;
  moves.reserve(automaton.moves.size());
  for (const auto& [from, value, to] : automaton.moves) moves.push_back({from, value, to});
  const Expr finals = ListLeaf({automaton.finals.begin(), automaton.finals.end()});
  return Headed(Op::kAccepts, {RowsLeaf(moves, 3), finals, automaton.start}, items);
}

// Each unit by which a run is wrong is one stretch that must not occur.
Expr Runs(const std::vector<Expr>& conditions, const RunLimits& limits) {
  const auto [least, most, before] = limits;
  if (before < 0 || most < 0 || least > std::max<int64_t>(most, 1)) {
    return Faulty("a run's limits must be in order, and no length may be negative");
  }
  const auto stretch = [&](int64_t first, int64_t end) {
    return std::vector(conditions.begin() + std::max<int64_t>(first, 0), conditions.begin() + end);
  };
  std::vector<Expr> rules;
  for (int64_t place = 0; place < std::ssize(conditions); ++place) {
    if (most - before <= place) rules.push_back(!All(stretch(place - most, place + 1)));
    // The runs that stop here, by their first place.
    for (int64_t first = std::max<int64_t>(place - least + 1, 0); first <= place; ++first) {
      const int64_t length = place - first + (first == 0 ? std::min(before, least) : 0);
      if (length == 0 || length >= least) continue;
      std::vector<Expr> run = stretch(first, place);
      run.push_back(!conditions[place]);
      if (first > 0) run.push_back(!conditions[first - 1]);
      rules.insert(rules.end(), least - length, !All(std::move(run)));
    }
  }
  return All(std::move(rules));
}

// One direction would do. The rest lets a change to either side propagate.
Expr Inverse(const std::vector<Expr>& f, const std::vector<Expr>& g) {
  if (f.size() != g.size()) return Faulty("a list and its inverse must be of one length");
  std::vector<Expr> rules = {AllDifferent(f), AllDifferent(g)};
  for (int i = 0; i < std::ssize(f); ++i) {
    rules.insert(rules.end(), {At(g, f[i]) == i, At(f, g[i]) == i});
  }
  return All(std::move(rules));
}

Expr AllDifferentRows(const std::vector<std::vector<Expr>>& rows) {
  if (rows.empty()) return 1;
  std::vector<Expr> items;
  for (const std::vector<Expr>& row : rows) {
    if (row.empty() || row.size() != rows[0].size()) {
      return Faulty("the rows must be of one length, and not empty");
    }
    items.insert(items.end(), row.begin(), row.end());
  }
  return Headed(Op::kDistinctRows, {rows[0].size()}, items) >= rows.size();
}

Expr AllDifferentExcept(const std::vector<Expr>& items, std::vector<Value> free) {
  return Headed(Op::kAllDifferentExcept, {ListLeaf(std::move(free))}, items);
}

std::vector<Expr> Loads(const std::vector<Expr>& choices, const std::vector<Expr>& sizes,
                        int groups) {
  std::vector<Expr> loads(std::max(groups, 0), Faulty("each item must have one size"));
  for (int group = 0; group < groups && choices.size() == sizes.size(); ++group) {
    std::vector<Expr> terms;
    terms.reserve(choices.size());
    for (size_t i = 0; i < choices.size(); ++i) terms.push_back((choices[i] == group) * sizes[i]);
    loads[group] = Sum(std::move(terms));
  }
  return loads;
}

Expr BinPacking(const std::vector<Expr>& choices, const std::vector<Expr>& sizes,
                const std::vector<Expr>& capacities) {
  const int bins = static_cast<int>(capacities.size());
  std::vector<Expr> rules = Loads(choices, sizes, bins);
  for (int bin = 0; bin < bins; ++bin) rules[bin] = rules[bin] <= capacities[bin];
  for (const Expr& choice : choices) rules.push_back(Between(choice, 0, bins - 1));
  return All(std::move(rules));
}

}  // namespace trailbound::ex
