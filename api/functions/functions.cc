#include "api/functions/functions.h"

#include <algorithm>
#include <map>
#include <set>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/functions/custom.h"
#include "api/functions/over_integers.h"
#include "api/functions/rows.h"
#include "api/functions/tables.h"
#include "api/model/names.h"
#include "api/model/units.h"
#include "model/builders.h"
#include "model/ceiling.h"
#include "model/evaluate.h"
#include "model/limits.h"
#include "model/validate.h"

namespace trailbound::api {
namespace {

namespace build = internal::build;
using internal::Function;
using internal::Row;

// No count passes `arity`.
std::pair<int, int> CountBounds(int64_t low, int64_t high, int arity) {
  CheckRange(low, high);
  if (high < 0 || low > internal::kMaxCount) {
    Refuse(absl::StrCat("a count's range must meet 0 to ", internal::kMaxCount));
  }
  low = std::max<int64_t>(low, 0);
  return {low, std::min(high, std::max<int64_t>(low, arity))};
}

// Grows `count` to include the state or non-terminal `index`.
int Numbered(int index, int& count) {
  if (index < 0 || index >= internal::kMaxStates) {
    Refuse(absl::StrCat("the state or non-terminal ", index, " is not from 0 to ",
                        internal::kMaxStates - 1));
  }
  count = std::max(count, index + 1);
  return index;
}

template <typename Item>
std::vector<Value> ValuesIn(const std::vector<Item>& items) {
  std::vector<Value> values;
  values.reserve(items.size());
  for (const Item& item : items) values.push_back(item.value);
  return values;
}

void WarnOfIdleStates(const Regular& f, std::vector<std::string>& warnings) {
  std::set<int> used;
  for (const Regular::Transition& move : f.transitions) used.insert({move.from, move.to});
  for (const auto& [role, states] : {std::pair("start", &f.starts), {"final", &f.finals}}) {
    const auto idle =
        std::ranges::find_if(*states, [&](auto s) { return !used.contains(s.state); });
    if (states->empty()) {
      warnings.push_back(
          absl::StrCat("the automaton has no ", role, " state, so it accepts nothing"));
    } else if (idle != states->end() && !f.scope.empty()) {
      warnings.push_back(
          absl::StrCat("the ", role, " state ", idle->state, " is in no transition"));
    }
  }
}

// One overload for each alternative of CostFunction.
class Converter {
 public:
  Converter(const ModelData& data, CostReader::Mode mode)
      : data_(data), reader_(data.problem.units, mode) {}

  const CostReader& reader() const { return reader_; }
  const std::vector<std::string>& warnings() const { return warnings_; }

  Function operator()(const Table& f) { return ToTableFunction(data_, Ids(f.scope), f, reader_); }
  Function operator()(const SparseTable& f) {
    return ToTableFunction(data_, Ids(f.scope), f, reader_);
  }

  Function operator()(const AllDifferent& f) {
    const auto is_wide = [&](Var x) { return data_.IsWide(data_.IdOf(x)); };
    if (f.weight.is_forbidden() && std::ranges::any_of(f.scope, is_wide)) {
      NoOverlap apart = {.weight = f.weight};
      for (const Var x : f.scope) apart.activities.push_back({x});
      return (*this)(apart);
    }
    const auto builder = f.per_pair ? build::AllDifferentDec : build::AllDifferentVar;
    return Built(builder(Compared(f.scope), Weight(f.weight)));
  }

