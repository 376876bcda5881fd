#include "propagators/network/dag/layered_graph.h"

#include <algorithm>
#include <tuple>
#include <variant>

namespace trailbound::internal {
namespace {

using Arc = LayeredGraph::Arc;

template <typename T>
void SortDistinct(std::vector<T>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

// From 1 on; the items that are not listed share the label after the last.
template <typename T>
int LabelIn(const std::vector<T>& sorted, T item) {
  const auto found = std::lower_bound(sorted.begin(), sorted.end(), item);
  const bool listed = found != sorted.end() && *found == item;
  return static_cast<int>((listed ? found : sorted.end()) - sorted.begin()) + 1;
}

// Drops the forbidden arcs, and all but the cheapest of parallel ones.
void KeepUsefulArcs(std::vector<Arc>& arcs, Cost top) {
  std::erase_if(arcs, [&](const Arc& arc) { return arc.cost >= top; });
  std::sort(arcs.begin(), arcs.end(), [](const Arc& a, const Arc& b) {
    return std::tie(a.from, a.to, a.label, a.cost) < std::tie(b.from, b.to, b.label, b.cost);
  });
  const auto parallel = [](const Arc& a, const Arc& b) {
    return a.from == b.from && a.to == b.to && a.label == b.label;
  };
  arcs.erase(std::unique(arcs.begin(), arcs.end(), parallel), arcs.end());
}

// A path pays for one position of its choice, and goes from state 0 to state 1 there.
LayeredGraph MinimumGraph(const Extremum& form) {
  LayeredGraph graph = {.start_costs = {0, kForbidden}, .final_costs = {kForbidden, 0}};
  for (const std::vector<Cost>& costs : form.costs) {
    LayeredGraph::Layer& layer = graph.layers.emplace_back();
    layer.num_targets = 2;
    for (const int q : {0, 1}) layer.arcs.push_back({q, LayeredGraph::kAnyValue, q, 0});
    for (const Cost cost : costs) {
      graph.labels.push_back(layer.num_labels);
      layer.arcs.push_back({0, layer.num_labels++, 1, cost});
    }
  }
  return graph;
}

// A path pays a ceiling at the start, and then reads only values that do not exceed it.
LayeredGraph MaximumGraph(const Extremum& form) {
  constexpr size_t kMaxArcs = 1'000'000;
  LayeredGraph graph;
  std::vector<Cost> all;
  for (const std::vector<Cost>& costs : form.costs)
    all.insert(all.end(), costs.begin(), costs.end());
  const size_t most_ceilings = std::max<size_t>(2, kMaxArcs / all.size());
  SortDistinct(all);
  // With too many ceilings, a cost counts as the nearest below it that is kept.
  const size_t stride = (all.size() + most_ceilings - 1) / most_ceilings;
  std::vector<Cost>& ceilings = graph.start_costs;
  for (size_t k = 0; k < all.size(); k += stride) ceilings.push_back(all[k]);
  graph.exact = stride == 1;
  graph.final_costs.assign(ceilings.size(), 0);

  for (const std::vector<Cost>& costs : form.costs) {
    std::vector<Cost> levels = costs;
    SortDistinct(levels);
    for (const Cost cost : costs) graph.labels.push_back(LabelIn(levels, cost));
    LayeredGraph::Layer& layer = graph.layers.emplace_back();
    layer.num_targets = static_cast<int>(ceilings.size());
    for (const Cost level : levels) {
      int q = std::upper_bound(ceilings.begin(), ceilings.end(), level) - ceilings.begin() - 1;
      for (; q < layer.num_targets; ++q) layer.arcs.push_back({q, layer.num_labels, q, 0});
      ++layer.num_labels;
    }
  }
  return graph;
}

}  // namespace

LayeredGraph AutomatonGraph(const Function& function, const State& state) {
  const auto& form = std::get<Automaton>(function.form);
  std::vector<Symbol> alphabet;
  alphabet.reserve(form.arcs.size());
  for (const Automaton::Arc& arc : form.arcs) alphabet.push_back(arc.symbol);
  SortDistinct(alphabet);

  LayeredGraph graph = {.start_costs = form.start_costs, .final_costs = form.final_costs};
  for (int i = 0; i < function.arity(); ++i) {
    for (ValueIndex a = 0; a < state.domain(function.scope[i]).capacity(); ++a) {
      graph.labels.push_back(LabelIn(alphabet, function.SymbolAt(i, a)));
    }
  }
  LayeredGraph::Layer& layer = graph.layers.emplace_back();
  layer.num_labels = static_cast<int>(alphabet.size()) + 2;
  layer.num_targets = form.num_states();
  constexpr int kAny = LayeredGraph::kAnyValue;
  for (const auto& [from, symbol, to, cost] : form.arcs) {
    layer.arcs.push_back({from, LabelIn(alphabet, symbol), to, cost});
    layer.arcs.push_back({from, kAny, to, cost + form.substitution});
    graph.free_arcs.push_back({from, kAny, to, cost + form.insertion_or_deletion});
  }
  for (int q = 0; q < form.num_states(); ++q) {
    layer.arcs.push_back({q, kAny, q, form.insertion_or_deletion});
  }
  KeepUsefulArcs(layer.arcs, state.top());
  KeepUsefulArcs(graph.free_arcs, state.top());
  return graph;
}

LayeredGraph ExtremumGraph(const Extremum& form) {
  return form.is_max ? MaximumGraph(form) : MinimumGraph(form);
}

}  // namespace trailbound::internal
