// Sets of 0-1 choices of which at most one can be taken.
//
// The graph of conflicts is kept as the cliques that it was given, so a long one costs its length
// and not its square.
#ifndef TRAILBOUND_LP_CUTS_CLIQUES_H_
#define TRAILBOUND_LP_CUTS_CLIQUES_H_

#include <cstdint>
#include <span>
#include <vector>

#include "base/meter.h"
#include "lp/cuts/rounding.h"
#include "lp/program.h"

namespace trailbound::internal {

class ConflictGraph {
 public:
  ConflictGraph(int num_vertices, Meter& meter)
      : meter_(meter), cliques_of_(num_vertices), marks_(num_vertices) {}

  void AddClique(std::span<const int> members);

  // Makes cliques of this graph maximal, the largest first, until `work` is spent. One that lies
  // within another is emptied instead. Each is sorted, before and after.
  void Merge(std::span<std::vector<int>> cliques, int64_t work);

  // Large cliques whose `values`, one for each vertex, add up to more than 1.
  std::vector<Cut> Separate(std::span<const double> values);

 private:
  // May visit a vertex more than once.
  template <typename Visit>
  void ForEachNeighbour(int vertex, Visit visit);
  void KeepNeighbours(int vertex, std::vector<int>& candidates);
  void Extend(std::vector<int>& clique, std::span<const double> merits, int most_added);

  Meter& meter_;
  std::vector<int> members_;  // Of all the cliques, end to end.
  std::vector<size_t> starts_ = {0};
  std::vector<std::vector<int>> cliques_of_;  // By vertex.
  std::vector<int64_t> marks_;
  int64_t mark_ = 0;
};

// On the indicators. Two conflict if they are of one variable, or if some row has no room for both.
ConflictGraph ValueConflicts(const LinearProgram& program, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_CUTS_CLIQUES_H_
