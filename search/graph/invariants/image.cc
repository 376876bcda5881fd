#include "search/graph/invariants/image.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal::graph {

Image::Image(int64_t usual, std::vector<Point> points)
    : usual_(usual), least_(usual), most_(usual), points_(std::move(points)), by_result_(points_) {
  std::ranges::stable_sort(by_result_, {}, &Point::result);
  if (points_.empty()) return;
  least_ = std::min(usual, by_result_.front().result);
  most_ = std::max(usual, by_result_.back().result);
}

// Boyer and Moore's vote finds the majority, if there is one.
Image Image::Of(int64_t low, std::span<const int64_t> results) {
  int64_t usual = 0;
  int64_t lead = 0;
  for (const int64_t result : results) {
    if (lead == 0) usual = result;
    lead += result == usual ? 1 : -1;
  }
  std::vector<Point> points;
  for (int64_t i = 0; i < std::ssize(results); ++i) {
    if (results[i] != usual) points.push_back({low + i, results[i]});
  }
  return {usual, std::move(points)};
}

int64_t Image::At(int64_t argument) const {
  const auto found = std::ranges::lower_bound(points_, argument, {}, &Point::argument);
  return found != points_.end() && found->argument == argument ? found->result : usual_;
}

std::span<const Image::Point> Image::Giving(int64_t low, int64_t high) const {
  const auto begin = std::ranges::lower_bound(by_result_, low, {}, &Point::result);
  return {begin, std::ranges::upper_bound(begin, by_result_.end(), high, {}, &Point::result)};
}

}  // namespace trailbound::internal::graph
