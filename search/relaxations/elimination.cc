#include "search/relaxations/elimination.h"

#include <algorithm>
#include <set>
#include <utility>

namespace trailbound::internal {

std::optional<Elimination> Elimination::Plan(std::vector<int> sizes, std::vector<Factor> factors,
                                             int64_t most_tuples, Meter& meter) {
  constexpr int64_t kWorkPerTuple = 3;
  Elimination plan;
  plan.sizes_ = std::move(sizes);
  plan.factors_ = std::move(factors);
  plan.tuple_.resize(plan.sizes_.size());
  if (!plan.ChooseOrder(most_tuples, meter)) return std::nullopt;
  std::vector<int> turns(plan.sizes_.size());
  for (int b = 0; b < std::ssize(plan.buckets_); ++b) {
    Bucket& bucket = plan.buckets_[b];
    turns[bucket.scope.back()] = b;
    bucket.output = static_cast<int>(plan.factors_.size());
    const size_t rest = bucket.fixed.size() / plan.sizes_[bucket.scope.back()];
    plan.factors_.push_back(
        {{bucket.scope.begin(), bucket.scope.end() - 1}, std::vector<Cost>(rest), true});
  }
  for (int f = 0; f < std::ssize(plan.factors_); ++f) {
    Factor& factor = plan.factors_[f];
    if (factor.scope.empty()) continue;
    const int first = std::ranges::min(factor.scope, {}, [&](int x) { return turns[x]; });
    Bucket& bucket = plan.buckets_[turns[first]];
    if (factor.changes) {
      bucket.inputs.push_back(f);
      continue;
    }
    plan.AddTo(bucket.scope, factor, bucket.fixed);
    factor = {};
    meter.Charge(kWorkPerTuple * std::ssize(bucket.fixed));
    if (meter.Stopped()) return std::nullopt;
  }
  return plan;
}

// Next is the variable whose neighbours have the fewest tuples with it.
bool Elimination::ChooseOrder(int64_t most_tuples, Meter& meter) {
  constexpr int64_t kWorkPerNeighbour = 50;
  std::vector<std::set<int>> near(sizes_.size());  // With itself.
  const auto join = [&](const auto& scope) {
    for (const int x : scope) near[x].insert(scope.begin(), scope.end());
    meter.Charge(kWorkPerNeighbour * std::ssize(scope) * std::ssize(scope));
  };
  const auto rank = [&](int x) {
    int64_t tuples = 1;
    for (const int y : near[x]) tuples = SaturatingMultiply(tuples, sizes_[y]);
    return std::pair(tuples, x);
  };
  for (const Factor& factor : factors_) join(factor.scope);
  std::set<std::pair<int64_t, int>> waiting;
  for (int x = 0; x < std::ssize(sizes_); ++x) {
    near[x].insert(x);
    waiting.insert(rank(x));
  }
  while (!waiting.empty()) {
    const auto [tuples, x] = waiting.extract(waiting.begin()).value();
    if ((num_tuples_ += tuples) > most_tuples || meter.Stopped()) return false;
    near[x].erase(x);
    std::vector<int> scope(near[x].begin(), near[x].end());
    for (const int y : scope) waiting.erase(rank(y));
    join(scope);
    for (const int y : scope) {
      near[y].erase(x);
      waiting.insert(rank(y));
    }
    scope.push_back(x);
    buckets_.push_back({std::move(scope), std::vector<Cost>(tuples)});
  }
  return true;
}

// `sums` is a table on `scope`, which has all the factor's variables.
void Elimination::AddTo(std::span<const int> scope, const Factor& factor,
                        std::vector<Cost>& sums) const {
  std::vector<int64_t> strides(scope.size());
  int64_t stride = 1;
  for (size_t i = factor.scope.size(); i-- > 0; stride *= sizes_[factor.scope[i]]) {
    strides[std::ranges::find(scope, factor.scope[i]) - scope.begin()] = stride;
  }
  std::vector<int> tuple(scope.size());
  const int size = sizes_[scope.back()];
  const Cost* from = factor.costs.data();
  for (Cost* to = sums.data(); to != sums.data() + sums.size(); to += size) {
    for (int a = 0; a < size; ++a) to[a] = SaturatingAdd(to[a], from[a * strides.back()]);
    for (size_t i = scope.size() - 1; i-- > 0; tuple[i] = 0) {
      if (++tuple[i] < sizes_[scope[i]]) {
        from += strides[i];
        break;
      }
      from -= strides[i] * (tuple[i] - 1);
    }
  }
}

int64_t Elimination::IndexIn(std::span<const int> scope) const {
  int64_t index = 0;
  for (const int x : scope) index = index * sizes_[x] + tuple_[x];
  return index;
}

Cost Elimination::Solve(Meter& meter) {
  constexpr int64_t kWorkPerBucket = 500;
  Cost total = 0;
  for (const Bucket& bucket : buckets_) {
    sums_ = bucket.fixed;
    for (const int f : bucket.inputs) AddTo(bucket.scope, factors_[f], sums_);
    const int size = sizes_[bucket.scope.back()];
    std::vector<Cost>& least = factors_[bucket.output].costs;
    for (size_t i = 0; i < least.size(); ++i)
      least[i] = std::ranges::min(std::span(sums_).subspan(i * size, size));
    if (bucket.scope.size() == 1) total = SaturatingAdd(total, least[0]);
    meter.Charge(kWorkPerBucket + std::ssize(sums_) * (1 + std::ssize(bucket.inputs)) * 3 / 2);
  }
  for (auto bucket = buckets_.rbegin(); bucket != buckets_.rend(); ++bucket) {
    const int x = bucket->scope.back();
    std::pair<Cost, int> best = {INT64_MAX, 0};
    for (tuple_[x] = 0; tuple_[x] < sizes_[x]; ++tuple_[x]) {
      Cost cost = bucket->fixed[IndexIn(bucket->scope)];
      for (const int f : bucket->inputs) cost = SaturatingAdd(cost, factors_[f].costs[ChoiceIn(f)]);
      best = std::min(best, {cost, tuple_[x]});
    }
    tuple_[x] = best.second;
  }
  return total;
}

}  // namespace trailbound::internal
