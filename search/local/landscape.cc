#include "search/local/landscape.h"

#include <algorithm>
#include <utility>

#include "model/evaluate.h"

namespace trailbound::internal {

Landscape::Landscape(const Patterns& patterns, Meter& meter)
    : patterns_(patterns),
      problem_(patterns.problem),
      meter_(meter),
      linear_(problem_, patterns.linear, violations_),
      pairs_(problem_, violations_, meter),
      rules_(patterns),
      places_(problem_.variables.size(), -1) {
  // A table that gives an image costs what its input's value says.
  std::vector<bool> is_folded(problem_.functions.size());
  for (const Defined& defined : patterns.defined) {
    if (defined.image.empty()) continue;
    const Function& function = problem_.functions[defined.functions[0]];
    const int input = function.scope[0] == defined.y ? 1 : 0;
    std::vector<Cost> costs(defined.image.size(), kForbidden);
    Assignment pair(2);
    for (ValueIndex a = 0; a < costs.size(); ++a) {
      pair[input] = a;
      pair[1 - input] = defined.image[a];
      if (defined.image[a] != kNoValue) costs[a] = function.table()->At(pair);
    }
    if (std::ranges::max(costs) > 0) pairs_.AddUnary(function.scope[input], costs);
    is_folded[defined.functions[0]] = true;
  }
  for (int f = 0; f < is_folded.size() && !meter.Stopped(); ++f) {
    if (!is_folded[f] && !patterns.linear.Covers(f)) AddFunction(f);
    meter.Charge(100);
  }
  pairs_.Finish();
  first_watched_ = violations_.Add(static_cast<int>(watched_.size()));
  memberships_ = Lists<Membership>(problem_.num_variables(), [&](auto add) {
    for (int w = 0; w < watched_.size(); ++w) {
      const std::vector<VarId>& scope = problem_.functions[watched_[w].function].scope;
      for (int i = 0; i < scope.size(); ++i) add(scope[i], Membership{w, i});
    }
  });
  for (VarId x = 0; x < problem_.num_variables(); ++x) {
    if (IsFree(x) && problem_.variables[x].size > 1) free_.push_back(x);
    is_plain_.push_back(!linear_.Has(x) && memberships_[x].empty() && !rules_.Reads(x) ? 1 : 0);
    has_tables_ |= pairs_.HasTables(x);
  }
}

void Landscape::AddFunction(int f) {
  const Function& function = problem_.functions[f];
  const Table* const table = function.table();
  if (function.arity() == 0) {
    constant_ += static_cast<double>(table->At({}));
  } else if (table != nullptr && function.arity() == 1) {
    pairs_.AddUnary(function.scope[0], table->DenseCosts());
  } else if (table == nullptr || function.arity() > 2 || !pairs_.AddBinary(f)) {
    watched_.push_back({MakeTracker(problem_, function, meter_), f, Assignment(function.arity())});
  }
}

bool Landscape::IsOnlyInRows(VarId x) const {
  return IsFree(x) && memberships_[x].empty() && !rules_.Reads(x) && !pairs_.HasTables(x);
}

void Landscape::Reset(const Assignment& values) {
  values_ = values;
  rules_.ComputeAll(values_);
  energy_ = constant_ + linear_.Reset(values_) + pairs_.Reset(values_);
  for (int w = 0; w < watched_.size(); ++w) {
    Watched& own = watched_[w];
    const std::vector<VarId>& scope = problem_.functions[own.function].scope;
    for (size_t i = 0; i < scope.size(); ++i) own.tuple[i] = values_[scope[i]];
    own.grade = own.tracker->Reset(own.tuple);
    violations_.Mark(first_watched_ + w, own.grade.violation > 0);
    energy_ += Energy(w, own.grade);
  }
  meter_.Charge(int64_t{30} * violations_.size() + 10 * memberships_.num_items());
}

void Landscape::StageInTrackers(VarId x, ValueIndex from, ValueIndex to) {
  for (const auto [w, position] : memberships_[x]) {
    Watched& own = watched_[w];
    if (own.shifts.empty()) staged_watched_.push_back(w);
    own.shifts.push_back({position, from, to});
    own.tuple[position] = to;
    staged_work_ += 3;
  }
}

void Landscape::Stage(VarId x, ValueIndex value) {
  const ValueIndex from = values_[x];
  if (from == value) return;
  values_[x] = value;
  places_[x] = static_cast<int>(shifts_.size());
  shifts_.push_back({x, from, value});
  staged_change_ += pairs_.Score(x, value) - pairs_.Score(x, from);
  if (is_plain_[x] != 0) return;
  staged_work_ += 4 + linear_.Stage(x, from, value);
  StageInTrackers(x, from, value);
  for (const Rules::Image& image : rules_.images(x)) Stage(image.y, image.At(value));
  rules_.WakeReaders(x);
}

void Landscape::StageDefined() {
  for (size_t seen = 0;;) {
    for (; seen < linear_.staged().size(); ++seen) rules_.WakeRow(linear_.staged()[seen]);
    const int rule = rules_.Next();
    if (rule < 0) return;
    const Defined& defined = patterns_.defined[rule];
    staged_work_ += 6 + 2 * defined.linear_rows.size() +
                    (defined.functions.empty() ? 0 : 6 + 2 * defined.inputs.size());
    Stage(defined.y, rules_.Compute(rule, values_, [&](int t) { return linear_.sum(t); }));
  }
}

double Landscape::TryTracker(int w) {
  Watched& own = watched_[w];
  own.tried = own.tracker->Try(own.tuple, own.shifts);
  return Energy(w, own.tried) - Energy(w, own.grade);
}

double Landscape::Try(std::span<const Change> changes) {
  staged_change_ = 0;
  staged_work_ = 0;
  for (const Change& change : changes) Stage(change.x, change.value);
  if (rules_.has_queue()) StageDefined();
  staged_change_ += linear_.StagedChange();
  if (has_tables_) staged_change_ += pairs_.Correction(shifts_, places_);
  for (const int w : staged_watched_) staged_change_ += TryTracker(w);
  meter_.Charge(static_cast<int64_t>(20 + 8 * shifts_.size() + 3 * staged_work_ +
                                     3 * linear_.staged().size() + 16 * staged_watched_.size()));
  return staged_change_;
}

void Landscape::Commit() {
  meter_.Charge(static_cast<int64_t>(
      5 * (shifts_.size() + linear_.staged().size() + 2 * staged_watched_.size())));
  for (const Shift& shift : shifts_) values_[shift.index] = shift.from;
  for (const Shift& shift : shifts_) {
    pairs_.Commit(shift, values_);
    linear_.SetHolder(shift.index, shift.to);
    values_[shift.index] = shift.to;
    places_[shift.index] = -1;
  }
  linear_.Commit();
  for (const int w : staged_watched_) {
    Watched& own = watched_[w];
    own.tracker->Commit(own.tuple, own.shifts);
    own.grade = own.tried;
    own.shifts.clear();
    violations_.Mark(first_watched_ + w, own.grade.violation > 0);
  }
  energy_ += staged_change_;
  shifts_.clear();
  staged_watched_.clear();
}

void Landscape::Rollback() {
  for (const Shift& shift : shifts_) {
    values_[shift.index] = shift.from;
    places_[shift.index] = -1;
  }
  linear_.Rollback();
  for (const int w : staged_watched_) {
    Watched& own = watched_[w];
    for (const Shift& shift : own.shifts) own.tuple[shift.index] = shift.from;
    own.shifts.clear();
  }
  shifts_.clear();
  staged_watched_.clear();
}

double Landscape::Price(Change change, const std::vector<bool>& is_inside) {
  const auto [x, to] = change;
  const ValueIndex from = values_[x];
  if (from == to) return 0;
  const auto score = [&](ValueIndex a) {
    return pairs_.Score(change.x, a) -
           pairs_.ScoreWithin(change.x, a, values_, [&](int f) { return is_inside[f]; });
  };
  double price = score(to) - score(from);
  linear_.Stage(x, from, to);
  for (const int t : linear_.staged()) {
    if (!is_inside[patterns_.linear[t].function]) price += linear_.StagedChange(t);
  }
  StageInTrackers(x, from, to);
  for (const int w : staged_watched_) {
    if (!is_inside[watched_[w].function]) price += TryTracker(w);
  }
  meter_.Charge(30 + 5 * std::ssize(linear_.staged()));
  Rollback();
  return price;
}

void Landscape::SetWeight(int c, double weight) {
  const double step = weight - violations_.weight(c);
  violations_.set_weight(c, weight);
  if (c >= first_watched_) {
    energy_ += step * watched_[c - first_watched_].grade.violation;
  } else {
    energy_ += pairs_.Owns(c) ? pairs_.Reweigh(c, step, values_) : linear_.Reweigh(c);
  }
  meter_.Charge(20);
}

void Landscape::SetAllWeights(double weight) {
  for (int c = 0; c < violations_.size(); ++c) violations_.set_weight(c, weight);
}

double Landscape::TotalViolation() const {
  double total = 0;
  for (const int c : violations_.broken()) {
    total += c >= first_watched_ ? watched_[c - first_watched_].grade.violation
             : pairs_.Owns(c)    ? 1
                                 : linear_.Violation(c);
  }
  return total;
}

VarId Landscape::Culprit(int c, SplitMix& random) const {
  VarId x = -1;
  if (c >= first_watched_) {
    x = random.Pick(problem_.functions[watched_[c - first_watched_].function].scope);
  } else if (pairs_.Owns(c)) {
    const auto [first, second] = pairs_.VariablesOf(c);
    x = second >= 0 && random.Below(2) == 0 ? second : first;
  } else if (const auto parts = patterns_.linear.parts(c); !parts.empty()) {
    // The first part, from a random one on, that could move the sum the right way.
    const LinearSystem& all = patterns_.linear;
    const int sign = linear_.sum(c) > all[c].goal.high ? 1 : -1;
    const auto helps = [&](const LinearSystem::Part& part) {
      const ValueIndex a = values_[part.x];
      const ValueIndex size = problem_.variables[part.x].size;
      if (part.slope != 0) return sign * part.slope > 0 ? a > 0 : a + 1 < size;
      const int64_t own = sign * all.Coefficient(part, a);
      return (own > 0 && part.num_terms < size) ||
             std::ranges::any_of(all.terms(part),
                                 [&](auto& term) { return sign * term.coefficient < own; });
    };
    size_t k = random.Below(static_cast<int>(parts.size()));
    size_t looks = 0;
    for (; looks < parts.size() && !helps(parts[k]); ++looks) k = k + 1 < parts.size() ? k + 1 : 0;
    meter_.Charge(8 * static_cast<int64_t>(looks));
    x = parts[k].x;
  }
  while (x >= 0 && !IsFree(x)) x = random.Pick(rules_.DefinitionOf(x).inputs);
  return x;
}

}  // namespace trailbound::internal
