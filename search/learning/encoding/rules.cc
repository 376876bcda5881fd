// The rules over integers, and resources.
#include <algorithm>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "propagators/learning/integer/alternatives.h"
#include "propagators/learning/integer/arithmetic.h"
#include "propagators/learning/integer/circuit.h"
#include "propagators/learning/integer/definition.h"
#include "propagators/learning/integer/linear.h"
#include "propagators/learning/scheduling/cumulative.h"
#include "propagators/learning/scheduling/energy_rows.h"
#include "propagators/learning/scheduling/no_overlap.h"
#include "search/learning/encoding/forms.h"
#include "search/learning/tuning.h"

namespace trailbound::internal::learning {
namespace {

// Up to this many values, an equality is stated value by value, and so sees the holes in domains.
constexpr ValueIndex kMaxValuesCompared = 64;

// An operand that picks among so many things may be listed if it has at most this many values.
ValueIndex MostListedFor(int64_t count) { return 2 * count + kMaxValuesCompared; }

// One function's operands and conditions, as the solver knows them.
class RuleReader {
 public:
  RuleReader(Encoding& encoding, const Function& function, const Enforcement& enforcement)
      : encoding_(encoding),
        function_(function),
        enforced_(Both(Holds(enforcement.when),
                       ~encoding.objective.NewRelaxationLiteral(enforcement.weight))) {}

  Literal enforced() const { return enforced_; }

  ValueIndex SizeOf(Operand operand) const {
    return operand.is_constant() ? 1 : function_.numbers[operand.position].size;
  }
  int64_t NumberOf(Operand operand, ValueIndex a) const {
    return operand.offset + (operand.is_constant() ? 0 : function_.numbers[operand.position][a]);
  }
  // Asks for a Boolean for each value, if there are not too many.
  bool List(Operand operand, ValueIndex most) const {
    if (SizeOf(operand) > most) return false;
    if (!operand.is_constant()) encoding_.variables.Values(function_.scope[operand.position]);
    return true;
  }
  bool IsListed(Operand operand) const {
    return operand.is_constant() ||
           encoding_.variables.HasValues(function_.scope[operand.position]);
  }
  Shifted Integer(Operand operand) const {
    const int i = operand.position;
    if (operand.is_constant()) return {kZero, operand.offset};
    return encoding_.variables.Number(function_.scope[i], function_.numbers[i]) + operand.offset;
  }
  Literal Is(Operand operand, int64_t number) const {
    const int i = operand.position;
    if (operand.is_constant()) return operand.offset == number ? kTrue : kFalse;
    return encoding_.variables.EqualsNumber(function_.scope[i], function_.numbers[i],
                                            number - operand.offset);
  }
  // Whether a bound leaves only the value at one end, which has a Boolean already.
  bool IsListedEnd(const Condition& condition) const {
    const auto& [operand, relation, number] = condition;
    if (operand.is_constant() || !encoding_.variables.HasValues(function_.scope[operand.position]))
      return false;
    const Numbering& numbers = function_.numbers[operand.position];
    return number - operand.offset ==
           (relation == Condition::Relation::kAtLeast ? numbers.max() : numbers.min());
  }
  Literal Holds(const Condition& condition) const {
    const auto& [operand, relation, number] = condition;
    if (relation >= Condition::Relation::kAtLeast && IsListedEnd(condition))
      return Is(operand, number);
    if (relation == Condition::Relation::kAtLeast) return AtLeast(Integer(operand), number);
    if (relation == Condition::Relation::kAtMost) return AtMost(Integer(operand), number);
    return relation == Condition::Relation::kEqual ? Is(operand, number) : ~Is(operand, number);
  }
  Literal Both(Literal a, Literal b) const {
    Solver& solver = encoding_.solver;
    if (solver.bounds().IsTrue(a) || solver.bounds().IsFalse(b)) return solver.AsBoolean(b);
    if (solver.bounds().IsTrue(b) || solver.bounds().IsFalse(a)) return solver.AsBoolean(a);
    const Literal both = solver.NewBoolean();
    solver.AddClause({~a, ~b, both});
    solver.AddClause({~both, a});
    solver.AddClause({~both, b});
    return both;
  }

