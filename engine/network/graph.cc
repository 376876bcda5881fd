#include "engine/network/graph.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal {

Arc* Graph::Find(VarId x, VarId y) const {
  const bool from_y = arcs(y).size() < arcs(x).size();
  for (Arc* arc : arcs(from_y ? y : x)) {
    if (arc->other == (from_y ? x : y)) return from_y ? arc->twin : arc;
  }
  return nullptr;
}

int Graph::Add(std::unique_ptr<Propagator> propagator, Consistency consistency) {
  const int index = num_functions();
  const int arity = propagator->arity();
  for (int i = 0; i < arity; ++i) vertices_[propagator->scope()[i]].watchers.push_back({index, i});
  functions_.push_back(
      {.propagator = std::move(propagator), .consistency = consistency, .num_unfixed = arity});
  SetAttached(functions_.back(), true);
  return index;
}

void Graph::Detach(int function) {
  TB_CHECK(functions_[function].attached);
  SetAttached(functions_[function], false);
  Record({Change::kDetached, function, nullptr});
  for (const VarId x : functions_[function].propagator->scope()) {
    if (HasLowDegree(x)) candidates_.Push(x);
  }
}

void Graph::Link(Edge& edge) {
  for (Arc& arc : edge.arcs) Insert(arc);
  Record({Change::kLinked, -1, &edge.arcs[0]});
}

void Graph::Unlink(Arc& arc) {
  Erase(arc);
  Record({Change::kUnlinked, -1, &arc});
  if (HasLowDegree(arc.own())) candidates_.Push(arc.own());
}

void Graph::Pop() {
  for (; changes_.size() > marks_.back().changes; changes_.pop_back()) {
    const Change& change = changes_.back();
    if (change.kind == Change::kUnlinked) {
      Insert(*change.arc);
    } else if (change.kind == Change::kDetached) {
      SetAttached(functions_[change.function], true);
    } else {
      Edge& edge = *change.arc->edge;
      for (Arc& arc : edge.arcs) Erase(arc);
      if (edge.weight > edge.first_weight) AddWeight(edge.source, edge.weight - edge.first_weight);
    }
  }
  arena_.Release(marks_.back().arena);
  marks_.pop_back();
  culprit_ = {};
}

bool Graph::IsCoherent(const Domains& domains) const {
  for (const VarId x : domains.future()) {
    int64_t degree = 0;
    int attached = 0;
    for (const Arc* arc : arcs(x)) {
      if (arcs(x)[arc->slot] != arc || !domains.future().Contains(arc->other)) return false;
      degree += arc->edge->weight;
    }
    for (const Watcher& watcher : watchers(x)) {
      if (!functions_[watcher.function].attached) continue;
      degree += functions_[watcher.function].weight;
      ++attached;
    }
    if (degree != weighted_degree(x) || attached != vertices_[x].num_attached) return false;
  }
  return std::ranges::all_of(functions_, [&](const FunctionNode& node) {
    const auto is_unfixed = [&](VarId x) { return !domains.IsFixed(x); };
    return !node.attached ||
           node.num_unfixed == std::ranges::count_if(node.propagator->scope(), is_unfixed);
  });
}

void Graph::Insert(Arc& arc) {
  Vertex& vertex = vertices_[arc.own()];
  arc.slot = static_cast<int32_t>(vertex.arcs.size());
  vertex.arcs.push_back(&arc);
  vertex.weighted_degree += arc.edge->weight;
}

void Graph::Erase(Arc& arc) {
  Vertex& vertex = vertices_[arc.own()];
  TB_CHECK_HOT(arc.slot >= 0 && vertex.arcs[arc.slot] == &arc);
  Arc* const last = vertex.arcs.back();
  vertex.arcs[arc.slot] = last;
  last->slot = arc.slot;
  vertex.arcs.pop_back();
  arc.slot = -1;
  vertex.weighted_degree -= arc.edge->weight;
}

void Graph::SetAttached(FunctionNode& node, bool attached) {
  node.attached = attached;
  const int sign = attached ? 1 : -1;
  for (const VarId x : node.propagator->scope()) {
    vertices_[x].num_attached += sign;
    vertices_[x].weighted_degree += sign * node.weight;
  }
}

void Graph::AddWeight(Culprit culprit, int64_t amount) {
  if (culprit.edge != nullptr) {
    culprit.edge->weight += amount;
    for (const Arc& arc : culprit.edge->arcs) {
      if (arc.slot >= 0) vertices_[arc.own()].weighted_degree += amount;
    }
  } else if (culprit.function >= 0) {
    FunctionNode& node = functions_[culprit.function];
    node.weight += amount;
    if (!node.attached) return;
    for (const VarId x : node.propagator->scope()) vertices_[x].weighted_degree += amount;
  }
}

}  // namespace trailbound::internal
