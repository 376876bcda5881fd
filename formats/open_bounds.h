// Finds bounds for the integer variables to which a file gives none, from its linear rows.
#ifndef TRAILBOUND_FORMATS_OPEN_BOUNDS_H_
#define TRAILBOUND_FORMATS_OPEN_BOUNDS_H_

#include <span>
#include <vector>

#include "formats/integer_problem.h"
#include "formats/text/scanner.h"
#include "model/expressions/graph.h"

namespace trailbound::internal {

// An end at +-kBeyond is open. One that is closed never changes, since a stored solution counts its
// values from there. Rounding errors only widen a bound.
class OpenBounds {
 public:
  OpenBounds(std::vector<expr::Interval> bounds, Scanner& in);

  const expr::Interval& operator[](int x) const { return bounds_[x]; }
  bool IsOpen(int x) const {
    return bounds_[x].low <= -expr::kBeyond || bounds_[x].high >= expr::kBeyond;
  }

  // Each variable is in it once, and no coefficient is 0.
  void AddRow(FloatRow row);
  // The least that the terms add up to, which may be minus infinity.
  long double LeastOf(std::span<const FloatTerm> terms) const;

  // Closes the ends that the rows imply. That keeps every solution.
  void CloseImplied();
  // Closes each end beyond which a variable gains nothing, if there are no rules but the rows and
  // `costs` is minimised. That keeps an optimum. Returns whether there was any.
  bool CloseDominated(std::span<const FloatTerm> costs);

 private:
  // The terms times `sign` add up to at most `side`.
  struct Half {
    std::span<const FloatTerm> terms;
    int sign = 1;
    long double side = 0;
  };
  // Some end of each term, added up.
  struct Activity {
    long double sum = 0;   // Of those that are closed.
    long double size = 0;  // Of their magnitudes, for the rounding error.
    int open = 0;
  };

  static Half HalfOf(const FloatRow& row, int sign);
  // The least that coefficient * x can be.
  long double Least(int x, long double coefficient) const;
  Activity LeastOf(std::span<const FloatTerm> terms, int sign) const;
  // Closes an open end, so that direction * x <= limit. Returns whether it did.
  bool Close(int x, int direction, long double limit);
  void Propagate(int most_open);
  bool CloseDominatedOnce(const std::vector<long double>& costs, int direction);

  std::vector<expr::Interval> bounds_;
  Scanner& in_;
  std::vector<FloatRow> rows_;
  std::vector<std::vector<int>> rows_of_;  // For the variables that were open.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_FORMATS_OPEN_BOUNDS_H_
