#include "model/structure/routes.h"

#include <algorithm>
#include <cstdlib>
#include <unordered_map>
#include <unordered_set>

namespace trailbound::internal::expr {
namespace {

std::optional<Routes> AsRoutes(const Graph& graph, Node circuit, std::unordered_set<Node>& taken) {
  const Entry& entry = graph[circuit];
  Routes routes = {.circuit = circuit, .optional_nodes = entry.numbers[0] != 0};
  for (const Node next : entry.operands) {
    const std::optional<ShiftedVariable> successor = AsShiftedVariable(graph, next);
    if (!successor || (successor->variable && !taken.insert(*successor->variable).second)) {
      return std::nullopt;
    }
    routes.successors.push_back(*successor);
  }
  return routes;
}

class QuantityFinder {
 public:
  QuantityFinder(const Graph& graph, Routes& routes) : graph_(graph), routes_(routes) {
    for (int i = 0; i < routes.size(); ++i) node_of_.emplace(graph[routes.circuit].operands[i], i);
  }

  void Consider(Node required) {
    constexpr size_t kMostDisjuncts = 4;
    std::vector<Node> disjuncts = DisjunctsOf(graph_, required);
    for (size_t k = 0; k < disjuncts.size() && disjuncts.size() <= kMostDisjuncts; ++k) {
      std::optional<Routes::Leg> leg = AsLeg(disjuncts[k]);
      if (!leg) continue;
      disjuncts.erase(disjuncts.begin() + static_cast<ptrdiff_t>(k));
      leg->unless = std::move(disjuncts);
      return Add(*std::move(leg));
    }
  }

 private:
  std::optional<Routes::Leg> AsLeg(Node condition) const {
    constexpr int kMostTerms = 16;
    const std::optional<RangeTest> test = AsRangeTest(graph_, condition);
    if (!test) return std::nullopt;
    const std::optional<LinearSum> sum = Linearized(graph_, {{test->sum}}, kMostTerms);
    if (!sum) return std::nullopt;
    for (const auto& [node, coefficient] : sum->terms) {
      const Entry& entry = graph_[node];
      if (entry.kind == Kind::kElement && std::abs(coefficient) == 1 &&
          node_of_.contains(entry.operands[0])) {
        return Routes::Leg{*test, node, static_cast<int>(coefficient)};
      }
    }
    return std::nullopt;
  }

  // An element leaves out the entries past its index's last value, so arrays are known by their
  // first variable.
  void Add(Routes::Leg leg) {
    const auto& operands = graph_[leg.next].operands;
    const auto key = std::find_if(operands.begin() + 1, operands.end(), [&](Node entry) {
      return graph_[entry].kind != Kind::kConstant;
    });
    if (key == operands.end()) return;
    const auto [known, is_new] = quantity_of_.emplace(*key, routes_.quantities.size());
    if (is_new) routes_.quantities.emplace_back().leaving.resize(routes_.size());
    Routes::Quantity& quantity = routes_.quantities[known->second];
    const size_t size = std::min<size_t>(operands.size() - 1, routes_.size());
    if (quantity.at.size() < size)
      quantity.at.assign(operands.begin() + 1, operands.begin() + 1 + static_cast<ptrdiff_t>(size));
    std::optional<Routes::Leg>& place = quantity.leaving[node_of_.at(operands[0])];
    if (!place) place = std::move(leg);
  }

  const Graph& graph_;
  Routes& routes_;
  std::unordered_map<Node, int> node_of_;  // By its successor.
  std::unordered_map<Node, size_t> quantity_of_;
};

void FindDepots(const Graph& graph, Routes& routes) {
  const auto num_legs = [](const Routes::Quantity& quantity) {
    return std::ranges::count_if(quantity.leaving, [](const auto& leg) { return leg.has_value(); });
  };
  constexpr int kMostNodesPerLeg = 4;
  std::erase_if(routes.quantities, [&](const Routes::Quantity& quantity) {
    return kMostNodesPerLeg * num_legs(quantity) < routes.size();
  });
  for (int i = 0; i < routes.size(); ++i) {
    const auto starts_afresh = [&](const Routes::Quantity& quantity) {
      return !quantity.leaving[i] ||
             (i < std::ssize(quantity.at) && graph[quantity.at[i]].kind == Kind::kConstant);
    };
    if (std::ranges::any_of(routes.quantities, starts_afresh)) routes.depots.push_back(i);
  }
}

}  // namespace

std::vector<Routes> FindRoutes(const Graph& graph, std::span<const Node> required) {
  constexpr size_t kMostCircuits = 64;  // Each takes a pass over the conditions.
  std::vector<Routes> all;
  std::unordered_set<Node> taken;
  for (const Node condition : required) {
    if (graph[condition].kind != Kind::kCircuit || all.size() == kMostCircuits) continue;
    std::optional<Routes> routes = AsRoutes(graph, condition, taken);
    if (!routes) continue;
    QuantityFinder finder(graph, *routes);
    for (const Node other : required) finder.Consider(other);
    FindDepots(graph, *routes);
    all.push_back(*std::move(routes));
  }
  return all;
}

}  // namespace trailbound::internal::expr
