// Sets of values of which at most one can be taken.
//
// Two values conflict if they are of one variable, or if some row has no room for both. The graph
// is kept as the cliques that the rows give, so a long row costs its length and not its square.
#ifndef TRAILBOUND_LP_CUTS_CLIQUES_H_
#define TRAILBOUND_LP_CUTS_CLIQUES_H_

#include <cstdint>
#include <span>
#include <vector>

#include "base/meter.h"
#include "lp/cuts/rounding.h"
#include "lp/program.h"

namespace trailbound::internal {

class ValueConflicts {
 public:
  // Keeps no reference to the program.
  ValueConflicts(const LinearProgram& program, Meter& meter);

  // Whether only values of one variable conflict.
  bool empty() const { return !has_row_cliques_; }

  // Makes a clique maximal, and sorts it. It prefers values by `merits`, one for each indicator.
  void Extend(std::vector<int>& clique, std::span<const double> merits);

  // Maximal cliques whose `values` add up to more than 1.
  std::vector<Cut> Separate(std::span<const double> values);

 private:
  void AddClique(std::vector<int> members);
  void AddKnapsack(std::vector<LpTerm> items, int64_t capacity);
  // May visit a value more than once.
  template <typename Visit>
  void ForEachNeighbour(int value, Visit visit);
  void KeepNeighbours(int value, std::vector<int>& candidates);

  Meter& meter_;
  std::vector<std::vector<int>> cliques_;
  std::vector<std::vector<int>> cliques_of_;  // By indicator.
  bool has_row_cliques_ = false;
  std::vector<int64_t> marks_;
  int64_t mark_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_CUTS_CLIQUES_H_
