#include "search/and_or/heuristic.h"

#include <algorithm>
#include <utility>

#include "search/and_or/work_rates.h"

namespace trailbound::internal {

Heuristic::Heuristic(const PseudoTree& tree, const MiniBuckets& buckets, Meter& meter)
    : tree_(tree),
      meter_(meter),
      combiner_(tree.sizes, meter),
      room_(static_cast<int64_t>(buckets.bytes()) / 64),
      nodes_(tree.num_nodes()) {
  // For each node, the nearest at or above it that is not the last open child of its parent.
  std::vector<int> branch(tree.num_nodes());
  for (int node = 0; node < tree.num_nodes(); ++node) {
    NodeLayout& layout = nodes_[node];
    std::vector<int>& open = layout.open_children;
    for (const int child : tree.nodes[node].children) {
      branch[child] = child;
      if (!buckets.is_exact(child)) open.push_back(child);
    }
    if (!open.empty()) branch[open.back()] = branch[node];
    layout.first_sum = std::ssize(sums_);
    sums_.resize(sums_.size() + (open.size() + 1) * tree.sizes[node]);

    layout.first_entry = static_cast<int>(entries_.size());
    AddFactors(node);
    for (const int m : buckets.received_by(node)) {
      const MiniBuckets::Message& message = buckets.messages()[m];
      // A subtree's nodes are consecutive, and an exact one's message goes to its parent.
      const auto sum =
          buckets.is_exact(message.source)
              ? 0
              : std::upper_bound(open.begin(), open.end(), message.source) - open.begin();
      nodes_[message.source].sent.push_back(static_cast<int>(entries_.size()));
      AddEntry(node, Term(message.scope, message.costs.data()), static_cast<int>(sum));
    }
    layout.end_entry = static_cast<int>(entries_.size());
  }
  for (int source = 1; source < tree.num_nodes(); ++source) {
    for (const int e : nodes_[source].sent) {
      for (int y = branch[source]; tree.nodes[y].parent > entries_[e].node;
           y = branch[tree.nodes[y].parent]) {
        nodes_[y].passing.push_back(e);
        nodes_[tree.nodes[y].parent].work += 3;
      }
    }
  }
  meter.Charge(
      rates::kLayOutHeuristic(tree.num_nodes(), std::ssize(entries_), std::ssize(strides_)));
}

// Small factors are added up beforehand, since search reads each table of a bucket at every visit.
void Heuristic::AddFactors(int node) {
  constexpr int64_t kMaxSumTuples = 256;
  const std::vector<Factor>& factors = tree_.nodes[node].factors;
  for (size_t next = 0; next < factors.size();) {
    std::vector<Term> terms;
    std::vector<int> scope;
    for (; next < factors.size(); ++next) {
      std::vector<int> wider = scope;
      wider.insert(wider.end(), factors[next].scope.begin(), factors[next].scope.end());
      std::sort(wider.begin(), wider.end());
      wider.erase(std::unique(wider.begin(), wider.end()), wider.end());
      if (!terms.empty() && combiner_.CountTuples(wider) > std::min(room_, kMaxSumTuples)) break;
      scope = std::move(wider);
      terms.emplace_back(factors[next]);
    }
    meter_.Charge(rates::kSumHeuristic(std::ssize(terms)));
    if (terms.size() == 1) {
      AddEntry(node, terms[0], 0);
    } else {
      room_ -= std::ssize(factor_sums_.emplace_back(combiner_.MinSum(terms, scope, scope)));
      AddEntry(node, Term(scope, factor_sums_.back().data()), 0);
    }
  }
}

void Heuristic::AddEntry(int node, Term term, int sum) {
  Entry entry = {term.costs, term.costs, static_cast<int32_t>(strides_.size()), 0, 0, sum, node};
  int64_t stride = 1;
  for (size_t i = term.scope.size(); i-- > 0; stride *= tree_.sizes[term.scope[i]]) {
    if (term.scope[i] == node) {
      entry.own_stride = static_cast<int32_t>(stride);
    } else {
      strides_.push_back({term.scope[i], static_cast<int32_t>(stride)});
      ++entry.num_strides;
    }
  }
  entries_.push_back(entry);
  nodes_[node].work += 8 + entry.num_strides + tree_.sizes[node] * 3 / 2 + (stride > 4096 ? 20 : 0);
}

const Cost* Heuristic::Row(const Entry& entry, const Assignment& values) const {
  int32_t offset = 0;
  const Stride* strides = strides_.data() + entry.first_stride;
  for (int i = 0; i < entry.num_strides; ++i) offset += values[strides[i].node] * strides[i].stride;
  return entry.costs + offset;
}

Cost Heuristic::SumOf(const std::vector<int>& entries, const Assignment& values) const {
  Cost sum = 0;
  for (const int e : entries) {
    const Entry& entry = entries_[e];
    sum += entry.row[values[entry.node] * entry.own_stride];
  }
  return sum;
}

void Heuristic::Expand(int node, Cost bound, const Assignment& values) {
  const NodeLayout& layout = nodes_[node];
  const int size = tree_.sizes[node];
  Cost* sums = sums_.data() + layout.first_sum;
  std::fill_n(sums, size, 0);
  // `bound` is an unsaturated sum of the messages that leave the subtree, so the last child's share
  // is what the others leave.
  Cost rest = bound - SumOf(layout.sent, values);
  for (size_t i = 1; i <= layout.open_children.size(); ++i) {
    const bool is_last = i == layout.open_children.size();
    const Cost passing =
        is_last ? rest : SumOf(nodes_[layout.open_children[i - 1]].passing, values);
    rest -= passing;
    std::fill_n(sums + i * size, size, passing);
  }
  for (int e = layout.first_entry; e < layout.end_entry; ++e) {
    Entry& entry = entries_[e];
    const Cost* row = entry.row = Row(entry, values);
    Cost* sum = sums + entry.sum * size;
    const int64_t stride = entry.own_stride;
    for (int a = 0; a < size; ++a) sum[a] = SaturatingAdd(sum[a], row[a * stride]);
  }
  meter_.Charge(rates::kBoundValues(layout.work));
}

void Heuristic::Complete(Assignment& values) {
  std::vector<Cost> costs;
  for (int node = 0; node < tree_.num_nodes(); ++node) {
    if (values[node] >= 0) continue;
    costs.assign(tree_.sizes[node], 0);
    for (int e = nodes_[node].first_entry; e < nodes_[node].end_entry; ++e) {
      const Cost* row = Row(entries_[e], values);
      for (size_t a = 0; a < costs.size(); ++a) {
        costs[a] = SaturatingAdd(costs[a], row[a * entries_[e].own_stride]);
      }
    }
    values[node] = static_cast<int>(std::min_element(costs.begin(), costs.end()) - costs.begin());
    meter_.Charge(rates::kBoundValues(nodes_[node].work));
  }
}

}  // namespace trailbound::internal
