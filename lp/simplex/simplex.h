// A floating-point solver for one program. Nothing that it says is trusted: see lp/certificate.h.
#ifndef TRAILBOUND_LP_SIMPLEX_SIMPLEX_H_
#define TRAILBOUND_LP_SIMPLEX_SIMPLEX_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "base/meter.h"
#include "lp/program.h"

namespace trailbound::internal {

enum class LpStatus { kOptimal, kCutOff, kInfeasible, kUnfinished };

enum class Standing : uint8_t { kAtLower, kAtUpper, kBasic };
// For each column, then for each row's activity.
using Basis = std::vector<Standing>;

struct LpLimits {
  double cutoff = 1e300;  // Stop once the objective is known to pass this.
  int64_t iterations = INT64_MAX;
  int64_t work = INT64_MAX;
  bool admits_rows = true;  // If not, an optimum may violate rows that the solver has left outside.
};

class Simplex {
 public:
  virtual ~Simplex() = default;

  // 0 <= lower <= upper, and `upper` is at most the program's.
  virtual void SetBounds(int column, int64_t lower, int64_t upper) = 0;
  virtual void SetCost(int column, Wide cost) = 0;

  // Goes on from the current basis by the dual simplex method, and charges the meter.
  virtual LpStatus Solve(const LpLimits& limits) = 0;

  // Of the last solve. The objective leaves out the program's constant.
  virtual double objective() const = 0;
  virtual void GetValues(std::vector<double>& values) const = 0;
  // One multiplier a row. After kInfeasible, GetRay() may offer some that prove it, up to sign.
  virtual void GetDuals(std::vector<double>& duals) = 0;
  virtual bool GetRay(std::vector<double>& ray) const = 0;
  // The multipliers that give a basic column's row of the tableau, if the solver has them.
  virtual bool GetTableauRow(int column, std::vector<double>& multipliers) = 0;

  virtual void GetBasis(Basis& basis) const = 0;
  virtual void SetBasis(const Basis& basis) = 0;
  // The same, in numbered places, along with whatever else makes a restart quick.
  virtual void Save(int place) = 0;
  virtual void Restore(int place) = 0;

  // Whether it has gathered so many idle rows that setting its own basis again would speed it up.
  virtual bool IsBloated() const { return false; }
};

// A solver that holds the matrix itself, and so can be given more of it.
class MatrixSimplex : public Simplex {
 public:
  // Takes in the rows that have been appended to its program. They start basic, in saved bases too.
  virtual void AddRows(const LinearProgram& program) = 0;
};

// The program outlives the solver, and changes only as the solver is told.
using SimplexFactory = std::function<std::unique_ptr<Simplex>(const LinearProgram&, Meter&)>;

std::unique_ptr<MatrixSimplex> MakeClpSimplex(const LinearProgram& program, Meter& meter);
std::unique_ptr<MatrixSimplex> MakeBoxedSimplex(const LinearProgram& program, Meter& meter);
// Whichever is faster on a program of this size.
std::unique_ptr<MatrixSimplex> MakeSimplex(const LinearProgram& program, Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_SIMPLEX_SIMPLEX_H_