  Function operator()(const Cardinality& f) {
    build::Scope scope = ScopeOf(f.scope);
    ScopeNames names(data_, scope, warnings_);
    names.Match(ValuesIn(f.counts));
    const internal::Cost weight = Weight(f.weight);
    std::vector<build::Occurrences> counts;
    std::set<Value> seen;
    for (const Cardinality::Count& count : f.counts) {
      const Value value = names.Spell(count.value);
      if (!seen.insert(value).second) {
        Refuse(absl::StrCat("the value ", data_.DescribeValue(count.value), " has two counts"));
      }
      if (count.shortage_factor < 0 || count.excess_factor < 0) Refuse("a factor is negative");
      if (f.per_variable && (count.shortage_factor != 1 || count.excess_factor != 1)) {
        Refuse("with per_variable, every factor must be 1");
      }
      const auto [low, high] = CountBounds(count.low, count.high, scope.arity());
      counts.push_back({value, low, high,
                        internal::SaturatingMultiply(weight, count.shortage_factor),
                        internal::SaturatingMultiply(weight, count.excess_factor)});
    }
    return Built(f.per_variable ? build::CardinalityByVar(Padded(scope), counts, weight)
                                : build::CardinalityDec(Padded(scope), counts));
  }

  Function operator()(const VariableCardinality& f) {
    const Row empty = EmptyRow({0, 0}, f.weight, Shape::kLinear);
    std::vector<Var> variables = f.scope;
    std::vector<Value> mentioned;
    for (const auto& count : f.counts) {
      variables.push_back(count.variable);
      mentioned.insert(mentioned.end(), count.values.begin(), count.values.end());
    }
    if (variables.empty()) return Constant(0);
    const build::Scope scope = ScopeOf(variables);
    build::Scope counted = build::ScopeOf(data_.problem, Ids(f.scope));
    ScopeNames(data_, counted, warnings_).Check(mentioned);
    std::vector<Row> rows;
    int64_t size = 0;
    for (int k = 0; k < f.counts.size(); ++k) {
      Row& row = rows.emplace_back(empty);
      for (const Terms& terms : Indicators(data_, counted, f.counts[k].values)) {
        row.terms.insert(row.terms.end(), terms.begin(), terms.end());
      }
      AddMultiple(scope, counted.arity() + k, -1, row.terms);
      CheckExpansion(size += row.terms.size());
    }
    return Take(build::FromRows(scope, std::move(rows)));
  }

  Function operator()(const Same& f) {
    if (f.left.size() != f.right.size()) Refuse("the two lists differ in length");
    std::vector<Var> variables = f.left;
    variables.insert(variables.end(), f.right.begin(), f.right.end());
    return Built(build::SameVar(Compared(variables), Weight(f.weight)));
  }

  Function operator()(const DistinctValues& f) {
    const build::Scope scope = Compared(f.scope);
    const auto [low, high] = CountBounds(f.low, f.high, scope.arity());
    return Built(build::NValue(scope, low, high, Weight(f.weight)));
  }

  Function operator()(const Among& f) {
    build::Scope scope = build::ScopeOf(data_.problem, Ids(f.scope));
    ScopeNames(data_, scope, warnings_).Check(f.values);
    return Windows(scope, Indicators(data_, scope, f.values), f.window,
                   EmptyRow(SumRange(f.low, f.high), f.weight, f.shape));
  }

  Function operator()(const Sum& f) {
    const std::vector<int64_t> coefficients = Coefficients(f.coefficients, f.scope.size());
    if (!f.scope.empty() && (f.window == 0 || f.window == f.scope.size())) {
      const Row goal = EmptyRow(SumRange(f.low, f.high), f.weight, f.shape);
      return Take(build::Sum(NumberedScope(data_, AnyIds(f.scope)), coefficients,
                             {goal.low, goal.high}, {goal.excess, goal.shape}));
    }
    const build::Scope scope = ScopeOf(f.scope);
    std::vector<Terms> terms(scope.arity());
    int64_t size = 0;
    for (int i = 0; i < scope.arity(); ++i) {
      CheckExpansion(size += scope.sizes[i] - 1);
      AddMultiple(scope, i, coefficients[i], terms[i]);
    }
    return Windows(scope, terms, f.window, EmptyRow(SumRange(f.low, f.high), f.weight, f.shape));
  }

