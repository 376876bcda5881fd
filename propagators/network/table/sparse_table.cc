#include "propagators/network/table/sparse_table.h"

#include <algorithm>
#include <utility>

#include "propagators/network/work_rates.h"

namespace trailbound::internal {

SparseTable::SparseTable(State& state, std::vector<VarId> scope, std::shared_ptr<const Table> table)
    : Propagator(state, std::move(scope), CostClass::kTable),
      table_(std::move(table)),
      nodes_(1),
      prefix_(arity() + 1),
      suffix_(arity() + 1),
      child_of_(*std::max_element(table_->sizes().begin(), table_->sizes().end())) {
  std::vector<int64_t> path = {0};
  const auto close_from = [&](size_t length) {
    for (; path.size() > length; path.pop_back()) nodes_[path.back()].end = std::ssize(nodes_);
  };
  table_->ForEachListed([&](Tuple tuple, Cost cost) {
    size_t shared = 0;
    while (shared + 1 < path.size() && nodes_[path[shared + 1]].value == tuple[shared]) ++shared;
    close_from(shared + 1);
    for (int i = static_cast<int>(shared); i < arity(); ++i) {
      path.push_back(std::ssize(nodes_));
      nodes_.push_back({.length = i + 1, .value = tuple[i], .cost = cost});
    }
  });
  close_from(0);
}

// Calls visit(value, its share of the cost) for the next position's values that leave the trie.
template <typename Visit>
void SparseTable::ForEachExit(int64_t node, Visit visit) {
  ++visit_;
  for (int64_t child = node + 1; child < nodes_[node].end; child = nodes_[child].end) {
    child_of_[nodes_[child].value] = visit_;
  }
  const int position = nodes_[node].length;
  for (const ValueIndex a : domain(position)) {
    if (child_of_[a] != visit_) visit(a, -delta(position)[a]);
  }
  state().meter().Charge(rates::kSparseExits(domain(position).size()));
}

Cost SparseTable::Minimum() {
  Cost* const minima = scratch();
  MinimumPerValue(0, minima);
  Cost least = kForbidden;
  for (const ValueIndex a : domain(0)) least = std::min(least, minima[a]);
  return least;
}

void SparseTable::MinimumPerValue(int position, Cost* out) {
  for (int i = arity(); i-- > 0;) {
    Cost most = -cap();
    for (const ValueIndex a : domain(i)) most = std::max(most, delta(i)[a]);
    suffix_[i] = suffix_[i + 1] - (i == position ? 0 : most);
  }
  for (const ValueIndex a : domain(position)) out[a] = kForbidden;
  const auto lower = [](Cost& cost, Cost candidate) { cost = std::min(cost, candidate); };

  Cost left_early = kForbidden;  // The best exit before `position`, without that one's delta.
  ValueIndex chosen = 0;         // The value at `position` on the way to the current node.
  prefix_[0] = -projected();
  for (int64_t index = 0; index < std::ssize(nodes_);) {
    const Node& node = nodes_[index];
    const int length = node.length;
    state().meter().Charge(rates::kSparseTuple());
    if (length > 0) {
      if (!domain(length - 1).Contains(node.value)) {
        index = node.end;
        continue;
      }
      prefix_[length] = prefix_[length - 1] - delta(length - 1)[node.value];
      if (length - 1 == position) chosen = node.value;
    }
    if (length == arity()) {
      if (node.cost < state().top()) lower(out[chosen], node.cost + prefix_[length]);
    } else if (table_->default_cost() < state().top()) {
      const Cost rest = table_->default_cost() + prefix_[length] + suffix_[length + 1];
      ForEachExit(index, [&](ValueIndex a, Cost share) {
        lower(length < position ? left_early : out[length == position ? a : chosen], rest + share);
      });
    }
    ++index;
  }
  if (left_early == kForbidden) return;
  for (const ValueIndex a : domain(position)) lower(out[a], left_early - delta(position)[a]);
}

}  // namespace trailbound::internal
