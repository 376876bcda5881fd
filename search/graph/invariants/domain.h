// A variable's values as numbers, which is how local search on the graph moves them about.
#ifndef TRAILBOUND_SEARCH_GRAPH_INVARIANTS_DOMAIN_H_
#define TRAILBOUND_SEARCH_GRAPH_INVARIANTS_DOMAIN_H_

#include <algorithm>
#include <cstdint>
#include <vector>

#include "base/split_mix.h"
#include "model/forms/form.h"

namespace trailbound::internal::graph {

class Domain {
 public:
  explicit Domain(const Numbering& numbering);

  ValueIndex size() const { return numbering_.size; }
  int64_t low() const { return At(0); }
  int64_t high() const { return At(size() - 1); }
  bool has_holes() const { return high() - low() >= size(); }

  // Ranks count the numbers in ascending order.
  int64_t At(int64_t rank) const {
    return sorted_.empty() ? numbering_.first + rank : sorted_[rank];
  }
  // How many numbers are less.
  int64_t RankOf(int64_t number) const {
    if (sorted_.empty()) return std::clamp<int64_t>(number - numbering_.first, 0, size());
    return std::ranges::lower_bound(sorted_, number) - sorted_.begin();
  }
  bool Contains(int64_t number) const {
    if (number < low() || number > high()) return false;
    if (!members_.empty()) return members_[number - low()];
    return sorted_.empty() || At(RankOf(number)) == number;
  }
  // The least number that is not below, or else the greatest.
  int64_t RoundUp(int64_t number) const { return At(std::min(RankOf(number), size() - 1)); }
  int64_t Draw(SplitMix& random) const { return At(DrawBelow(size(), random)); }
  static int64_t DrawBelow(int64_t bound, SplitMix& random) {
    return bound <= INT32_MAX ? random.Below(static_cast<int>(bound)) : random.BelowWide(bound);
  }

  int64_t NumberOf(ValueIndex a) const { return numbering_[a]; }
  // Of RoundUp(number).
  ValueIndex IndexOf(int64_t number) const {
    const int64_t rank = std::min(RankOf(number), size() - 1);
    return indices_.empty() ? rank : indices_[rank];
  }
  bool is_listed() const { return !sorted_.empty(); }

 private:
  Numbering numbering_;
  std::vector<int64_t> sorted_;      // Empty if the numbers are consecutive.
  std::vector<ValueIndex> indices_;  // By rank.
  std::vector<bool> members_;        // From low(), if a list's numbers are close together.
};

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_INVARIANTS_DOMAIN_H_