  // For each of 0 to count - 1, that the operand is it. The rule allows no other number.
  std::vector<Literal> Choices(Operand operand, int64_t count) const {
    if (List(operand, MostListedFor(count))) {
      for (ValueIndex a = 0; a < SizeOf(operand); ++a) {
        const int64_t number = NumberOf(operand, a);
        if (number < 0 || number >= count)
          encoding_.solver.AddClause({~enforced_, ~Is(operand, number)});
      }
    } else {
      encoding_.solver.AddClause({~enforced_, AtLeast(Integer(operand), 0)});
      encoding_.solver.AddClause({~enforced_, AtMost(Integer(operand), count - 1)});
    }
    std::vector<Literal> choices(count);
    for (int64_t number = 0; number < count; ++number) choices[number] = Is(operand, number);
    return choices;
  }

  // If `condition`, each value of one has its equal in the other.
  void AddEqualValues(Operand x, Operand y, Literal condition) const {
    if (SizeOf(y) == 1) std::swap(x, y);
    if (SizeOf(x) == 1) return encoding_.solver.AddClause({~condition, Is(y, NumberOf(x, 0))});
    for (const auto& [from, to] : {std::pair{x, y}, {y, x}}) {
      for (ValueIndex a = 0; a < SizeOf(from); ++a) {
        const int64_t number = NumberOf(from, a);
        encoding_.solver.AddClause({~condition, ~Is(from, number), Is(to, number)});
      }
    }
  }

