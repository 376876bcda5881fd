#include "search/and_or/mini_buckets.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "search/and_or/work_rates.h"

namespace trailbound::internal {
namespace {

// Turns each part's minima over the variables that all share into the amounts that make them equal.
// These add up to zero, so the bucket's total stays as it was.
void MatchMoments(std::vector<std::vector<Cost>>& minima) {
  const int parts = static_cast<int>(minima.size());
  for (size_t t = 0; t < minima[0].size(); ++t) {
    Cost total = 0;
    for (const std::vector<Cost>& part : minima) total = SaturatingAdd(total, part[t]);
    if (total >= kForbidden) {
      for (std::vector<Cost>& part : minima) part[t] = kForbidden;
      continue;
    }
    const Cost share = total / parts;
    for (std::vector<Cost>& part : minima) part[t] = share - part[t];
    minima[0][t] += total - share * parts;
  }
}

}  // namespace

MiniBuckets::MiniBuckets(const PseudoTree& tree, int64_t max_tuples, Meter& meter)
    : tree_(tree),
      meter_(meter),
      combiner_(tree.sizes, meter),
      sent_(tree.num_nodes()),
      received_(tree.num_nodes()),
      exact_(tree.num_nodes(), 1),
      next_(tree.num_nodes() - 1) {
  for (int node = next_; node > 0; --node) {
    Split(node, max_tuples);
    if (sent_[node].size() > 1) exact_[node] = 0;
    if (!is_exact(node)) exact_[tree.nodes[node].parent] = 0;
  }
}

// The largest tables first, each into the part that it enlarges least.
void MiniBuckets::Split(int node, int64_t max_tuples) {
  struct Item {
    int64_t tuples;
    const std::vector<int>* scope;
    int index;
    bool is_message;
  };
  std::vector<Item> items;
  const std::vector<Factor>& factors = tree_.nodes[node].factors;
  items.reserve(factors.size() + received_[node].size());
  for (int f = 0; f < factors.size(); ++f) {
    items.push_back({factors[f].size(), &factors[f].scope, f, false});
  }
  for (const int m : received_[node]) {
    items.push_back({combiner_.CountTuples(messages_[m].scope), &messages_[m].scope, m, true});
  }
  std::stable_sort(items.begin(), items.end(),
                   [](const Item& a, const Item& b) { return a.tuples > b.tuples; });

  std::vector<Message> parts = {{.source = node, .scope = {node}}};
  std::vector<int64_t> tuples = {tree_.sizes[node]};
  for (const Item& item : items) {
    size_t best = parts.size();
    int64_t least_growth = INT64_MAX;
    for (size_t p = 0; p < parts.size(); ++p) {
      int64_t growth = 1;
      for (const int y : *item.scope) {
        if (std::binary_search(parts[p].scope.begin(), parts[p].scope.end(), y)) continue;
        growth = SaturatingMultiply(growth, tree_.sizes[y]);
      }
      const bool fits = growth == 1 || &item == items.data() ||
                        SaturatingMultiply(tuples[p], growth) <= max_tuples;
      if (!fits || growth >= least_growth) continue;
      best = p;
      least_growth = growth;
    }
    if (best == parts.size()) {
      parts.push_back({.source = node});
      tuples.push_back(0);
    }
    Message& part = parts[best];
    for (const int y : *item.scope) {
      const auto at = std::lower_bound(part.scope.begin(), part.scope.end(), y);
      if (at == part.scope.end() || *at != y) part.scope.insert(at, y);
    }
    tuples[best] = combiner_.CountTuples(part.scope);
    (item.is_message ? part.messages : part.factors).push_back(item.index);
    meter_.Charge(rates::kPlaceInBucket(int64_t{std::ssize(*item.scope)} * std::ssize(parts)));
  }

  for (size_t p = 0; p < parts.size(); ++p) {
    const auto count = static_cast<double>(tuples[p]);
    const auto terms = static_cast<double>(parts[p].factors.size() + parts[p].messages.size());
    bytes_ += sizeof(Cost) * count / tree_.sizes[node];
    work_ += count * (parts.size() > 1 ? 2 : 1) * (3 + 0.7 * terms);
    parts[p].scope.pop_back();
    sent_[node].push_back(static_cast<int>(messages_.size()));
    received_[parts[p].target()].push_back(sent_[node].back());
    messages_.push_back(std::move(parts[p]));
  }
  meter_.Charge(rates::kPlanBucket(std::ssize(parts)));
}

void MiniBuckets::Send(int node) {
  const std::vector<int>& sent = sent_[node];
  std::vector<std::vector<Term>> terms(sent.size());
  std::vector<std::vector<int>> scopes;
  for (size_t p = 0; p < sent.size(); ++p) {
    const Message& part = messages_[sent[p]];
    for (const int f : part.factors) terms[p].emplace_back(tree_.nodes[node].factors[f]);
    for (const int m : part.messages) {
      terms[p].emplace_back(messages_[m].scope, messages_[m].costs.data());
    }
    scopes.push_back(part.scope);
    scopes.back().push_back(node);
  }

  std::vector<int> shared = scopes[0];
  std::vector<std::vector<Cost>> shifts;
  if (sent.size() > 1) {
    for (const std::vector<int>& scope : scopes) {
      std::erase_if(shared,
                    [&](int y) { return !std::binary_search(scope.begin(), scope.end(), y); });
    }
    for (size_t p = 0; p < sent.size(); ++p) {
      shifts.push_back(combiner_.MinSum(terms[p], scopes[p], shared));
    }
    MatchMoments(shifts);
    // A negative term can undo a saturation, which only lowers the sum, and never below zero.
    for (size_t p = 0; p < sent.size(); ++p) terms[p].emplace_back(shared, shifts[p].data());
  }
  for (size_t p = 0; p < sent.size(); ++p) {
    Message& part = messages_[sent[p]];
    part.costs = combiner_.MinSum(terms[p], scopes[p], part.scope);
  }
  meter_.Charge(rates::kSendMessages(std::ssize(sent)));
}

bool MiniBuckets::Compute(int64_t deadline) {
  while (next_ > 0 && meter_.work() < deadline && !meter_.Stopped()) Send(next_--);
  return next_ == 0 && !meter_.Stopped();
}

}  // namespace trailbound::internal
