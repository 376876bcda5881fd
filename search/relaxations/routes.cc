// Each customer is left once and entered once, and the depots, taken as one, as often as they are
// many. A set S of customers that needs k routes has at most |S| - k arcs within it. Those cuts
// are found by growing a set from each customer along the LP's arcs.
//
// Where each arc costs the same as its reverse, the two are one column, and a node's two rows one.
//
// The LP has only the arcs that look useful. Its duals are then tried on all arcs, in integers,
// which gives both a bound that holds and the arcs to add.
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "lp/simplex/simplex.h"
#include "search/relaxations/fleet.h"
#include "search/relaxations/relaxation.h"
#include "search/relaxations/relaxations.h"

namespace trailbound::internal::expr {
namespace {

constexpr int kMostRouteNodes = 1500;

// The largest circuit that visits every node, and has costs on its successors.
const Routes* FindCostedRoutes(Structure& structure) {
  const Graph& graph = structure.graph();
  std::vector<bool> has_cost(structure.problem().num_variables());
  for (const auto& [node, weight] : structure.objective().terms) {
    if (graph[node].support.size() == 1) has_cost[graph.IdOf(graph[node].support[0])] = true;
  }
  for (const Function& function : structure.problem().functions) {
    if (function.arity() == 1) has_cost[function.scope[0]] = true;
  }
  const auto is_costed = [&](const ShiftedVariable& next) {
    return next.variable && has_cost[graph.IdOf(*next.variable)];
  };
  const auto is_wide = [&](const ShiftedVariable& next) {
    return next.variable && graph.NumbersOf(*next.variable).size > 2 * kMostRouteNodes;
  };
  const Routes* best = nullptr;
  for (const Routes& routes : structure.routes()) {
    if (routes.optional_nodes || routes.size() < 3 || routes.size() > kMostRouteNodes ||
        std::ranges::none_of(routes.successors, is_costed) ||
        std::ranges::any_of(routes.successors, is_wide)) {
      continue;
    }
    if (best == nullptr || routes.size() > best->size()) best = &routes;
  }
  return best;
}

// Its nodes are the customers, and then the one depot.
class RouteBound final : public StatedRelaxation {
 public:
  RouteBound(const Context& context, Structure& structure) : StatedRelaxation(context, structure) {
    const Routes& routes = *FindCostedRoutes(structure);
    fleet_ = FindFleet(structure, routes, tabulator_, meter_);
    depot_ = static_cast<int>(fleet_.customers.size());
    num_depots_ = routes.size() - depot_;
    ReadCosts(structure, routes);
    Symmetrize();
    PenalizeRuledOut();
    ChooseFirstArcs();
    std::vector<int> all(depot_);
    std::iota(all.begin(), all.end(), 0);
    cuts_.push_back({all, MostArcsWithin(all)});
  }

 private:
  static constexpr int kFirstColumn = 1;  // Of the arcs.

  struct Arc {
    int from = 0;
    int to = 0;
  };
  struct Cut {
    std::vector<int> nodes;  // Ascending.
    int64_t most = 0;
    int idle = 0;  // The rounds for which it has been slack.
  };

  int size() const { return depot_ + 1; }
  int DegreeOf(int node) const { return node == depot_ ? num_depots_ : 1; }
  int num_degree_rows() const { return is_symmetric_ ? size() : 2 * size(); }
  // A node's row of leaving has its own number.
  int EnteringRow(int node) const { return is_symmetric_ ? node : size() + node; }
  int SideOf(int row) const { return (is_symmetric_ ? 2 : 1) * DegreeOf(row % size()); }
  // A route of one customer takes its edge twice.
  int MostUsesOf(int from, int to) const {
    return from == to ? num_depots_ : is_symmetric_ && to == depot_ ? 2 : 1;
  }
  int64_t RoutesFor(int64_t demand) const {
    return std::max<int64_t>(1, (demand + fleet_.capacity - 1) / fleet_.capacity);
  }
  int64_t MostArcsWithin(const std::vector<int>& nodes) const {
    int64_t demand = 0;
    for (const int i : nodes) demand += fleet_.demands[i];
    return std::ssize(nodes) - RoutesFor(demand);
  }

