// Unit propagation on a program's rows, each read as a knapsack on value indicators.
//
// A row keeps the room that the fixed variables leave, and a value that outweighs it is removed.
// That costs far less than a pivot, and sees what the LP does not: that an item is whole or absent.
#ifndef TRAILBOUND_LP_ROW_PROPAGATION_H_
#define TRAILBOUND_LP_ROW_PROPAGATION_H_

#include <cstdint>
#include <vector>

#include "engine/network/state.h"
#include "lp/program.h"

namespace trailbound::internal {

class RowPropagation {
 public:
  // The program outlives this. Its rows are copied, so they may change.
  RowPropagation(const LinearProgram& program, Meter& meter);

  // To the fixpoint; false on failure. No variable of the state is ever eliminated.
  [[nodiscard]] bool Propagate(State& state);

  // The parts of their rows' capacities that the value takes, added up.
  double Pressure(int indicator) const { return pressures_[indicator]; }

 private:
  struct Load {
    int row;
    int64_t weight;
  };

  bool RemoveHeavierThan(int64_t room, int row, State& state);

  const LinearProgram& program_;
  std::vector<std::vector<LpTerm>> items_;  // By row, the heaviest first.
  std::vector<std::vector<Load>> loads_;    // By indicator.
  std::vector<double> pressures_;
  std::vector<int64_t> rooms_;  // By row. On the trail, like the next.
  int32_t num_uncounted_;       // The variables whose weights no room has lost: the future ones.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_ROW_PROPAGATION_H_
