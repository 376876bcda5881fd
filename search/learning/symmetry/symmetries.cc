#include "search/learning/symmetry/symmetries.h"

#include <algorithm>
#include <map>
#include <optional>

#include "propagators/learning/integer/linear.h"
#include "search/learning/symmetry/problem_graph.h"
#include "search/learning/symmetry/swaps.h"

namespace trailbound::internal::learning {
namespace {

// Reads a graph's swaps as what they do to the variables.
class SwapReader {
 public:
  SwapReader(const Problem& problem, const ProblemGraph& drawn)
      : num_variables_(problem.num_variables()),
        first_values_(drawn.first_values),
        owners_(drawn.graph.colours.size(), ProblemGraph::kNone),
        degrees_(num_variables_) {
    for (VarId x = 0; x < num_variables_; ++x) {
      owners_[x] = x;
      if (first_values_[x] != ProblemGraph::kNone)
        std::fill_n(owners_.begin() + first_values_[x], problem.variables[x].size, x);
    }
    for (const LabelledGraph::Edge& edge : drawn.graph.edges) {
      if (owners_[edge.from] == ProblemGraph::kNone && owners_[edge.to] != ProblemGraph::kNone)
        ++degrees_[owners_[edge.to]];
    }
  }

  Symmetry Read(const Swap& swap) const {
    std::map<Rank, Exchange> exchanges;
    for (auto [v, w] : swap) {
      if (owners_[v] == ProblemGraph::kNone) continue;
      if (RankOf(owners_[w]) < RankOf(owners_[v])) std::swap(v, w);
      const VarId x = owners_[v];
      const VarId y = owners_[w];
      Exchange& exchange = exchanges.try_emplace(RankOf(x), Exchange{x, y}).first->second;
      const ValueIndex a = v - first_values_[x];
      const ValueIndex b = w - first_values_[y];
      if (v < num_variables_ || a == b) continue;
      exchange.values.emplace_back(a, b);
      if (x == y) exchange.values.emplace_back(b, a);
    }
    Symmetry symmetry;
    for (auto& [rank, exchange] : exchanges) symmetry.push_back(std::move(exchange));
    return symmetry;
  }

 private:
  using Rank = std::pair<int, VarId>;

  // The variables that are read most come first, since an order is worth most there.
  Rank RankOf(VarId x) const { return {-degrees_[x], x}; }