  void ReadCosts(Structure& structure, const Routes& routes) {
    UnarySurplus unary(structure, tabulator_, meter_);
    std::vector<int> places(routes.size(), depot_);
    for (int i = 0; i < depot_; ++i) places[fleet_.customers[i]] = i;
    costs_.assign(size(), std::vector<Cost>(size(), kModest));
    for (int from = 0; from < routes.size(); ++from) {
      const auto [variable, offset] = routes.successors[from];
      const Numbering numbers = variable ? graph_.NumbersOf(*variable) : Numbering{1};
      const bool is_read = variable && !meter_.Stopped();
      const std::vector<Cost> own = is_read ? unary.Of(*variable) : std::vector<Cost>(numbers.size);
      for (ValueIndex a = 0; a < numbers.size; ++a) {
        const int64_t to = numbers[a] + offset;
        if (to < 0 || to >= routes.size() || to == from || own[a] == kModest) continue;
        Lower(costs_[places[from]][places[to]], own[a]);
      }
    }
    meter_.Charge(int64_t{20} * size() * size());
  }

  // A surplus is a length less the least in its row, which can hide that the lengths are symmetric.
  void Symmetrize() {
    std::vector<Cost> shifts(size());
    for (int i = 0; i < depot_; ++i) {
      if (std::max(costs_[depot_][i], costs_[i][depot_]) < kModest)
        shifts[i] = costs_[depot_][i] - costs_[i][depot_];
    }
    const auto shifted = [&](int i, int j) {
      return costs_[i][j] == kModest ? kModest : std::min(costs_[i][j] + shifts[i], kModest);
    };
    for (int i = 0; i < size(); ++i) {
      for (int j = 0; j < i; ++j) {
        if (shifted(i, j) != shifted(j, i)) return;
      }
    }
    is_symmetric_ = true;
    for (int i = 0; i < size(); ++i) {
      added_ += shifts[i];
      for (int j = 0; j < size(); ++j) costs_[i][j] = shifted(i, j);
    }
  }

  // An arc that is ruled out only gets a high cost, so that the LP always has a solution.
  void PenalizeRuledOut() {
    constexpr Cost kPenaltyFactor = 4;
    for (const std::vector<Cost>& row : costs_) {
      for (const Cost cost : row) penalty_ = std::max(penalty_, cost < kModest ? cost : 0);
    }
    penalty_ = std::min(kPenaltyFactor * (penalty_ + 1), kModest);
    for (std::vector<Cost>& row : costs_) {
      for (Cost& cost : row) Lower(cost, penalty_);
    }
  }

  void AddArc(int from, int to) {
    if (is_symmetric_ && from > to) std::swap(from, to);
    if (!is_column_[from][to]) arcs_.push_back({from, to});
    is_column_[from][to] = true;
  }

  void ChooseFirstArcs() {
    constexpr int kNearest = 6;
    is_column_.assign(size(), std::vector<bool>(size()));
    AddArc(depot_, depot_);
    std::vector<int> others(depot_);
    std::iota(others.begin(), others.end(), 0);
    for (int i = 0; i < depot_; ++i) {
      AddArc(depot_, i);
      AddArc(i, depot_);
      const auto end = others.begin() + std::min(kNearest, depot_);
      std::ranges::partial_sort(others, end, {}, [&](int j) { return std::pair(costs_[i][j], j); });
      for (auto j = others.begin(); j != end; ++j) {
        if (*j == i) continue;
        AddArc(i, *j);
        AddArc(*j, i);
      }
    }
    meter_.Charge(int64_t{5} * size() * size());
  }

  // The cuts follow the degree rows. The first column buys further routes, without which the arcs
  // at hand might allow nothing.
  void Load() {
    simplex_.reset();
    program_ = LinearProgram({});
    std::vector<std::vector<LpTerm>> degrees(num_degree_rows());
    std::vector<std::vector<int>> leaving(size());
    program_.AddColumn(2 * penalty_, size());
    for (const int row : {depot_, EnteringRow(depot_)}) degrees[row].push_back({0, -1});
    for (const auto [from, to] : arcs_) {
      const int column = program_.AddColumn(costs_[from][to], MostUsesOf(from, to));
      degrees[from].push_back({column, 1});
      degrees[EnteringRow(to)].push_back({column, 1});
      leaving[from].push_back(column);
    }
    for (int row = 0; row < num_degree_rows(); ++row)
      program_.AddRow(std::move(degrees[row]), {SideOf(row), SideOf(row)});
    for (const Cut& cut : cuts_) {
      std::vector<bool> is_inside(size());
      for (const int i : cut.nodes) is_inside[i] = true;
      std::vector<LpTerm> terms;
      for (const int i : cut.nodes) {
        for (const int column : leaving[i]) {
          if (is_inside[arcs_[column - kFirstColumn].to]) terms.push_back({column, 1});
        }
      }
      program_.AddRow(std::move(terms), {.high = cut.most});
    }
    meter_.Charge(40 * program_.CountTerms());
    simplex_ = MakeSimplex(program_, meter_);
  }

