#include "search/learning/encoding/variables.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "propagators/learning/integer/at_most_one.h"
#include "propagators/learning/integer/linear.h"
#include "search/learning/encoding/equivalences.h"
#include "search/learning/tuning.h"

namespace trailbound::internal::learning {
namespace {

// The difference between neighbours, if it is the same throughout.
std::optional<int64_t> CommonStep(std::span<const int64_t> numbers) {
  const int64_t step = numbers.size() > 1 ? numbers[1] - numbers[0] : 0;
  for (size_t a = 2; a < numbers.size(); ++a) {
    if (numbers[a] - numbers[a - 1] != step) return std::nullopt;
  }
  return step;
}

std::vector<int64_t> Indices(size_t size) {
  std::vector<int64_t> indices(size);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

}  // namespace

std::vector<std::vector<ValueIndex>> GroupValues(std::span<const int64_t> numbers) {
  std::vector<ValueIndex> order = Indices(numbers.size());
  std::ranges::stable_sort(order, {}, [&](ValueIndex a) { return numbers[a]; });
  std::vector<std::vector<ValueIndex>> groups;
  for (const ValueIndex a : order) {
    if (groups.empty() || numbers[groups.back()[0]] != numbers[a]) groups.emplace_back();
    groups.back().push_back(a);
  }
  return groups;
}

Variables::Variables(const Problem& problem, Solver& solver)
    : problem_(problem), solver_(solver), encoded_(problem.variables.size()) {
  std::vector<Equivalent> equivalents;
  if (Param<"learning.equivalences">(solver.meter())) equivalents = FindEquivalences(problem);
  for (VarId x = 0; x < problem.num_variables(); ++x) {
    const auto [leader, is_opposite] = equivalents.empty() ? Equivalent{x} : equivalents[x];
    leaders_.push_back(is_opposite ? x : leader);
    if (is_opposite) encoded_[x].values = {encoded_[leader].values[1], encoded_[leader].values[0]};
    if (size(x) == 1) encoded_[x].values = {kTrue};
    if (size(x) != 2 || leader != x) continue;
    const Literal one = solver.NewBoolean();
    encoded_[x] = {one.view, {~one, one}};
  }
}

void Variables::Link(View index, ValueIndex a, Literal equals) {
  solver_.AddClause({~equals, AtLeast(index, a)});
  solver_.AddClause({~equals, AtMost(index, a)});
  solver_.AddClause({equals, ~AtLeast(index, a), ~AtMost(index, a)});
}

void Variables::Equate(View view, std::span<const Literal> values,
                       std::span<const int64_t> numbers) {
  LinearSum& sum = equations_.emplace_back().Add(view, -1);
  for (size_t a = 0; a < values.size(); ++a) sum.Add(values[a], numbers[a]);
}

View Variables::Index(VarId x) {
  Encoded& encoded = encoded_[leaders_[x]];
  if (HasIndex(x)) return encoded.index;
  encoded.index = solver_.NewVariable(0, size(x) - 1);
  for (ValueIndex a = 0; a < std::ssize(encoded.values); ++a) {
    Link(encoded.index, a, encoded.values[a]);
  }
  if (HasValues(x)) Equate(encoded.index, encoded.values, Indices(size(x)));
  return encoded.index;
}

const std::vector<Literal>& Variables::Values(VarId x) {
  Encoded& encoded = encoded_[leaders_[x]];
  if (HasValues(x)) return encoded.values;
  std::vector<Literal> values;
  values.reserve(size(x));
  for (ValueIndex a = 0; a < size(x); ++a) {
    values.push_back(HasIndex(x) ? Equals(x, a) : solver_.NewBoolean());
  }
  AddExactlyOne(solver_, values);
  LinearSum& count = equations_.emplace_back(LinearSum{.constant = -1});
  for (const Literal value : values) count.Add(value, 1);
  if (HasIndex(x)) Equate(encoded.index, values, Indices(size(x)));
  return encoded.values = std::move(values);
}

Literal Variables::Equals(VarId x, ValueIndex a) {
  constexpr ValueIndex kAlwaysListed = 32;
  if (HasValues(x) || (!HasIndex(x) && size(x) <= kAlwaysListed)) return Values(x)[a];
  const View index = Index(x);
  if (a < solver_.bounds().Lower(index) || a > solver_.bounds().Upper(index)) return kFalse;
  const auto [entry, is_new] = single_values_.try_emplace({leaders_[x], a});
  if (is_new) Link(index, a, entry->second = solver_.NewBoolean());
  return entry->second;
}

Literal Variables::EqualsNumber(VarId x, const Numbering& numbering, int64_t number) {
  const auto& listed = numbering.listed;
  if (listed != nullptr) solver_.meter().Charge(size(x));
  const ValueIndex a =
      listed ? std::ranges::find(*listed, number) - listed->begin() : number - numbering.first;
  return a >= 0 && a < size(x) ? Equals(x, a) : kFalse;
}

Literal Variables::IsOneOf(VarId x, std::vector<ValueIndex> values) {
  if (values.empty()) return kFalse;
  if (std::ssize(values) == size(x)) return kTrue;
  if (values.size() == 1) return Values(x)[values[0]];
  if (const auto known = sets_.find({leaders_[x], values}); known != sets_.end())
    return known->second;
  std::vector<ValueIndex> others;
  std::ranges::set_difference(Indices(size(x)), values, std::back_inserter(others));
  if (others.size() == 1) return ~Values(x)[others[0]];
  const Literal member = solver_.NewBoolean();
  AddLadder(x, {others, values}, {{kTrue, member, kFalse}});
  return sets_[{leaders_[x], std::move(values)}] = member;
}

void Variables::AddLadder(VarId x, const std::vector<std::vector<ValueIndex>>& groups,
                          std::span<const Literal> at_least) {
  const std::vector<Literal>& values = Values(x);
  const Bounds& bounds = solver_.bounds();
  std::vector<Literal> clause;
  for (size_t k = 0; k < groups.size(); ++k) {
    const Literal reached = at_least[k];
    const Literal passed = at_least[k + 1];
    clause = {~reached, passed};
    for (const ValueIndex a : groups[k]) {
      solver_.AddClause({~values[a], reached});
      solver_.AddClause({~values[a], ~passed});
      clause.push_back(values[a]);
    }
    solver_.AddClause(clause);
    solver_.AddClause({~passed, reached});
    if (k == 0 || !bounds.IsBoolean(reached.view)) continue;
    LinearSum& sum = equations_.emplace_back().Add(reached, -1).Add(passed, 1);
    for (const ValueIndex a : groups[k]) sum.Add(values[a], 1);
  }
}

Shifted Variables::Mapped(VarId x, const std::vector<int64_t>& numbers) {
  solver_.meter().Charge(10 * size(x));
  const std::optional<int64_t> step = CommonStep(numbers);
  if (step == 0) return {kZero, numbers[0]};
  if (step == 1) return {Index(x), numbers[0]};
  if (step == -1) return {-Index(x), numbers[0]};
  const auto [entry, is_new] = mapped_.try_emplace({leaders_[x], numbers});
  if (!is_new) return {entry->second};
  const auto [least, most] = std::ranges::minmax(numbers);
  const View view = entry->second = solver_.NewVariable(least, most);
  if (step.has_value()) {
    AddEqual(solver_, LinearSum().Add(view, 1).Add(Index(x), -*step), numbers[0]);
    return {view};
  }
  const std::vector<std::vector<ValueIndex>> groups = GroupValues(numbers);
  std::vector<Literal> at_least = {kTrue};
  for (size_t k = 1; k < groups.size(); ++k) {
    at_least.push_back(AtLeast(view, numbers[groups[k][0]]));
    solver_.AddClause({AtMost(view, numbers[groups[k - 1][0]]), at_least.back()});
  }
  at_least.push_back(kFalse);
  AddLadder(x, groups, at_least);
  Equate(view, Values(x), numbers);
  return {view};
}

std::vector<int64_t> Variables::MappingTo(View view, VarId x) const {
  for (auto entry = mapped_.lower_bound({leaders_[x], {}});
       entry != mapped_.end() && entry->first.first == leaders_[x]; ++entry) {
    if (entry->second.variable() != view.variable()) continue;
    std::vector<int64_t> numbers = entry->first.second;
    for (int64_t& number : numbers) number = entry->second == view ? number : -number;
    return numbers;
  }
  return {};
}

Shifted Variables::Number(VarId x, const Numbering& numbering) {
  return numbering.listed ? Mapped(x, *numbering.listed) : Shifted{Index(x), numbering.first};
}

void Variables::AddNumber(LinearSum& sum, VarId x, const Numbering& numbering,
                          int64_t coefficient) {
  if (coefficient == 0) return;
  const std::optional<int64_t> step = numbering.listed ? CommonStep(*numbering.listed) : 1;
  if (!step.has_value()) {
    sum.Add(Number(x, numbering), coefficient);
    return;
  }
  sum.constant += Wide{coefficient} * numbering[0];
  if (size(x) == 2) sum.Add(Values(x)[1], coefficient * *step);
  if (size(x) > 2) sum.Add(Index(x), coefficient * *step);
}

void Variables::Finish() {
  for (VarId x = 0; x < problem_.num_variables(); ++x) {
    if (!HasValues(x)) Index(x);
  }
}

Assignment Variables::Solution() const {
  const Bounds& bounds = solver_.bounds();
  Assignment assignment(encoded_.size());
  for (VarId x = 0; x < problem_.num_variables(); ++x) {
    const Encoded& encoded = encoded_[leaders_[x]];
    if (HasIndex(x)) assignment[x] = bounds.Lower(encoded.index);
    while (!HasIndex(x) && !bounds.IsTrue(encoded.values[assignment[x]])) ++assignment[x];
  }
  return assignment;
}

void Variables::Prioritize(Branching& branching) const {
  for (const Encoded& encoded : encoded_) {
    if (encoded.values.size() > 2) branching.Group(encoded.values);
    for (const Literal value : encoded.values) {
      branching.Enlist(value.view);
      if (encoded.values.size() > 2) branching.PreferLow(-value.view);
    }
  }
}

void Variables::Target(const Assignment& assignment, Branching& branching) const {
  const int num_variables = solver_.bounds().num_variables();
  solver_.meter().Charge(10 * (num_variables + std::ssize(solver_.differences().arcs())));
  std::vector<int64_t> known(num_variables, Branching::kNoValue);
  const auto set = [&](Literal boolean, bool holds) {
    known[boolean.view.variable()] = holds != boolean.view.negated() ? 1 : 0;
  };
  for (VarId x = 0; x < problem_.num_variables(); ++x) {
    const auto& [index, values] = encoded_[x];
    for (ValueIndex a = 0; a < std::ssize(values); ++a) set(values[a], a == assignment[x]);
    if (index != kZero) known[index.variable()] = assignment[x];
  }
  for (const auto& [key, equals] : single_values_) set(equals, assignment[key.first] == key.second);
  for (const auto& [key, member] : sets_) {
    set(member, std::ranges::binary_search(key.second, assignment[key.first]));
  }
  for (const auto& [key, view] : mapped_)
    known[view.variable()] = key.second[assignment[key.first]];
  known[kZero.variable()] = 0;
  const auto value = [&](View view) { return (view.negated() ? -1 : 1) * known[view.variable()]; };
  const auto is_known = [&](View view) { return known[view.variable()] != Branching::kNoValue; };
  for (const Differences::Arc& arc : solver_.differences().arcs()) {
    if (!is_known(arc.source) || !is_known(arc.target) || !is_known(arc.lag) ||
        is_known(arc.condition))
      continue;
    set(Raised(arc.condition),
        value(arc.target) >= value(arc.source) + value(arc.lag) + arc.offset);
  }
  for (int variable = 1; variable < num_variables; ++variable) {
    branching.Target(View::Of(variable), known[variable]);
  }
}

}  // namespace trailbound::internal::learning
