#include "api/stepwise/interval_kernel.h"

#include <algorithm>
#include <set>
#include <utility>

namespace trailbound::api {

using internal::ValueIndex;
using internal::VarId;

IntervalKernel::IntervalKernel(const internal::Problem& problem, internal::Cost top,
                               internal::Meter& meter)
    : solver_(meter), encoding_(problem, solver_, top) {
  constexpr ValueIndex kSmallDomain = 64;
  internal::learning::Variables& encoded = encoding_.variables;
  for (VarId x = 0; x < problem.num_variables(); ++x) {
    variables_.push_back({encoded.Index(x)});
    if (encoded.HasValues(x) || problem.variables[x].size <= kSmallDomain) {
      variables_.back().values = encoded.Values(x);
    }
  }
  owners_.resize(solver_.bounds().num_variables());
  for (VarId x = 0; x < problem.num_variables(); ++x) {
    owners_[variables_[x].index.variable()].push_back(x);
    for (const Literal value : variables_[x].values) owners_[value.view.variable()].push_back(x);
  }
  if (solver_.refuted()) failure_.emplace();
}

void IntervalKernel::Push() {
  solver_.Push();
  marks_.push_back(hole_log_.size());
}

void IntervalKernel::Pop() {
  solver_.PopTo(solver_.level() - 1);
  for (; hole_log_.size() > marks_.back(); hole_log_.pop_back()) holes_.erase(hole_log_.back());
  marks_.pop_back();
  while (!sources_.empty() && sources_.back().first >= now()) sources_.pop_back();
  failure_.reset();
}

void IntervalKernel::Set(Literal literal, const Source& source) {
  internal::learning::Bounds& bounds = solver_.bounds();
  if (failed() || bounds.IsTrue(literal)) return;
  if (bounds.IsFalse(literal)) {
    failure_ = {{~literal}, {source}};
    return;
  }
  if (solver_.level() > 0) sources_.emplace_back(now(), source);
  bounds.Set(literal, internal::learning::Reason{});
}

void IntervalKernel::SkipHoles(VarId x) {
  const internal::learning::Bounds& bounds = solver_.bounds();
  for (const internal::learning::View view : {variables_[x].index, -variables_[x].index}) {
    const int sign = view == variables_[x].index ? 1 : -1;
    while (!failed()) {
      const auto hole = holes_.find({x, sign * bounds.Lower(view)});
      if (hole == holes_.end()) break;
      Source source = hole->second;
      source.premise = bounds.Floor(view);
      Set(AtLeast(view, bounds.Lower(view) + 1), source);
    }
  }
}

void IntervalKernel::Remove(VarId x, ValueIndex a, const Source& source) {
  if (failed() || !Contains(x, a)) return;
  if (!variables_[x].values.empty()) return Set(~variables_[x].values[a], source);
  holes_.emplace(hole_log_.emplace_back(x, a), source);
}

template <typename SourceOf>
void IntervalKernel::KeepBetween(VarId x, Ends ends, SourceOf source_of) {
  const ValueIndex last = encoding_.problem.variables[x].size - 1;
  Set(AtLeast(variables_[x].index, ends.first), source_of({0, ends.first - 1}));
  Set(AtMost(variables_[x].index, ends.second), source_of({ends.second + 1, last}));
}

template <typename SourceOf>
void IntervalKernel::Impose(const internal::Assumption& fact, SourceOf source_of) {
  using Is = internal::Condition::Relation;
  const auto& [x, relation, value, ranks] = fact;
  if (ranks != nullptr) {
    for (const ValueIndex a : Domain(x)) {
      if (!fact.Allows(a)) Remove(x, a, source_of({a, a}));
    }
  } else if (relation == Is::kNotEqual) {
    Remove(x, value, source_of({value, value}));
  } else {
    const ValueIndex last = encoding_.problem.variables[x].size - 1;
    KeepBetween(x, {relation == Is::kAtMost ? 0 : value, relation == Is::kAtLeast ? last : value},
                source_of);
  }
}

// After a change to the variable, under so many steps.
void IntervalKernel::Close(VarId x, int num_steps) {
  SkipHoles(x);
  if (const auto [low, high] = EndsOf(x); low > high && !failed()) failure_ = {{}, {{num_steps}}};
}

void IntervalKernel::Apply(const Step& step, int place) {
  const VarId x = step.x;
  const ValueIndex size = encoding_.problem.variables[x].size;
  const auto source_of = [&](Ends values) { return Source{.part = {{place, values}}}; };
  if (const auto* const kept = std::get_if<Indices>(&step.change)) {
    KeepBetween(x, kept->empty() ? Ends(size, size) : Ends(kept->front(), kept->back()), source_of);
    for (size_t i = 1; i < kept->size(); ++i) {
      for (ValueIndex a = (*kept)[i - 1] + 1; a < (*kept)[i]; ++a) Remove(x, a, source_of({a, a}));
    }
  } else if (const auto* const decision = std::get_if<Step::Decision>(&step.change)) {
    Impose(decision->assumption, source_of);
  }
  Close(x, place + 1);
}

void IntervalKernel::Import(const internal::Assumption& fact, int num_steps) {
  Impose(fact, [&](Ends) { return Source{num_steps}; });
  Close(fact.variable, num_steps);
}

void IntervalKernel::Import(VarId x, ValueIndex a, int num_steps) {
  Remove(x, a, {num_steps});
  SkipHoles(x);
}

void IntervalKernel::Propagate(internal::Cost upper_bound) {
  Set(encoding_.objective.Below(upper_bound), {});
  while (!failed()) {
    if (!solver_.Propagate()) return FailInSolver();
    const Time fixpoint = now();
    for (auto hole = holes_.begin(); hole != holes_.end();
         hole = holes_.lower_bound({hole->first.first + 1, 0})) {
      SkipHoles(hole->first.first);
    }
    if (now() == fixpoint || solver_.interrupted()) return;
  }
}

void IntervalKernel::FailInSolver() {
  failure_.emplace();
  if (!solver_.refuted()) solver_.ExplainFailure(failure_->literals);
}

Ends IntervalKernel::EndsAt(VarId x, Time time) const {
  const internal::learning::View index = variables_[x].index;
  return {solver_.bounds().LowerAt(index, time), -solver_.bounds().LowerAt(-index, time)};
}

bool IntervalKernel::ContainsAt(VarId x, ValueIndex a, Time time) const {
  const auto [low, high] = EndsAt(x, time);
  if (a < low || a > high) return false;
  if (variables_[x].values.empty()) return !holes_.contains({x, a});
  const Literal gone = ~variables_[x].values[a];
  return solver_.bounds().LowerAt(gone.view, time) < gone.bound;
}

Ends IntervalKernel::EndsOf(VarId x) const {
  auto [low, high] = EndsAt(x, now());
  while (low <= high && !Contains(x, low)) ++low;
  while (low < high && !Contains(x, high)) --high;
  return {low, high};
}

Indices IntervalKernel::Domain(VarId x) const {
  Indices left;
  for (auto [a, high] = EndsOf(x); a <= high; ++a) {
    if (Contains(x, a)) left.push_back(a);
  }
  return left;
}

std::vector<VarId> IntervalKernel::ChangedSince(Time time) const {
  std::vector<VarId> changed;
  for (; time < now(); ++time) {
    const std::vector<VarId>& owners = owners_[solver_.bounds().event(time).view.variable()];
    changed.insert(changed.end(), owners.begin(), owners.end());
  }
  std::ranges::sort(changed);
  changed.erase(std::unique(changed.begin(), changed.end()), changed.end());
  return changed;
}

void IntervalKernel::ListLosses(VarId x, Time time, std::vector<IndexPair>& losses) const {
  const auto [new_low, new_high] = EndsAt(x, now());
  for (auto [a, high] = EndsAt(x, time); a <= high; ++a) {
    if (a == new_low && variables_[x].values.empty()) a = new_high;
    if (ContainsAt(x, a, time) && !Contains(x, a)) losses.emplace_back(x, a);
  }
}

// Of a value that is gone. If both its Boolean and a bound say so, the earlier one is the cause.
void IntervalKernel::AddLoss(VarId x, ValueIndex a, Leads& leads) const {
  if (const auto hole = holes_.find({x, a}); hole != holes_.end())
    return leads.sources.push_back(hole->second);
  const internal::learning::Bounds& bounds = solver_.bounds();
  const auto& [index, values] = variables_[x];
  const Literal causes[] = {values.empty() ? internal::learning::kFalse : ~values[a],
                            AtLeast(index, a + 1), AtMost(index, a - 1)};
  leads.literals.push_back(std::ranges::min(causes, {}, [&](Literal cause) {
    return bounds.IsTrue(cause) ? bounds.TimeOf(cause) : now();
  }));
}

std::optional<Grounds> IntervalKernel::Explain(const internal::Assumption& fact) {
  using Is = internal::Condition::Relation;
  const auto& [x, relation, value, ranks] = fact;
  const ValueIndex last = encoding_.problem.variables[x].size - 1;
  Leads leads;
  bool holds = true;
  const auto add_losses = [&, x = x](ValueIndex from, ValueIndex to) {
    for (ValueIndex a = std::max<ValueIndex>(from, 0); a <= to && holds; ++a) {
      if (fact.Allows(a)) continue;
      holds = !Contains(x, a);
      if (holds) AddLoss(x, a, leads);
    }
  };
  const auto [low, high] = EndsAt(x, now());
  if (ranks != nullptr) {
    add_losses(0, last);
  } else if (relation == Is::kNotEqual) {
    add_losses(value, value);
  } else {
    if (relation != Is::kAtMost) {
      leads.literals.push_back(AtLeast(variables_[x].index, std::min(value, low)));
      add_losses(low, std::min(value - 1, last));
    }
    if (relation != Is::kAtLeast) {
      leads.literals.push_back(AtMost(variables_[x].index, std::max(value, high)));
      add_losses(value + 1, high);
    }
  }
  return holds ? std::optional(Trace(std::move(leads))) : std::nullopt;
}

Grounds IntervalKernel::ExplainLowerBound() {
  return Trace({{solver_.bounds().Floor(encoding_.objective.view())}});
}

Grounds IntervalKernel::ExplainFailure() { return Trace(*failure_); }

Grounds IntervalKernel::Trace(Leads leads) {
  Grounds grounds;
  std::set<Time> traced;
  while (!leads.literals.empty() || !leads.sources.empty()) {
    for (const Literal decision : analysis_.DecisionsBehind(std::exchange(leads.literals, {}))) {
      const Time time = solver_.bounds().TimeOf(decision);
      if (!traced.insert(time).second) continue;
      leads.sources.push_back(
          std::ranges::lower_bound(sources_, time, {}, &std::pair<Time, Source>::first)->second);
    }
    for (const auto& [num_whole, part, premise] : std::exchange(leads.sources, {})) {
      grounds.num_whole = std::max(grounds.num_whole, num_whole);
      if (part) grounds.parts.push_back(*part);
      if (premise != internal::learning::kTrue) leads.literals.push_back(premise);
    }
  }
  return grounds;
}

}  // namespace trailbound::api