  Function operator()(const Linear& f) {
    std::vector<Var> variables;
    std::map<Var, int> positions;
    Row row = EmptyRow(SumRange(f.low, f.high), f.weight, f.shape);
    for (const auto& [x, value, coefficient] : f.terms) {
      const auto [entry, is_new] = positions.try_emplace(x, variables.size());
      if (is_new) variables.push_back(x);
      row.terms.push_back({entry->second, data_.IndexOf(data_.IdOf(x), value), coefficient});
    }
    if (variables.empty()) return Constant(row.Penalty(0));
    return Take(build::FromRows(build::ScopeOf(data_.problem, Ids(variables)), {std::move(row)}));
  }

  Function operator()(const Cumulative& f) {
    std::vector<Var> starts;
    std::vector<build::Task> tasks;
    for (const Cumulative::Task& task : f.tasks) {
      starts.push_back(task.start);
      tasks.push_back({task.duration, task.demand});
    }
    const build::Scope scope = Padded(NumberedScope(data_, AnyIds(starts)));
    tasks.resize(scope.arity());
    const Function function = Take(build::Cumulative(scope, tasks, f.capacity, Weight(f.weight)));
    return starts.empty() ? Constant(0) : function;
  }

  Function operator()(const Regular& f) {
    build::Scope scope = ScopeOf(f.scope);
    ScopeNames names(data_, scope, warnings_);
    names.Match(ValuesIn(f.transitions));
    WarnOfIdleStates(f, warnings_);
    build::Language language;
    int& states = language.num_states;
    for (const auto& [state, cost] : f.starts) {
      language.starts.emplace_back(Numbered(state, states), Weight(cost));
    }
    for (const auto& [state, cost] : f.finals) {
      language.finals.emplace_back(Numbered(state, states), Weight(cost));
    }
    for (const auto& [from, value, to, cost] : f.transitions) {
      language.transitions.push_back(
          {Numbered(from, states), names.Spell(value), Numbered(to, states), Weight(cost)});
    }
    const internal::Cost weight = Weight(f.weight);
    return Built(
        build::Regular(Padded(scope), language, weight, f.edit ? weight : internal::kForbidden));
  }

  Function operator()(const Grammar& f) {
    build::Scope scope = ScopeOf(f.scope);
    ScopeNames names(data_, scope, warnings_);
    names.Match(ValuesIn(f.terminals));
    build::Productions rules;
    int& count = rules.num_nonterminals;
    rules.start = Numbered(f.start, count);
    for (const auto& [head, value, cost] : f.terminals) {
      rules.terminals.push_back({Numbered(head, count), names.Spell(value), Weight(cost)});
    }
    for (const auto& [head, left, right, cost] : f.pairs) {
      rules.pairs.push_back(
          {Numbered(head, count), Numbered(left, count), Numbered(right, count), Weight(cost)});
    }
    Function function = Take(build::ContextFree(Padded(scope), rules, Weight(f.weight)));
    // No grammar in Chomsky normal form has the empty word.
    return f.scope.empty() ? Constant(internal::kForbidden) : function;
  }

  Function operator()(const Extremum& f) {
    if (f.scope.empty() && f.costs.empty()) return Constant(0);
    internal::Extremum form = {.is_max = !f.smallest};
    for (const std::vector<Cost>& costs : f.costs) {
      std::vector<internal::Cost>& weights = form.costs.emplace_back();
      for (const Cost& cost : costs) weights.push_back(Weight(cost));
    }
    Function function = {.scope = Ids(f.scope), .form = std::move(form)};
    Check(internal::ValidateFunction(data_.problem, function));
    return function;
  }

  Function operator()(const Custom& f) {
    const std::vector<internal::VarId> scope = Ids(f.scope);
    std::shared_ptr<const internal::Oracle> oracle = MakeOracle(data_, scope, f);
    if (scope.empty()) return Constant(oracle->Evaluate({}));
    return {.scope = scope, .form = internal::Opaque{std::move(oracle)}};
  }

