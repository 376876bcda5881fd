#include "search/and_or/ordering.h"

#include <algorithm>
#include <bit>
#include <functional>
#include <queue>
#include <utility>

#include "base/split_mix.h"
#include "search/and_or/work_rates.h"

namespace trailbound::internal {

bool MinFill::BuildGraph() {
  std::vector<std::vector<VarId>> graph(problem_.variables.size());
  for (const Function& function : problem_.functions) {
    for (const VarId x : function.scope) {
      for (const VarId y : function.scope) {
        if (x != y) graph[x].push_back(y);
      }
    }
    meter_.Charge(rates::kLinkScope(int64_t{function.arity()} * function.arity()));
    if (OutOfWork()) return false;
  }
  for (std::vector<VarId>& neighbours : graph) {
    std::sort(neighbours.begin(), neighbours.end());
    neighbours.erase(std::unique(neighbours.begin(), neighbours.end()), neighbours.end());
  }
  graph_ = std::move(graph);
  vertices_.resize(graph_.size());
  marks_.resize(graph_.size());
  return true;
}

void MinFill::MarkNeighbours(VarId x) {
  ++mark_;
  for (const VarId y : vertices_[x].neighbours) marks_[y] = mark_;
  meter_.Charge(rates::kListNeighbours(std::ssize(vertices_[x].neighbours)));
}

bool MinFill::CountFill() {
  for (VarId x = 0; x < vertices_.size(); ++x) {
    Vertex& vertex = vertices_[x];
    vertex.around = 0;
    for (const VarId y : vertex.neighbours) vertex.around += vertices_[y].weight;
    MarkNeighbours(x);
    int64_t twice = 0;
    for (const VarId y : vertex.neighbours) {
      int64_t apart = vertex.around - vertices_[y].weight;
      for (const VarId z : graph_[y]) apart -= marks_[z] == mark_ ? vertices_[z].weight : 0;
      twice += apart * vertices_[y].weight;
      meter_.Charge(rates::kCountFill(std::ssize(graph_[y])));
    }
    vertex.fill = twice / 2;
    NoteChange(x);
    if (OutOfWork()) return false;
  }
  return true;
}

void MinFill::NoteChange(VarId x) {
  if (!std::exchange(vertices_[x].changed, true)) changed_.push_back(x);
}

// The neighbours of `a` are marked.
void MinFill::Connect(VarId a, VarId b) {
  Vertex& first = vertices_[a];
  Vertex& second = vertices_[b];
  int64_t common = 0;
  for (const VarId z : second.neighbours) {
    if (marks_[z] != mark_) continue;
    common += vertices_[z].weight;
    vertices_[z].fill -= first.weight * second.weight;
    NoteChange(z);
  }
  first.fill += second.weight * (first.around - common);
  second.fill += first.weight * (second.around - common);
  first.around += second.weight;
  second.around += first.weight;
  first.neighbours.push_back(b);
  second.neighbours.push_back(a);
  marks_[b] = mark_;
  meter_.Charge(rates::kJoinVertices(std::ssize(second.neighbours)));
}

void MinFill::Eliminate(VarId x) {
  const Vertex& vertex = vertices_[x];
  for (const VarId a : vertex.neighbours) {
    if (vertex.fill == 0) break;
    MarkNeighbours(a);
    for (const VarId b : vertex.neighbours) {
      if (b != a && marks_[b] != mark_) Connect(a, b);
    }
  }
  for (const VarId y : vertex.neighbours) {
    Vertex& other = vertices_[y];
    other.around -= vertex.weight;
    other.fill -= vertex.weight * (other.around - (vertex.around - other.weight));
    *std::find(other.neighbours.begin(), other.neighbours.end(), x) = other.neighbours.back();
    other.neighbours.pop_back();
    NoteChange(y);
    meter_.Charge(rates::kUnlinkVertex(std::ssize(other.neighbours) / 2));
  }
}

MinFill::Result MinFill::Find(uint64_t seed, double max_tuples, int64_t max_work,
                              Ordering& ordering) {
  deadline_ = meter_.work() + max_work;
  if (graph_.empty() && !BuildGraph()) return Result::kOutOfWork;
  const int n = problem_.num_variables();
  SplitMix random(seed);
  const bool weighted = seed % 2 == 0;
  const auto spread = static_cast<float>(seed / 2 % 4) / 4;
  changed_.clear();
  for (VarId x = 0; x < n; ++x) {
    Vertex& vertex = vertices_[x];
    const auto size = static_cast<uint64_t>(problem_.variables[x].size);
    vertex.neighbours = graph_[x];
    vertex.weight = weighted ? std::max<int64_t>(1, std::bit_width(size * size) - 1) : 1;
    vertex.noise = static_cast<float>(random.Fraction());
    vertex.changed = false;
  }
  if (!CountFill()) return Result::kOutOfWork;

  using Candidate = std::pair<float, VarId>;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue;
  constexpr float kEliminated = -1;
  std::vector<float> keys(n);
  ordering = {.contexts = std::vector<std::vector<VarId>>(n)};
  while (ordering.order.size() < n) {
    for (const VarId y : changed_) {
      Vertex& vertex = vertices_[y];
      vertex.changed = false;
      if (keys[y] == kEliminated) continue;
      keys[y] = static_cast<float>(vertex.fill) * (1 + spread * vertex.noise) + vertex.noise;
      queue.emplace(keys[y], y);
    }
    meter_.Charge(rates::kRankVertices(std::ssize(changed_)));
    changed_.clear();
    while (queue.top().first != keys[queue.top().second]) queue.pop();
    const VarId x = queue.top().second;
    keys[x] = kEliminated;

    const std::vector<VarId>& context = vertices_[x].neighbours;
    double tuples = problem_.variables[x].size;
    for (const VarId y : context) tuples *= problem_.variables[y].size;
    ordering.largest_cluster = std::max(ordering.largest_cluster, tuples);
    ordering.total_tuples += tuples;
    ordering.width = std::max(ordering.width, static_cast<int>(context.size()));
    if (ordering.total_tuples > max_tuples) return Result::kTooWide;
    if (OutOfWork()) return Result::kOutOfWork;
    Eliminate(x);
    ordering.order.push_back(x);
    ordering.contexts[x] = context;
  }
  return Result::kFound;
}

}  // namespace trailbound::internal
