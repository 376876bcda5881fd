// Which cost functions are still attached to which variables, and their conflict weights.
//
// Binary tables are edges, and come and go during search. All other functions are there from the
// start, and are detached once their cost is counted elsewhere. Pop() undoes both, but not weights.
#ifndef TRAILBOUND_ENGINE_NETWORK_GRAPH_H_
#define TRAILBOUND_ENGINE_NETWORK_GRAPH_H_

#include <memory>
#include <span>
#include <vector>

#include "boost/container/small_vector.hpp"
#include "engine/network/arena.h"
#include "engine/network/consistency.h"
#include "engine/network/propagator.h"
#include "engine/queues.h"

namespace trailbound::internal {

struct Edge;

// An edge as one of its variables sees it. BinaryTables knows the type behind the pointers.
struct Arc {
  Arc* twin = nullptr;
  const void* rows = nullptr;  // A row for each own value, with a cost for each of the other's.
  void* deltas = nullptr;
  int32_t* supports = nullptr;  // Hints, not on the trail.
  Edge* edge = nullptr;
  VarId other = 0;
  int32_t slot = -1;    // Its place in its own variable's list, or -1.
  int32_t drifted = 0;  // On the trail: the deltas have no room for another extension.
  bool other_is_later = false;

  VarId own() const { return twin->other; }
};

// An edge or another function, or neither.
struct Culprit {
  Edge* edge = nullptr;
  int function = -1;
};

struct Edge {
  Arc arcs[2];
  int64_t weight = 1;
  int64_t first_weight = 1;
  Culprit source;  // Of an edge made during search: what inherits its conflicts.
};

struct FunctionNode {
  std::unique_ptr<Propagator> propagator;
  Consistency consistency = Consistency::kNode;
  bool attached = true;
  int32_t num_unfixed = 0;  // On the trail.
  int account = -1;         // In the network's Gains, if the function follows costs.
  int64_t weight = 1;
  PropagatorCounts* counts = nullptr;  // Of its kind.
};

struct Watcher {
  int function;
  int position;
};

class Graph {
 public:
  explicit Graph(int num_variables) : vertices_(num_variables), candidates_(num_variables) {}

  // Once a variable is fixed or eliminated, its list stays as it then was.
  std::span<Arc* const> arcs(VarId x) const {
    return {vertices_[x].arcs.data(), vertices_[x].arcs.size()};
  }
  // Detached functions too.
  const std::vector<Watcher>& watchers(VarId x) const { return vertices_[x].watchers; }
  int num_functions() const { return static_cast<int>(functions_.size()); }
  FunctionNode& function(int index) { return functions_[index]; }
  const FunctionNode& function(int index) const { return functions_[index]; }
  // The arc from x to y, or null.
  Arc* Find(VarId x, VarId y) const;

  int64_t weighted_degree(VarId x) const { return vertices_[x].weighted_degree; }
  bool HasLowDegree(VarId x) const {
    return vertices_[x].arcs.size() <= 2 && vertices_[x].num_attached == 0;
  }
  // Variables that have come to have a low degree.
  Queue& candidates() { return candidates_; }

  // What it hands out lasts until the current level is popped.
  Arena& arena() { return arena_; }

  int Add(std::unique_ptr<Propagator> propagator, Consistency consistency);
  void Detach(int function);
  void Link(Edge& edge);
  // Takes the arc, but not its twin, off its own variable's list.
  void Unlink(Arc& arc);

  // The function at work is the one to blame for a failure.
  void set_culprit(Culprit culprit) { culprit_ = culprit; }
  void Blame() { AddWeight(culprit_, 1); }
  int64_t WeightOf(Culprit culprit) const {
    return culprit.edge != nullptr ? culprit.edge->weight : functions_[culprit.function].weight;
  }

  // From scratch, at a fixpoint: the degrees and the counts of unfixed variables are right, and no
  // edge leads from a future variable to one that is not.
  bool IsCoherent(const Domains& domains) const;

  int level() const { return static_cast<int>(marks_.size()); }
  void Push() { marks_.push_back({changes_.size(), arena_.mark()}); }
  void Pop();

 private:
  struct Vertex {
    boost::container::small_vector<Arc*, 4> arcs;
    int64_t weighted_degree = 0;
    int num_attached = 0;
    std::vector<Watcher> watchers;
  };
  struct Change {
    enum { kLinked, kUnlinked, kDetached } kind;
    int function;
    Arc* arc;
  };
  struct Mark {
    size_t changes;
    Arena::Mark arena;
  };

  void Record(Change change) {
    if (!marks_.empty()) changes_.push_back(change);
  }
  void Insert(Arc& arc);
  void Erase(Arc& arc);
  void SetAttached(FunctionNode& node, bool attached);
  void AddWeight(Culprit culprit, int64_t amount);

  std::vector<Vertex> vertices_;
  std::vector<FunctionNode> functions_;
  Queue candidates_;
  Arena arena_;
  std::vector<Change> changes_;
  std::vector<Mark> marks_;
  Culprit culprit_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_GRAPH_H_