  template <typename Rule>
  requires requires(Rule rule) { rule.when; }
  Function operator()(const Rule& rule) { return ConvertRule(data_, rule, Weight(rule.weight)); }

 private:
  internal::Cost Weight(const Cost& cost) { return reader_.Penalty(cost); }

  std::vector<internal::VarId> AnyIds(const std::vector<Var>& variables) const {
    if (variables.size() > internal::kMaxArity) {
      Refuse(absl::StrCat("the scope is longer than the limit of ", internal::kMaxArity));
    }
    std::vector<internal::VarId> ids(variables.size());
    for (size_t i = 0; i < ids.size(); ++i) ids[i] = data_.IdOf(variables[i]);
    return ids;
  }

  // For a function that lists values.
  std::vector<internal::VarId> Ids(const std::vector<Var>& variables) const {
    std::vector<internal::VarId> ids = AnyIds(variables);
    for (const internal::VarId x : ids) data_.CheckListable(x);
    return ids;
  }

  build::Scope ScopeOf(const std::vector<Var>& variables) const {
    build::Scope scope = build::ScopeOf(data_.problem, Ids(variables));
    const auto is_listed = [&](internal::VarId x) {
      return data_.ListOf(x) != nullptr || data_.ValueAt(x, 0) != 0;
    };
    if (std::any_of(scope.variables.begin(), scope.variables.end(), is_listed)) {
      scope.values = data_.ValuesOfEach(scope.variables);
    }
    return scope;
  }

  build::Scope Compared(const std::vector<Var>& variables) {
    build::Scope scope = ScopeOf(variables);
    ScopeNames(data_, scope, warnings_).Compare();
    return Padded(std::move(scope));
  }

  // Only a table may have no variables. So any other function of none is built, and checked, on two
  // dummies, and Built() turns it into its cost for the empty tuple.
  static constexpr internal::VarId kDummy = -1;
  static build::Scope Padded(build::Scope scope) {
    if (scope.arity() > 0) return scope;
    return {.variables = {kDummy, kDummy}, .sizes = {1, 1}};
  }
  static Function Built(build::Result built) {
    Function function = Take(std::move(built));
    if (function.scope.front() != kDummy) return function;
    return Constant(std::visit([](const auto& form) { return form.Evaluate({}); }, function.form));
  }

  Row EmptyRow(build::Range range, const Cost& weight, Shape shape) {
    if (shape < Shape::kLinear || shape > Shape::kStep) Refuse("there is no such shape");
    return {.low = range.low,
            .high = range.high,
            .shortage = Weight(weight),
            .excess = Weight(weight),
            .shape = static_cast<Row::Shape>(shape)};
  }

  const ModelData& data_;
  CostReader reader_;
  std::vector<std::string> warnings_;
};

Cost RoundingError(const ModelData& data, const CostFunction& function, const CostReader& reader) {
  // Its costs are rounded as they come, each by at most half of the last decimal.
  if (std::holds_alternative<Custom>(function)) {
    const int decimals = data.problem.units.decimals;
    return decimals < Cost::kMaxDecimals ? Cost::Decimal(5, decimals + 1)
                                         : Cost::Decimal(1, decimals);
  }
  const bool is_table =
      std::holds_alternative<Table>(function) || std::holds_alternative<SparseTable>(function);
  if (is_table || reader.Error(1) == 0) return reader.Error(1);
  const Function marked = std::visit(Converter(data, CostReader::Mode::kMark), function);
  return reader.Error(internal::MaxAllowedCost({}, marked));
}

}  // namespace

Converted ToInternal(const ModelData& data, const CostFunction& function) {
  Converter converter(data, data.round ? CostReader::Mode::kRound : CostReader::Mode::kExact);
  return {std::visit(converter, function), converter.warnings(),
          data.round ? RoundingError(data, function, converter.reader()) : Cost()};
}

}  // namespace trailbound::api