  bool Step() override {
    constexpr int64_t kWorkPerSolve = 20'000'000;
    constexpr int kMostSolves = 500;  // Of one program.
    if (simplex_ == nullptr) Load();
    const LpStatus status = simplex_->Solve({.work = kWorkPerSolve});
    if (status == LpStatus::kUnfinished) return ++num_solves_ < kMostSolves;
    if (status != LpStatus::kOptimal) return false;
    num_solves_ = 0;
    std::vector<double> values;
    std::vector<double> duals;
    Basis basis;
    simplex_->GetValues(values);
    simplex_->GetDuals(duals);
    simplex_->GetBasis(basis);
    const std::vector<Cut> found = Separate(values);
    const size_t num_arcs = arcs_.size();
    Price(duals);
    if ((found.empty() && arcs_.size() == num_arcs) || HasStalled()) return false;

    Basis next(basis.begin(), basis.begin() + program_.num_columns());
    next.resize(kFirstColumn + arcs_.size(), Standing::kAtLower);
    auto row = basis.begin() + program_.num_columns();
    next.insert(next.end(), row, row + num_degree_rows());
    row += num_degree_rows();
    constexpr int kMostIdleRounds = 2;
    for (Cut& cut : std::exchange(cuts_, {})) {
      const Standing standing = *row++;
      cut.idle = standing == Standing::kBasic ? cut.idle + 1 : 0;
      if (cut.idle > kMostIdleRounds) continue;
      cuts_.push_back(std::move(cut));
      next.push_back(standing);
    }
    cuts_.insert(cuts_.end(), found.begin(), found.end());
    next.resize(next.size() + found.size(), Standing::kBasic);
    Load();
    simplex_->SetBasis(next);
    return true;
  }

  bool HasStalled() {
    constexpr size_t kPatience = 12;
    constexpr double kNegligible = 5e-4;
    const double now = history_.emplace_back(simplex_->objective());
    return history_.size() > kPatience &&
           std::abs(now - history_[history_.size() - 1 - kPatience]) <= kNegligible * now;
  }

  // For any duals, of which the cuts' are not positive, a solution costs at least the rows' sides
  // at those prices, plus the reduced costs that are negative.
  void Price(const std::vector<double>& duals) {
    constexpr int64_t kScale = 1 << 10;
    constexpr size_t kArcsPerNode = 3;
    constexpr double kLargest = kModest;
    std::vector<int64_t> prices;
    prices.reserve(duals.size());
    for (const double dual : duals) {
      prices.push_back(
          std::isnan(dual) ? 0 : std::llround(std::clamp(dual * kScale, -kLargest, kLargest)));
    }
    Wide total = 0;
    for (int row = 0; row < num_degree_rows(); ++row) total += Wide{prices[row]} * SideOf(row);
    std::vector<std::vector<std::pair<const Cut*, int64_t>>> cuts_at(size());
    for (int c = 0; c < std::ssize(cuts_); ++c) {
      const int64_t price = prices[num_degree_rows() + c];
      if (price >= 0) continue;
      total += Wide{price} * cuts_[c].most;
      for (const int i : cuts_[c].nodes) cuts_at[i].emplace_back(&cuts_[c], price);
      meter_.Charge(std::ssize(cuts_[c].nodes) * std::ssize(cuts_[c].nodes));
    }
    std::vector<Wide> reduced(size());
    std::vector<std::pair<Wide, int>> lacking;
    for (int from = 0; from < size(); ++from) {
      for (int to = 0; to < size(); ++to)
        reduced[to] = kScale * costs_[from][to] - prices[from] - prices[EnteringRow(to)];
      for (const auto& [cut, price] : cuts_at[from]) {
        for (const int to : cut->nodes) reduced[to] -= price;
      }
      lacking.clear();
      for (int to = is_symmetric_ ? from : 0; to < size(); ++to) {
        if (reduced[to] >= 0 || (to == from && from != depot_)) continue;
        total += reduced[to] * MostUsesOf(from, to);
        if (!is_column_[from][to]) lacking.emplace_back(reduced[to], to);
      }
      std::ranges::sort(lacking);
      lacking.resize(std::min(lacking.size(), kArcsPerNode));
      for (const auto& [cost, to] : lacking) AddArc(from, to);
    }
    meter_.Charge(int64_t{4} * size() * size());
    Prove(-FloorDivide(-total, kScale) - added_);
  }

