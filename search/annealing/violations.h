// The hard constraints of a local search: the weight of each, and which of them are broken.
#ifndef TRAILBOUND_SEARCH_ANNEALING_VIOLATIONS_H_
#define TRAILBOUND_SEARCH_ANNEALING_VIOLATIONS_H_

#include <span>
#include <vector>

namespace trailbound::internal {

class Violations {
 public:
  // Returns the number of the first.
  int Add(int count) {
    const int first = size();
    weights_.resize(first + count);
    places_.resize(first + count, -1);
    return first;
  }

  int size() const { return static_cast<int>(weights_.size()); }
  double weight(int c) const { return weights_[c]; }
  void set_weight(int c, double weight) { weights_[c] = weight; }
  std::span<const int> broken() const { return broken_; }

  void Mark(int c, bool is_broken) {
    if (is_broken == (places_[c] >= 0)) return;
    if (is_broken) {
      places_[c] = static_cast<int>(broken_.size());
      broken_.push_back(c);
      return;
    }
    places_[broken_.back()] = places_[c];
    broken_[places_[c]] = broken_.back();
    broken_.pop_back();
    places_[c] = -1;
  }

 private:
  std::vector<double> weights_;
  std::vector<int> places_;  // In broken_, or negative.
  std::vector<int> broken_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_ANNEALING_VIOLATIONS_H_
