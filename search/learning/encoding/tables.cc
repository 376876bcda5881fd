// Tables as clauses.
#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "propagators/learning/integer/linear.h"
#include "search/learning/encoding/forms.h"

namespace trailbound::internal::learning {
namespace {

// For each cost in a table, a literal that holds if the function is charged that much or more.
class CostLevels {
 public:
  CostLevels(Encoding& encoding, std::vector<Cost> costs) : costs_(std::move(costs)) {
    constexpr size_t kMaxBooleanLevels = 16;
    Objective& objective = encoding.objective;
    std::erase_if(costs_, [&](Cost cost) { return cost >= objective.top(); });
    std::ranges::sort(costs_);
    costs_.erase(std::unique(costs_.begin(), costs_.end()), costs_.end());
    objective.AddConstant(costs_.empty() ? kForbidden : costs_[0]);
    if (costs_.size() > kMaxBooleanLevels) {
      const View amount = objective.NewAmount(costs_.back() - costs_[0], 1);
      objective.Add(Shifted{amount}, 1);
      for (const Cost cost : costs_) literals_.push_back(AtLeast(amount, cost - costs_[0]));
      return;
    }
    for (size_t k = 0; k < costs_.size(); ++k) {
      literals_.push_back(k == 0 ? kTrue
                                 : objective.NewRelaxationLiteral(costs_[k] - costs_[k - 1]));
      if (k > 1) encoding.solver.AddClause({~literals_[k], literals_[k - 1]});
    }
  }

  Literal Charged(Cost cost) const {
    const size_t level = std::ranges::lower_bound(costs_, cost) - costs_.begin();
    return level < costs_.size() ? literals_[level] : kFalse;
  }