 private:
  Encoding& encoding_;
  const Function& function_;
  Literal enforced_;
};

// The two sides, if the form compares x with y + constant, or with a constant alone.
std::optional<std::pair<Operand, Operand>> SidesOfEquality(const Linear& form) {
  if (form.goal.low != form.goal.high || Magnitude(form.goal.low) > kMaxNumber) return std::nullopt;
  Operand plus;
  Operand minus = Operand::Constant(form.goal.low);
  for (int i = 0; i < std::ssize(form.coefficients); ++i) {
    if (form.coefficients[i] == 0) continue;
    Operand& side = form.coefficients[i] > 0 ? plus : minus;
    if (Magnitude(form.coefficients[i]) != 1 || !side.is_constant()) return std::nullopt;
    side.position = i;
  }
  return std::pair(plus, minus);
}

// A task that takes more than half the capacity overlaps no other such task.
void ShareCapacity(Solver& solver, std::vector<Activity> activities, Shifted capacity) {
  const Bounds& bounds = solver.bounds();
  std::erase_if(activities, [&](const Activity& activity) {
    return activity.duration.Upper(bounds) <= 0 || activity.demand.Upper(bounds) <= 0;
  });
  std::vector<Activity> large;
  bool all_fit = true;
  for (const Activity& activity : activities) {
    if (activity.duration.Lower(bounds) <= 0 || activity.demand.Lower(bounds) <= 0) continue;
    if (2 * activity.demand.Lower(bounds) > capacity.Upper(bounds)) large.push_back(activity);
    all_fit &= activity.demand.Upper(bounds) <= capacity.Lower(bounds);
  }
  const bool is_machine = all_fit && large.size() == activities.size();
  if (large.size() > 1) AddNoOverlap(solver, std::move(large));
  if (!is_machine) AddCumulative(solver, std::move(activities), capacity);
}

// In clauses on values alone. A value of the result needs an index that allows it, and an entry
// that has it.
void AddElementOnValues(Solver& solver, const RuleReader& rule, const ElementOf& form,
                        std::span<const Literal> choices) {
  for (size_t i = 0; i < choices.size() && !solver.interrupted(); ++i) {
    const Literal chosen = rule.Both(rule.enforced(), choices[i]);
    if (chosen == kFalse) continue;
    rule.List(form.entries[i], kMaxValuesCompared);
    rule.AddEqualValues(form.entries[i], form.result, chosen);
  }
  for (ValueIndex a = 0; a < rule.SizeOf(form.result); ++a) {
    const int64_t number = rule.NumberOf(form.result, a);
    std::vector<Literal> indices = {~rule.enforced(), ~rule.Is(form.result, number)};
    std::vector<Literal> entries = indices;
    for (size_t i = 0; i < choices.size(); ++i) {
      if (solver.bounds().IsFalse(choices[i])) continue;
      const Literal equals = rule.Is(form.entries[i], number);
      if (solver.bounds().IsFalse(equals)) continue;
      indices.push_back(choices[i]);
      entries.push_back(solver.bounds().IsTrue(equals) ? choices[i] : equals);
    }
    solver.AddClause(indices);
    solver.AddClause(entries);
  }
}

// With constant entries, and a Boolean for each value of the result.
void AddLookupOnValues(Solver& solver, const RuleReader& rule, const ElementOf& form,
                       std::span<const Literal> choices) {
  std::map<int64_t, std::vector<Literal>> supports;
  for (size_t i = 0; i < choices.size(); ++i) {
    solver.AddClause({~rule.enforced(), ~choices[i], rule.Is(form.result, form.entries[i].offset)});
    supports[form.entries[i].offset].push_back(choices[i]);
  }
  for (ValueIndex a = 0; a < rule.SizeOf(form.result); ++a) {
    const int64_t number = rule.NumberOf(form.result, a);
    std::vector<Literal>& clause = supports[number];
    clause.insert(clause.end(), {~rule.enforced(), ~rule.Is(form.result, number)});
    solver.AddClause(clause);
  }
}

// With constant entries, and only the result's bounds. The index is a variable.
void AddLookupOnBounds(Encoding& encoding, const Function& function, const RuleReader& rule,
                       const ElementOf& form) {
  std::vector<int64_t> numbers(rule.SizeOf(form.index));
  for (ValueIndex a = 0; a < std::ssize(numbers); ++a) {
    const int64_t i =
        std::clamp<int64_t>(rule.NumberOf(form.index, a), 0, std::ssize(form.entries) - 1);
    numbers[a] = form.entries[i].offset;
  }
  const Shifted entry = encoding.variables.Mapped(function.scope[form.index.position], numbers);
  AddEqual(encoding.solver, LinearSum().Add(entry, 1).Add(rule.Integer(form.result), -1), 0,
           rule.enforced());
}

// The operands that are fixed decide it.
void AddPower(Solver& solver, Shifted base, Shifted exponent, Shifted result, Literal condition) {
  const Shifted power = {solver.NewVariable(-kMaxBound, kMaxBound)};
  const auto compute = [](Tuple numbers) {
    return IntegerOperation::Apply(IntegerOperation::Operator::kPower, numbers).value_or(kMaxBound);
  };
  AddDefinedBound(solver, {{base}, {exponent}}, compute, power);
  AddDefinedBound(
      solver, {{base}, {exponent}}, [=](Tuple numbers) { return -compute(numbers); }, -power);
  AddOrder(solver, power, result, condition);
  AddOrder(solver, result, power, condition);
}

void EncodeOverload(Encoding& encoding, const Function& function, const Tasks& form) {
  const Cost weight = form.enforcement.weight;
  std::vector<Activity> activities;
  Cost energy = 0;
  for (int i = 0; i < function.arity(); ++i) {
    const int64_t duration = form.tasks[i].duration.offset;
    const int64_t demand = form.tasks[i].demand.offset;
    if (duration == 0 || demand == 0 || weight == 0) continue;
    const Shifted start = encoding.variables.Number(function.scope[i], function.numbers[i]);
    activities.push_back({start, start + duration, {kZero, duration}, {kZero, demand}});
    energy = Saturate(energy + Wide{duration} * demand);
  }
  const Shifted overload = {encoding.objective.NewAmount(energy, weight)};
  if (overload.view == kZero) {
    return ShareCapacity(encoding.solver, std::move(activities), {kZero, form.capacity.offset});
  }
  encoding.objective.Add(overload, weight);
  AddSoftCumulative(encoding.solver, std::move(activities), form.capacity.offset, overload);
}

LinearSum SumOf(Encoding& encoding, const Function& function, const Linear& form) {
  LinearSum sum;
  for (int i = 0; i < function.arity(); ++i) {
    encoding.variables.AddNumber(sum, function.scope[i], function.numbers[i], form.coefficients[i]);
  }
  return sum;
}

}  // namespace

void Encode(Encoding& encoding, const Function& function, const ClauseOf& form) {
  const RuleReader rule(encoding, function, form.enforcement);
  std::vector<Literal> clause = {~rule.enforced()};
  for (const Condition& condition : form.conditions) clause.push_back(rule.Holds(condition));
  encoding.solver.AddClause(clause);
}

void Encode(Encoding& encoding, const Function& function, const Linear& form) {
  if (!form.is_rule)
    return encoding.objective.AddPenalty(SumOf(encoding, function, form), form.goal);
  Solver& solver = encoding.solver;
  const RuleReader rule(encoding, function, form.AsEnforcement());
  const Literal holds = rule.Holds(form.inside);
  const Literal inside = rule.Both(rule.enforced(), holds);
  const Literal outside = rule.Both(rule.enforced(), ~holds);
  if (const auto sides = SidesOfEquality(form)) {
    auto [x, y] = *sides;
    if (x.is_constant()) std::swap(x, y);
    if (y.is_constant()) {
      solver.AddClause({~inside, rule.Is(x, y.offset)});
      return solver.AddClause({~outside, ~rule.Is(x, y.offset)});
    }
    if (std::max(rule.SizeOf(x), rule.SizeOf(y)) <= kMaxValuesCompared) {
      rule.List(x, kMaxValuesCompared);
      rule.List(y, kMaxValuesCompared);
      for (ValueIndex a = 0; a < rule.SizeOf(x); ++a) {
        const int64_t number = rule.NumberOf(x, a);
        solver.AddClause({~outside, ~rule.Is(x, number), ~rule.Is(y, number)});
      }
      return rule.AddEqualValues(x, y, inside);
    }
  }
  LinearSum sum = SumOf(encoding, function, form);
  sum.Simplify(solver.bounds());
  AddAtLeast(solver, sum, form.goal.low, inside);
  AddAtMost(solver, sum, form.goal.high, inside);
  if (outside == kFalse || form.goal.low > form.goal.high) return;
  const bool may_be_below = sum.Lower(solver.bounds()) < form.goal.low;
  const bool may_be_above = sum.Upper(solver.bounds()) > form.goal.high;
  const Literal side = !may_be_below ? kFalse : !may_be_above ? kTrue : solver.NewBoolean();
  AddAtMost(solver, sum, form.goal.low - 1, rule.Both(outside, side));
  AddAtLeast(solver, sum, form.goal.high + 1, rule.Both(outside, ~side));
}

void ListIndex(Encoding& encoding, const Function& function, const ElementOf& form) {
  const int i = form.index.position;
  if (!form.index.is_constant() &&
      function.numbers[i].size <= MostListedFor(std::ssize(form.entries)))
    encoding.variables.Values(function.scope[i]);
}

// A result that nothing else reads value by value, such as a time or a cost, needs only its bounds.
void Encode(Encoding& encoding, const Function& function, const ElementOf& form) {
  constexpr int64_t kMaxValueClauses = 4096;
  Solver& solver = encoding.solver;
  const RuleReader rule(encoding, function, form.enforcement);
  const int64_t count = std::ssize(form.entries);
  const std::vector<Literal> choices = rule.Choices(form.index, count);
  if (count == 0) return solver.AddClause({~rule.enforced()});
  const ValueIndex few = Param<"learning.element_values">(solver.meter());
  const bool is_by_value = rule.IsListed(form.result) || rule.SizeOf(form.result) <= few;
  if (std::ranges::all_of(form.entries, &Operand::is_constant)) {
    if (is_by_value && rule.List(form.result, MostListedFor(count)))
      return AddLookupOnValues(solver, rule, form, choices);
    if (!form.index.is_constant() && rule.IsListed(form.index))
      return AddLookupOnBounds(encoding, function, rule, form);
  }
  const auto is_narrow = [&](Operand entry) { return rule.SizeOf(entry) <= 2 * few; };
  if (std::ranges::all_of(form.entries, is_narrow) && rule.List(form.result, few)) {
    return AddElementOnValues(solver, rule, form, choices);
  }
  const Shifted result = rule.Integer(form.result);
  const ValueIndex most_listed =
      is_by_value ? std::min(kMaxValuesCompared, kMaxValueClauses / count) : 0;
  std::vector<Alternative> from_below;
  std::vector<Alternative> from_above;
  for (int64_t i = 0; i < count; ++i) {
    const Literal chosen = rule.Both(rule.enforced(), choices[i]);
    if (chosen == kFalse) continue;
    const Shifted entry = rule.Integer(form.entries[i]);
    AddOrder(solver, entry, result, chosen);
    AddOrder(solver, result, entry, chosen);
    if (rule.List(form.result, most_listed) && rule.List(form.entries[i], most_listed)) {
      rule.AddEqualValues(form.entries[i], form.result, chosen);
    }
    from_below.push_back({entry, choices[i]});
    from_above.push_back({-entry, choices[i]});
  }
  AddAtLeastOneOf(solver, result, std::move(from_below), rule.enforced());
  AddAtLeastOneOf(solver, -result, std::move(from_above), rule.enforced());
}

void Encode(Encoding& encoding, const Function& function, const IntegerOperation& form) {
  using Operator = IntegerOperation::Operator;
  Solver& solver = encoding.solver;
  const RuleReader rule(encoding, function, form.enforcement);
  std::vector<Shifted> operands;
  operands.reserve(form.operands.size());
  for (const Operand& operand : form.operands) operands.push_back(rule.Integer(operand));
  const Shifted x = operands.front();
  const Shifted y = operands.back();
  const Shifted result = rule.Integer(form.result);
  switch (form.op) {
    case Operator::kMinimum:
      return AddMinimum(solver, operands, result, rule.enforced());
    case Operator::kMaximum:
      for (Shifted& operand : operands) operand = -operand;
      return AddMinimum(solver, operands, -result, rule.enforced());
    case Operator::kAbsolute:
      return AddAbsolute(solver, x, result, rule.enforced());
    case Operator::kProduct:
      return AddProduct(solver, x, y, result, rule.enforced());
    case Operator::kQuotient:
      return AddQuotient(solver, x, y, result, rule.enforced());
    case Operator::kRemainder:
      return AddRemainder(solver, x, y, result, rule.enforced());
    case Operator::kPower:
      if (solver.bounds().IsFixed(y.view) && y.Lower(solver.bounds()) == 2) {
        return AddProduct(solver, x, x, result, rule.enforced());
      }
      return AddPower(solver, x, y, result, rule.enforced());
  }
}

void Encode(Encoding& encoding, const Function& function, const Tour& form) {
  const RuleReader rule(encoding, function, form.enforcement);
  const int n = static_cast<int>(form.successors.size());
  std::vector<CircuitArc> arcs;
  for (int from = 0; from < n && !encoding.solver.interrupted(); ++from) {
    const std::vector<Literal> choices = rule.Choices(form.successors[from], n);
    if (!form.optional_nodes && n > 1)
      encoding.solver.AddClause({~rule.enforced(), ~choices[from]});
    for (int to = 0; to < n; ++to) {
      if (!encoding.solver.bounds().IsFalse(choices[to])) arcs.push_back({from, to, choices[to]});
    }
  }
  AddCircuit(encoding.solver, n, std::move(arcs), rule.enforced());
}

void Encode(Encoding& encoding, const Function& function, const Tasks& form) {
  if (form.by_overload) return EncodeOverload(encoding, function, form);
  Solver& solver = encoding.solver;
  const Bounds& bounds = solver.bounds();
  const RuleReader rule(encoding, function, form.enforcement);
  const bool shared = form.limit == Tasks::Limit::kCapacity;
  std::vector<Activity> activities;
  for (const Tasks::Task& task : form.tasks) {
    Activity& activity = activities.emplace_back();
    const Shifted start = activity.start = rule.Integer(task.start);
    const Shifted duration = activity.duration = rule.Integer(task.duration);
    activity.end = start + duration.Lower(bounds);
    if (!bounds.IsFixed(duration.view)) {
      activity.end = {solver.NewVariable(activity.end.Lower(bounds),
                                         start.Upper(bounds) + duration.Upper(bounds))};
      AddEqual(solver, LinearSum().Add(start, 1).Add(duration, 1).Add(activity.end, -1), 0);
    }
    if (shared) activity.demand = rule.Integer(task.demand);
    activity.present = rule.Both(rule.enforced(), rule.Holds(task.present));
    solver.AddClause({~activity.present, AtLeast(duration, 0)});
    solver.AddClause({~activity.present, AtLeast(activity.demand, 0)});
    if (form.limit == Tasks::Limit::kNoOverlap) {
      activity.present = rule.Both(activity.present, AtLeast(duration, 1));
    }
  }
  const Shifted capacity = shared ? rule.Integer(form.capacity) : Shifted{kZero, 1};
  AddEnergyRows(solver, activities, capacity.Upper(bounds));
  if (!shared) return AddNoOverlap(solver, std::move(activities));
  solver.AddClause({~rule.enforced(), AtLeast(capacity, 0)});
  ShareCapacity(solver, std::move(activities), capacity);
}

}  // namespace trailbound::internal::learning