  // The most violated cuts, and of those that are violated alike, the smallest.
  std::vector<Cut> Separate(const std::vector<double>& values) {
    constexpr double kUsed = 1e-6;
    Flows flows(depot_);
    for (size_t a = 0; a < arcs_.size(); ++a) {
      const auto [from, to] = arcs_[a];
      const double value = values[kFirstColumn + a];
      if (value < kUsed || from == depot_ || to == depot_) continue;
      flows[from].emplace_back(to, value);
      flows[to].emplace_back(from, value);
    }
    std::map<std::vector<int>, double> violations;
    for (int seed = 0; seed < depot_ && !meter_.Stopped(); ++seed) Grow(seed, flows, violations);
    std::vector<Cut> found;
    found.reserve(violations.size());
    for (const auto& [nodes, violation] : violations)
      found.push_back({nodes, MostArcsWithin(nodes)});
    std::ranges::stable_sort(found, std::greater(), [&](const Cut& cut) {
      return violations[cut.nodes] / std::sqrt(static_cast<double>(cut.nodes.size()));
    });
    constexpr size_t kLeastPerRound = 20;
    found.resize(std::min(found.size(), kLeastPerRound + depot_ / 4));
    return found;
  }

  using Flows = std::vector<std::vector<std::pair<int, double>>>;

  // Adds the customer with the most flow to and from the set, again and again.
  void Grow(int seed, const Flows& flows, std::map<std::vector<int>, double>& violations) {
    constexpr double kLeastViolation = 0.02;
    constexpr double kInside = -1;
    std::vector<double> ties(depot_);
    std::vector<int> near = {seed};
    std::vector<int> nodes;
    double within = 0;
    int64_t demand = 0;
    double best_score = 0;
    std::pair<size_t, double> best;  // A size and its violation.
    while (!near.empty()) {
      meter_.Charge(40 + 2 * std::ssize(near));
      std::iter_swap(std::ranges::max_element(near, {}, [&](int i) { return ties[i]; }),
                     near.rbegin());
      const int next = nodes.emplace_back(near.back());
      near.pop_back();
      within += std::exchange(ties[next], kInside);
      demand += fleet_.demands[next];
      for (const auto& [other, flow] : flows[next]) {
        if (ties[other] == 0) near.push_back(other);
        if (ties[other] != kInside) ties[other] += flow;
      }
      const double violation = within - static_cast<double>(std::ssize(nodes) - RoutesFor(demand));
      const double score = violation / std::sqrt(static_cast<double>(nodes.size()));
      if (violation < kLeastViolation || score <= best_score) continue;
      best_score = score;
      best = {nodes.size(), violation};
    }
    if (best.first == 0) return;
    nodes.resize(best.first);
    std::ranges::sort(nodes);
    violations[std::move(nodes)] = best.second;
  }

  Fleet fleet_;
  int depot_ = 0;
  int num_depots_ = 1;
  std::vector<std::vector<Cost>> costs_;
  Cost penalty_ = 0;
  bool is_symmetric_ = false;
  Wide added_ = 0;  // What Symmetrize() has added to every solution.
  std::vector<Arc> arcs_;
  std::vector<std::vector<bool>> is_column_;
  std::vector<Cut> cuts_;
  LinearProgram program_{{}};
  std::unique_ptr<MatrixSimplex> simplex_;
  int num_solves_ = 0;
  std::vector<double> history_;  // The LP's value in each round.
};

}  // namespace
}  // namespace trailbound::internal::expr

namespace trailbound::internal {

Offer OfferRouteBound(Structure& structure) {
  constexpr int64_t kWorkPerArc = 100;
  const expr::Routes* const routes = expr::FindCostedRoutes(structure);
  if (routes == nullptr) return {.why = "no circuit through all its nodes has costs on its arcs"};
  if (!expr::HasModestCosts(structure)) return expr::TooCostly();
  return {true, kWorkPerArc * routes->size() * routes->size(), "a circuit has costs on its arcs"};
}

std::unique_ptr<Method> MakeRouteBound(const Context& context, Structure& structure) {
  return std::make_unique<expr::RouteBound>(context, structure);
}

}  // namespace trailbound::internal