  int num_variables_;
  const std::vector<int>& first_values_;
  std::vector<VarId> owners_;  // By vertex of a variable or a value.
  std::vector<int> degrees_;
};

// While `tied`, x takes the lesser of two values that change places. It stays tied at any other.
void OrderValues(const Exchange& exchange, Literal tied, Literal still_tied, Encoding& encoding) {
  std::vector<Literal> clause = {~tied, still_tied};
  for (const auto& [a, b] : exchange.values) {
    const Literal takes = clause.emplace_back(encoding.variables.Equals(exchange.x, a));
    encoding.solver.AddClause({~takes, a > b ? ~tied : ~still_tied});
  }
  encoding.solver.AddClause(clause);
}

// While `tied`, x is 1 only if its image is. It stays tied if they are equal.
void OrderBooleans(const Exchange& exchange, Literal tied, Literal still_tied, Encoding& encoding) {
  Solver& solver = encoding.solver;
  const Literal own = encoding.variables.Equals(exchange.x, 1);
  const Literal image = encoding.variables.Equals(exchange.y, exchange.ForY(1));
  solver.AddClause({~tied, ~own, image});
  solver.AddClause({~tied, ~own, still_tied});
  solver.AddClause({~tied, image, still_tied});
  solver.AddClause({~still_tied, own, ~image});
}

// While `tied`, x is at most its image. It stays tied if they are equal.
void OrderVariables(const Exchange& exchange, Literal tied, Literal still_tied,
                    Encoding& encoding) {
  Solver& solver = encoding.solver;
  LinearSum excess = LinearSum().Add(encoding.variables.Index(exchange.x), 1);
  if (exchange.values.empty()) {
    excess.Add(encoding.variables.Index(exchange.y), -1);
  } else {
    std::vector<int64_t> images(encoding.problem.variables[exchange.y].size);
    for (ValueIndex b = 0; b < std::ssize(images); ++b) images[b] = exchange.ForX(b);
    excess.Add(encoding.variables.Mapped(exchange.y, images), -1);
  }
  const Literal is_less = solver.NewBoolean();
  solver.AddClause({~tied, still_tied, is_less});
  solver.AddClause({~is_less, tied});
  AddAtMost(solver, excess, 0, tied);
  AddAtMost(solver, excess, -1, is_less);
  AddAtLeast(solver, excess, 0, still_tied);
}

}  // namespace

ValueIndex Exchange::ForX(ValueIndex b) const {
  const auto pair = std::ranges::find(values, b, &std::pair<ValueIndex, ValueIndex>::second);
  return pair == values.end() ? b : pair->first;
}

ValueIndex Exchange::ForY(ValueIndex a) const {
  const auto pair = std::ranges::find(values, a, &std::pair<ValueIndex, ValueIndex>::first);
  return pair == values.end() ? a : pair->second;
}

std::vector<Symmetry> FindSymmetries(const Problem& problem, Meter& meter) {
  const std::optional<ProblemGraph> drawn = DrawProblem(problem, meter);
  if (!drawn.has_value()) return {};
  const SwapReader reader(problem, *drawn);
  std::vector<Symmetry> symmetries;
  for (const Swap& swap : FindSwaps(drawn->graph, meter)) {
    if (Symmetry symmetry = reader.Read(swap); !symmetry.empty())
      symmetries.push_back(std::move(symmetry));
  }
  return symmetries;
}

// Once x equals its image, so does y, which therefore needs no comparison of its own.
void BreakSymmetry(const Symmetry& symmetry, Encoding& encoding) {
  constexpr size_t kMostCompared = 200;  // A tie seldom lasts longer.
  Solver& solver = encoding.solver;
  Literal tied = kTrue;
  for (const Exchange& exchange :
       std::span(symmetry).first(std::min(symmetry.size(), kMostCompared))) {
    if (solver.bounds().IsFalse(tied) || solver.interrupted()) return;
    const Literal still_tied = solver.NewBoolean();
    solver.AddClause({~still_tied, tied});
    const auto order = exchange.x == exchange.y                           ? OrderValues
                       : encoding.problem.variables[exchange.x].size == 2 ? OrderBooleans
                                                                          : OrderVariables;
    order(exchange, tied, still_tied, encoding);
    tied = still_tied;
  }
}

bool BreaksByClauses(const Symmetry& symmetry, const Problem& problem) {
  return std::ranges::all_of(symmetry, [&](const Exchange& exchange) {
    return exchange.x == exchange.y || problem.variables[exchange.x].size == 2;
  });
}

// A bubble sort, in effect.
void Reorder(std::span<const Symmetry> symmetries, Assignment& assignment, Meter& meter) {
  constexpr int kMostPasses = 100;
  constexpr int kWorkPerExchange = 10;
  const auto differs = [&](const Exchange& exchange) {
    meter.Charge(kWorkPerExchange);
    return assignment[exchange.x] != exchange.ForX(assignment[exchange.y]);
  };
  bool has_moved = true;
  for (int pass = 0; pass < kMostPasses && std::exchange(has_moved, false); ++pass) {
    for (const Symmetry& symmetry : symmetries) {
      const auto first = std::ranges::find_if(symmetry, differs);
      if (first == symmetry.end() || assignment[first->x] < first->ForX(assignment[first->y]))
        continue;
      has_moved = true;
      meter.Charge(kWorkPerExchange * std::ssize(symmetry));
      for (const Exchange& exchange : symmetry) {
        const ValueIndex a = assignment[exchange.x];
        assignment[exchange.x] = exchange.ForX(assignment[exchange.y]);
        assignment[exchange.y] = exchange.ForY(a);
      }
    }
  }
}

}  // namespace trailbound::internal::learning
