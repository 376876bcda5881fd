// Orders in which to eliminate the variables, by the min-fill heuristic.
#ifndef TRAILBOUND_SEARCH_AND_OR_ORDERING_H_
#define TRAILBOUND_SEARCH_AND_OR_ORDERING_H_

#include <cstdint>
#include <vector>

#include "base/meter.h"
#include "model/problem.h"

namespace trailbound::internal {

// An order, and the tree decomposition that it gives: one cluster for each variable and its
// context.
struct Ordering {
  std::vector<VarId> order;                  // The first to be eliminated comes first.
  std::vector<std::vector<VarId>> contexts;  // Each variable's neighbours when it is eliminated.
  double largest_cluster = 0;                // In tuples.
  double total_tuples = 0;
  int width = 0;
};

class MinFill {
 public:
  enum class Result { kFound, kTooWide, kOutOfWork };

  // The arguments outlive this.
  MinFill(const Problem& problem, Meter& meter) : problem_(problem), meter_(meter) {}

  // Gives up once the clusters have more than `max_tuples` in all. Each seed disturbs the heuristic
  // in its own way.
  Result Find(uint64_t seed, double max_tuples, int64_t max_work, Ordering& ordering);

 private:
  struct Vertex {
    std::vector<VarId> neighbours;
    int64_t weight = 1;
    int64_t around = 0;  // The neighbours' total weight.
    int64_t fill = 0;  // The sum, over pairs of neighbours with no edge, of their weights' product.
    float noise = 0;
    bool changed = false;
  };

  bool OutOfWork() { return meter_.work() > deadline_ || meter_.Stopped(); }
  bool BuildGraph();
  bool CountFill();
  void MarkNeighbours(VarId x);
  void Connect(VarId a, VarId b);
  void Eliminate(VarId x);
  void NoteChange(VarId x);

  const Problem& problem_;
  Meter& meter_;
  int64_t deadline_ = 0;
  std::vector<std::vector<VarId>> graph_;  // Empty until it has been built.
  std::vector<Vertex> vertices_;
  std::vector<VarId> changed_;
  std::vector<int64_t> marks_;
  int64_t mark_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_AND_OR_ORDERING_H_
