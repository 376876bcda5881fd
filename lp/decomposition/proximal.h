// Solves a master by the method of multipliers, with coordinate descent on each block's mixture.
//
// A sweep costs the columns' entries, with no factorization, and goes on from any weights. The
// duals move only as far as the rows are missed, so they do not swing as those of a basis do.
#ifndef TRAILBOUND_LP_DECOMPOSITION_PROXIMAL_H_
#define TRAILBOUND_LP_DECOMPOSITION_PROXIMAL_H_

#include <vector>

#include "base/meter.h"
#include "lp/decomposition/master.h"

namespace trailbound::internal {

class ProximalMethod {
 public:
  // The arguments outlive this.
  ProximalMethod(Master& master, Meter& meter) : master_(master), meter_(meter) {}

  // A row's slope is its dual, plus `stiffness` for each unit that it is missed by. After each
  // sweep the duals go the part `damping` of the way to the slopes.
  void Solve(double stiffness, double damping, int sweeps);
  const std::vector<double>& slopes() const { return slopes_; }
  // The cost of the mixtures, with what they miss at about the price of the duals.
  double Objective() const;

 private:
  void Start();
  void Move(const MasterColumn& column, double weight);
  void Quote(int row);
  void Descend(std::vector<MasterColumn>& columns, bool is_thorough);

  Master& master_;
  Meter& meter_;
  double stiffness_ = 1;
  std::vector<double> sums_;    // Each row's, plus its dual over the stiffness.
  std::vector<double> slopes_;  // Of the augmented Lagrangian.
  std::vector<float> marks_;    // Zeros between uses.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_DECOMPOSITION_PROXIMAL_H_
