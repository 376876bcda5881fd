// Multipliers for a program that is too large for the simplex to finish soon.
//
// It is the primal-dual hybrid gradient method with Halpern's anchor, reflection and restarts (Lu
// and Yang). A step is two passes over the matrix, and a few hundred give most of the LP's bound.
// Like a simplex, it is not trusted: see lp/certificate.h.
#ifndef TRAILBOUND_LP_FIRST_ORDER_H_
#define TRAILBOUND_LP_FIRST_ORDER_H_

#include <cstdint>
#include <vector>

#include "base/meter.h"
#include "lp/program.h"
#include "lp/simplex/scaled_program.h"

namespace trailbound::internal {

class FirstOrder {
 public:
  // Keeps no reference to the program.
  FirstOrder(const LinearProgram& program, Meter& meter);

  // Makes one step, and more until `work` is done or the meter stops.
  void Run(int64_t work);

  // One multiplier a row.
  std::vector<double> Duals() const;
  std::vector<double> Values() const;

 private:
  // The columns' values, or the rows' multipliers.
  struct Side {
    explicit Side(const SparseLines& lines);
    // Records the end of one coordinate's plain step. Returns its reflection.
    double Move(int k, double to, double pull);
    // Starts from `next`. Returns how far that is from the last start.
    double Restart();

    std::vector<double> steps;
    std::vector<double> current;
    std::vector<double> next;
    std::vector<double> anchor;
    double residual = 0;  // The squared length of the last plain step.
  };

  void Step();
  bool ShouldRestart();

  ScaledProgram scaled_;
  Meter& meter_;
  Side primal_;
  Side dual_;
  std::vector<double> reflected_;
  double weight_ = 1;  // Multiplies the dual steps, and divides the primal ones.
  int64_t num_steps_ = 0;
  int64_t since_restart_ = 0;
  double first_residual_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_FIRST_ORDER_H_
