#include "search/local/trackers/linear_tracker.h"

#include <cmath>

#include "absl/container/flat_hash_map.h"

namespace trailbound::internal {

LinearTracker::LinearTracker(const Problem& problem, const LinearSystem& linear,
                             Violations& violations)
    : linear_(linear),
      violations_(violations),
      first_value_(problem.variables.size(), -1),
      sums_(linear.size()),
      sides_(linear.size()),
      units_(linear.size()),
      staged_(linear.size() + 1) {
  violations.Add(linear.size());
  int64_t num_values = 0;
  for (int t = 0; t < linear.size(); ++t) {
    const Goal& goal = linear[t].goal;
    sums_[t] = {.low = goal.low,
                .high = goal.high,
                .hard_below = goal.shortage == kForbidden,
                .hard_above = goal.excess == kForbidden};
    double total = 0;
    double count = 0;
    for (const LinearSystem::Part& part : linear.parts(t)) {
      total += std::abs(static_cast<double>(part.slope));
      count += std::max(part.num_terms, 1);
      for (const LinearSystem::Term& term : linear.terms(part)) {
        total += std::abs(static_cast<double>(term.coefficient));
      }
      if (part.num_terms == 0 || first_value_[part.x] >= 0) continue;
      first_value_[part.x] = num_values;
      num_values += problem.variables[part.x].size;
    }
    units_[t] = count > 0 ? total / count : 1;
  }
  terms_ = Lists<Entry>(num_values, [&](auto add) {
    for (int t = 0; t < linear.size(); ++t) {
      for (const LinearSystem::Part& part : linear.parts(t)) {
        for (const LinearSystem::Term& term : linear.terms(part)) {
          add(first_value_[part.x] + term.value, Entry{t, term.coefficient});
        }
      }
    }
  });
  ShareEqualLists(problem);
  slopes_ = Lists<Entry>(problem.num_variables(), [&](auto add) {
    for (int t = 0; t < linear.size(); ++t) {
      for (const LinearSystem::Part& part : linear.parts(t)) {
        if (part.slope != 0) add(part.x, Entry{t, part.slope});
      }
    }
  });
}

// Variables with the same terms read the same lists, which then stay in the cache.
void LinearTracker::ShareEqualLists(const Problem& problem) {
  absl::flat_hash_map<uint64_t, VarId> known;
  for (VarId x = 0; x < problem.num_variables(); ++x) {
    if (first_value_[x] < 0) continue;
    const ValueIndex size = problem.variables[x].size;
    uint64_t key = size;
    for (ValueIndex a = 0; a < size; ++a) {
      for (const Entry& entry : terms_[first_value_[x] + a]) key = Scramble(key + a) ^ entry.row;
    }
    const VarId y = known.try_emplace(key, x).first->second;
    bool is_equal = y != x && problem.variables[y].size == size;
    for (ValueIndex a = 0; a < size && is_equal; ++a) {
      is_equal = std::ranges::equal(terms_[first_value_[x] + a], terms_[first_value_[y] + a]);
    }
    if (is_equal) first_value_[x] = first_value_[y];
  }
}

// The least violation of a hard side costs its weight, and so does each further unit.
LinearTracker::Side LinearTracker::SideOf(int t, Cost cost, double weight) const {
  if (cost == kForbidden) return {0, weight / units_[t], weight - weight / units_[t]};
  const auto amount = static_cast<double>(cost);
  switch (linear_[t].goal.shape) {
    case Goal::Shape::kLinear:
      return {.slope = amount};
    case Goal::Shape::kQuadratic:
      return {.square = amount};
    case Goal::Shape::kPairs:
      return {.square = amount / 2, .slope = amount / 2};
    case Goal::Shape::kStep:
      break;
  }
  return {.offset = amount};
}

double LinearTracker::Violation(int t) const {
  const Sum& own = sums_[t];
  const Side side = SideOf(t, kForbidden, 1);
  return std::max(own.hard_below ? side.At(own.low - own.now) : 0,
                  own.hard_above ? side.At(own.now - own.high) : 0);
}

void LinearTracker::Keep(int t) {
  Sum& own = sums_[t];
  own.kept = own.now;
  own.penalty = Penalty(t, own.now);
  if (own.hard_below || own.hard_above) {
    violations_.Mark(
        t, (own.hard_below && own.now < own.low) || (own.hard_above && own.now > own.high));
  }
}

double LinearTracker::Reweigh(int t) {
  const Goal& goal = linear_[t].goal;
  const double weight = violations_.weight(t);
  sides_[t] = {SideOf(t, goal.shortage, weight), SideOf(t, goal.excess, weight)};
  const double before = sums_[t].penalty;
  Keep(t);
  return sums_[t].penalty - before;
}

double LinearTracker::Reset(const Assignment& values) {
  for (Sum& own : sums_) own.now = 0;
  for (VarId x = 0; x < values.size(); ++x) {
    for (const Entry& entry : slopes_[x]) sums_[entry.row].now += entry.coefficient * values[x];
    if (first_value_[x] < 0) continue;
    SetHolder(x, values[x]);
    for (const Entry& entry : terms_[first_value_[x] + values[x]]) {
      sums_[entry.row].now += entry.coefficient;
    }
  }
  double energy = 0;
  for (int t = 0; t < linear_.size(); ++t) {
    Reweigh(t);
    energy += sums_[t].penalty;
  }
  return energy;
}

void LinearTracker::Commit() {
  for (const int t : staged()) {
    sums_[t].is_staged = false;
    if (sums_[t].now != sums_[t].kept) Keep(t);
  }
  num_staged_ = 0;
}

}  // namespace trailbound::internal
