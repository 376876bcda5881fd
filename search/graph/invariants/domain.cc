#include "search/graph/invariants/domain.h"

#include <numeric>

namespace trailbound::internal::graph {

Domain::Domain(const Numbering& numbering) : numbering_(numbering) {
  if (numbering.listed == nullptr) return;
  indices_.resize(numbering.size);
  std::iota(indices_.begin(), indices_.end(), 0);
  std::ranges::sort(indices_, {}, [&](ValueIndex a) { return numbering[a]; });
  for (const ValueIndex a : indices_) sorted_.push_back(numbering[a]);
  constexpr int64_t kBitsPerNumber = 64;
  if (high() - low() >= kBitsPerNumber * size()) return;
  members_.resize(high() - low() + 1);
  for (const int64_t number : sorted_) members_[number - low()] = true;
}

}  // namespace trailbound::internal::graph
