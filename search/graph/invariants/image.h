// A function of one number in a small range, kept as its usual result and the points where it has
// another. A change of the number then touches only the images that have a point at either end.
#ifndef TRAILBOUND_SEARCH_GRAPH_INVARIANTS_IMAGE_H_
#define TRAILBOUND_SEARCH_GRAPH_INVARIANTS_IMAGE_H_

#include <cstdint>
#include <span>
#include <vector>

namespace trailbound::internal::graph {

class Image {
 public:
  struct Point {
    int64_t argument;
    int64_t result;
    bool operator==(const Point&) const = default;
  };

  // The points ascend, and none has the usual result.
  Image(int64_t usual, std::vector<Point> points);
  // From the results at low, low + 1 and so on. Two images that only rename each other's results
  // get the same points.
  static Image Of(int64_t low, std::span<const int64_t> results);

  int64_t usual() const { return usual_; }
  const std::vector<Point>& points() const { return points_; }
  int64_t least() const { return least_; }
  int64_t most() const { return most_; }

  int64_t At(int64_t argument) const;
  // The points whose results lie in [low, high].
  std::span<const Point> Giving(int64_t low, int64_t high) const;

 private:
  int64_t usual_;
  int64_t least_;
  int64_t most_;
  std::vector<Point> points_;
  std::vector<Point> by_result_;
};

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_INVARIANTS_IMAGE_H_