 private:
  std::vector<Cost> costs_;
  std::vector<Literal> literals_;
};

// On the index, if the costs are a few straight pieces. Returns false if they are not.
bool EncodePieces(Encoding& encoding, VarId x, const std::vector<Cost>& costs) {
  constexpr int64_t kValuesPerPiece = 8;
  const Cost top = encoding.objective.top();
  const int64_t size = std::ssize(costs);
  std::vector<std::pair<int64_t, int64_t>> pieces;  // First and last values.
  std::vector<std::pair<int64_t, int64_t>> gaps;
  for (int64_t first = 0, last = 0; first < size; first = ++last) {
    const auto continues = [&](int64_t a) {
      if ((costs[a] >= top) != (costs[first] >= top)) return false;
      return costs[a] >= top || costs[a] - costs[a - 1] == costs[first + 1] - costs[first];
    };
    while (last + 1 < size && continues(last + 1)) ++last;
    (costs[first] >= top ? gaps : pieces).emplace_back(first, last);
  }
  const bool straight = pieces.size() == 1 && encoding.variables.HasIndex(x);
  const auto is_level = [&](std::pair<int64_t, int64_t> piece) {
    return costs[piece.first] == costs[pieces[0].first] &&
           costs[piece.second] == costs[piece.first];
  };
  const bool only_gaps = encoding.variables.HasIndex(x) && !encoding.variables.HasValues(x) &&
                         std::ranges::all_of(pieces, is_level);
  if (!straight && !only_gaps && std::ssize(pieces) * kValuesPerPiece > size) return false;

  Solver& solver = encoding.solver;
  const View index = encoding.variables.Index(x);
  for (const auto& [first, last] : gaps)
    solver.AddClause({~AtLeast(index, first), ~AtMost(index, last)});
  if (solver.refuted() || pieces.empty()) return true;
  const auto line = [&](int64_t first, int64_t last) {
    return LinearSum{.constant = costs[first]}.Add(
        Shifted{index, -first}, last > first ? costs[first + 1] - costs[first] : 0);
  };
  if (pieces.size() == 1 || only_gaps) {
    encoding.objective.AddPenalty(line(pieces[0].first, pieces[0].second), {.excess = 1});
    return true;
  }
  const Cost most = Ceilings{top}.Largest(costs);
  const Shifted cost = {encoding.objective.NewAmount(most, 1)};
  encoding.objective.Add(cost, 1);
  for (const auto& [first, last] : pieces) {
    // A line that is nowhere above the costs needs no condition.
    LinearSum sum = line(first, last);
    const auto is_below = [&](int64_t a) {
      return sum.constant + Wide{sum.terms[0].coefficient} * a <= costs[a];
    };
    const bool supports = std::ranges::all_of(
        pieces, [&](auto piece) { return is_below(piece.first) && is_below(piece.second); });
    if (Magnitude(sum.terms[0].coefficient) * size > kMaxBound) {
      for (int64_t a = first; a <= last; ++a) {
        solver.AddClause({~AtLeast(index, a), ~AtMost(index, a), AtLeast(cost, costs[a])});
      }
      continue;
    }
    const Literal within = supports ? kTrue : solver.NewBoolean();
    solver.AddClause({~AtLeast(index, first), ~AtMost(index, last), within});
    AddAtMost(solver, sum.Add(cost, -1), 0, within);
    if (supports) continue;
    solver.AddClause({~within, AtLeast(index, first)});
    solver.AddClause({~within, AtMost(index, last)});
  }
  return true;
}

// A Boolean for each step from one cost to the next, so the cheapest value left is always charged.
void EncodeUnary(Encoding& encoding, VarId x, std::vector<Cost> costs) {
  Objective& objective = encoding.objective;
  if (costs.size() <= 2) {
    for (size_t a = 0; a < costs.size(); ++a)
      objective.Add(encoding.variables.Values(x)[a], costs[a]);
    return;
  }
  if (EncodePieces(encoding, x, costs)) return;
  for (Cost& cost : costs) cost = std::min(cost, objective.top());
  const std::vector<std::vector<ValueIndex>> groups = GroupValues(costs);
  objective.AddConstant(costs[groups[0][0]]);
  std::vector<Literal> at_least = {kTrue};
  for (size_t k = 1; k < groups.size(); ++k) {
    const Cost cost = costs[groups[k][0]];
    at_least.push_back(objective.NewRelaxationLiteral(
        cost == objective.top() ? cost : cost - costs[groups[k - 1][0]]));
  }
  at_least.push_back(kFalse);
  encoding.variables.AddLadder(x, groups, at_least);
}

// On Booleans, where just one tuple has a cost. Returns false if that is not so.
bool EncodeClause(Encoding& encoding, std::span<const VarId> scope,
                  const std::vector<Cost>& costs) {
  if (std::ranges::count(costs, 0) + 1 != std::ssize(costs)) return false;
  const auto tuple = std::ranges::max_element(costs) - costs.begin();
  std::vector<Literal> clause(scope.size() + 1,
                              encoding.objective.NewRelaxationLiteral(costs[tuple]));
  for (size_t i = 0; i < scope.size(); ++i)
    clause[i] = ~encoding.variables.Values(scope[i])[tuple >> (scope.size() - 1 - i) & 1];
  encoding.solver.AddClause(clause);
  return true;
}

// Each costly tuple grows into the largest cube that costs no less, and that is a clause.
void EncodeCubes(Encoding& encoding, std::span<const VarId> scope, const std::vector<Cost>& costs) {
  const CostLevels levels(encoding, costs);
  const int arity = static_cast<int>(scope.size());
  std::vector<Cost> covered(costs.size(), std::ranges::min(costs));
  std::vector<Literal> clause;
  for (size_t tuple = 0; tuple < costs.size(); ++tuple) {
    const Cost cost = std::min(costs[tuple], encoding.objective.top());
    if (cost <= covered[tuple]) continue;
    clause.assign(1, levels.Charged(cost));
    size_t free = 0;
    const auto all_in_cube = [&](size_t corner, auto holds) {
      for (size_t flips = free;; flips = (flips - 1) & free) {
        if (!holds(corner ^ flips)) return false;
        if (flips == 0) return true;
      }
    };
    for (int i = 0; i < arity; ++i) {
      const size_t bit = size_t{1} << (arity - 1 - i);
      if (all_in_cube(tuple ^ bit, [&](size_t other) { return costs[other] >= cost; })) {
        free |= bit;
      } else {
        clause.push_back(~encoding.variables.Values(scope[i])[(tuple & bit) != 0 ? 1 : 0]);
      }
    }
    all_in_cube(tuple, [&](size_t other) {
      return (covered[other] = std::max(covered[other], cost)) >= 0;
    });
    encoding.solver.AddClause(clause);
  }
}

// A value with many forbidden partners names its allowed ones instead.
void EncodeBinary(Encoding& encoding, std::span<const VarId> scope,
                  const std::vector<Cost>& costs) {
  const CostLevels levels(encoding, costs);
  const Cost top = encoding.objective.top();
  const std::vector<Literal>& rows = encoding.variables.Values(scope[0]);
  const std::vector<Literal>& columns = encoding.variables.Values(scope[1]);
  const auto supports = [&](std::span<const Literal> own, size_t own_step,
                            std::span<const Literal> others, size_t other_step) {
    std::vector<bool> supported(own.size());
    std::vector<Literal> clause;
    for (size_t a = 0; a < own.size(); ++a) {
      clause.assign(1, ~own[a]);
      for (size_t b = 0; b < others.size(); ++b) {
        if (costs[a * own_step + b * other_step] < top) clause.push_back(others[b]);
      }
      const size_t allowed = clause.size() - 1;
      const size_t forbidden = others.size() - allowed;
      supported[a] = forbidden > 1 && 8 * forbidden >= allowed;
      if (supported[a]) encoding.solver.AddClause(clause);
    }
    return supported;
  };
  const std::vector<bool> row_supported = supports(rows, columns.size(), columns, 1);
  const std::vector<bool> column_supported = supports(columns, 1, rows, columns.size());
  for (size_t a = 0; a < rows.size(); ++a) {
    for (size_t b = 0; b < columns.size(); ++b) {
      const Cost cost = costs[a * columns.size() + b];
      if (cost >= top && row_supported[a] && column_supported[b]) continue;
      const Literal charged = levels.Charged(cost);
      if (charged != kTrue) encoding.solver.AddClause({~rows[a], ~columns[b], charged});
    }
  }
}

// A position at which no two tuples that cost less than `top` have the same value, or -1.
int KeyOf(const Table& table, Cost top) {
  for (int i = 0; i < table.arity(); ++i) {
    std::vector<bool> is_seen(table.sizes()[i]);
    bool is_key = true;
    table.ForEachListed([&](Tuple tuple, Cost cost) {
      if (cost >= top) return;
      is_key = is_key && !is_seen[tuple[i]];
      is_seen[tuple[i]] = true;
    });
    if (is_key) return i;
  }
  return -1;
}

// A tuple that costs more than the usual cost is a clause. One that is cheaper has a Boolean, and
// the usual cost is charged unless one of those holds. If it is forbidden, a value that is in one
// tuple can be that Boolean, and the LP is told that a value's tuples add up to it.
void EncodeTuples(Encoding& encoding, std::span<const VarId> scope, const Table& table) {
  Solver& solver = encoding.solver;
  const Cost top = encoding.objective.top();
  std::vector<Cost> costs = table.costs();
  Cost usual = std::min(table.default_cost(), top);
  if (table.is_dense()) {
    std::map<Cost, int64_t> counts;
    for (const Cost cost : costs) ++counts[std::min(cost, top)];
    usual =
        std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
  }
  costs.push_back(usual);
  const CostLevels levels(encoding, std::move(costs));
  const Literal pays_usual = levels.Charged(usual);
  std::vector<std::map<ValueIndex, std::vector<Literal>>> supports(
      pays_usual != kTrue ? scope.size() : 0);
  const int key = usual == top ? KeyOf(table, top) : -1;
  std::vector<Literal> clause;
  table.ForEachListed([&](Tuple tuple, Cost cost) {
    if (std::min(cost, top) == usual || solver.interrupted()) return;
    clause.assign(1, levels.Charged(cost));
    for (size_t i = 0; i < scope.size(); ++i)
      clause.push_back(~encoding.variables.Values(scope[i])[tuple[i]]);
    if (cost > usual) return solver.AddClause(clause);
    const Literal chosen = key >= 0 ? ~clause[key + 1] : solver.NewBoolean();
    solver.AddClause({~chosen, clause[0]});
    for (size_t i = 0; i < scope.size(); ++i) {
      solver.AddClause({~chosen, ~clause[i + 1]});
      supports[i][tuple[i]].push_back(chosen);
    }
  });
  for (size_t i = 0; i < supports.size(); ++i) {
    const std::vector<Literal>& values = encoding.variables.Values(scope[i]);
    for (ValueIndex a = 0; a < std::ssize(values); ++a) {
      clause = std::move(supports[i][a]);
      if (usual == top && i != key) {
        LinearSum& sum = encoding.variables.equations().emplace_back().Add(values[a], -1);
        for (const Literal chosen : clause) sum.Add(chosen, 1);
      }
      clause.insert(clause.end(), {~values[a], pays_usual});
      solver.AddClause(clause);
    }
  }
}

}  // namespace

void EncodeTable(Encoding& encoding, std::span<const VarId> scope, const Table& table) {
  constexpr int64_t kMaxDense = 1 << 16;
  const std::vector<int>& sizes = table.sizes();
  encoding.solver.meter().Charge(200 + 20 * table.num_listed());
  if (scope.empty()) return encoding.objective.AddConstant(table.At({}));
  if (scope.size() == 1) return EncodeUnary(encoding, scope[0], table.DenseCosts());
  if (table.is_dense() && std::ranges::count(sizes, 2) == std::ssize(sizes)) {
    if (!EncodeClause(encoding, scope, table.costs())) EncodeCubes(encoding, scope, table.costs());
    return;
  }
  if (scope.size() == 2 && (table.is_dense() || (table.default_cost() >= encoding.objective.top() &&
                                                 NumTuples(sizes) <= kMaxDense))) {
    return EncodeBinary(encoding, scope, table.DenseCosts());
  }
  EncodeTuples(encoding, scope, table);
}

}  // namespace trailbound::internal::learning
