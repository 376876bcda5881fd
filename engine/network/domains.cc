#include "engine/network/domains.h"

#include <algorithm>

namespace trailbound::internal {

Domains::Domains(std::span<const int> sizes)
    : events_(sizes.size()),
      future_(static_cast<int>(sizes.size())),
      touched_(static_cast<int>(sizes.size())) {
  domains_.reserve(sizes.size());
  for (VarId x = 0; x < sizes.size(); ++x) {
    domains_.emplace_back(sizes[x]);
    max_domain_size_ = std::max(max_domain_size_, sizes[x]);
    Notify(x, kValueRemoved | kZeroLost | kSupportMoved);
    if (sizes[x] > 1) continue;
    future_.Remove(trail_, x);
    Notify(x, kVariableFixed);
  }
}

void Domains::Log(VarId x, int old_size) {
  for (const ValueIndex a : domain(x).RemovedSince(old_size)) removal_log_->emplace_back(x, a);
}

}  // namespace trailbound::internal
