// Maximises a concave function from its subgradients, by Shor's r-algorithm.
//
// Each step shrinks the space across the ridge that it has just crossed, so it does not zigzag as
// plain subgradient steps do, and it needs no estimate of the maximum. A step costs the square of
// the dimension. Nothing here has to be exact: it only proposes points.
#ifndef TRAILBOUND_SEARCH_TIME_INDEXED_SPACE_DILATION_H_
#define TRAILBOUND_SEARCH_TIME_INDEXED_SPACE_DILATION_H_

#include <vector>

#include "search/saving/wire.h"

namespace trailbound::internal {

class SpaceDilation {
 public:
  SpaceDilation() = default;
  // `step` is a guess at the distance to the maximum.
  SpaceDilation(std::vector<double> start, double step);

  // Where the next subgradient is wanted.
  const std::vector<double>& point() const { return point_; }
  // Takes the subgradient there, and moves on. Returns false if there is nowhere to go.
  bool Advance(const std::vector<double>& subgradient);

  friend void Fields(Wire& wire, SpaceDilation& d) {
    wire(d.point_, d.basis_, d.direction_, d.first_gradient_, d.step_, d.steps_on_line_);
  }

 private:
  // The unit vector along `vector` as the dilated space sees it, or an empty one if it vanishes.
  std::vector<double> IntoSpace(const std::vector<double>& vector) const;
  std::vector<double> OutOfSpace(const std::vector<double>& vector) const;
  void Dilate(const std::vector<double>& across);

  std::vector<double> point_;
  std::vector<std::vector<double>> basis_;
  std::vector<double> direction_;       // Of the line at hand.
  std::vector<double> first_gradient_;  // Where that line began.
  double step_ = 0;
  int steps_on_line_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TIME_INDEXED_SPACE_DILATION_H_
