#include "api/expressions/statements.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/expressions/fractions.h"
#include "api/expressions/reader.h"
#include "api/model/file_rules.h"
#include "api/model/units.h"
#include "model/evaluate.h"
#include "model/expressions/values.h"

namespace trailbound::api {
namespace {

// A draft is checked and evaluated in a graph of its own, so that a refusal leaves nothing behind.
// Each of its leaves is a variable there, of the same bounds.
class Sketch {
 public:
  Sketch(const ModelData& data, const Draft& draft, std::span<const int32_t> wanted)
      : readings(data, draft.program, wanted, graph, [&](const Program::Step& leaf) {
          const auto x = static_cast<internal::VarId>(leaf.number);
          if (leaf.op == Op::kEarlier) return StandIn(draft.earlier.at(leaf.number));
          const Interval bounds = data.BoundsOf(x);
          if (!Fits(bounds)) Refuse(absl::StrCat(data.Describe(x), " has a value beyond 2^53"));
          return NewVariable(x, bounds);
        }) {}

  static bool Fits(Interval bounds) {
    return bounds.low >= -internal::kMaxNumber && bounds.high <= internal::kMaxNumber;
  }
  Interval BoundsOf(expr::Node node) const { return {graph[node].low, graph[node].high}; }

  expr::Graph graph;
  std::vector<internal::VarId> variables;  // The model's, by those here.
  Readings readings;

 private:
  expr::Node NewVariable(internal::VarId x, Interval bounds) {
    variables.push_back(x);
    return graph.Variable(static_cast<internal::VarId>(variables.size()) - 1,
                          {bounds.high - bounds.low + 1, bounds.low});
  }

  expr::Node StandIn(const KnownStep& known) {
    constexpr internal::VarId kNone = -1;
    if (known.is_partial) graph.Narrow(NewVariable(kNone, {0, 1}), 1, 1);
    return NewVariable(kNone, known.bounds);
  }
};

internal::Cost WeightOf(const Purpose& purpose, CostReader& reader, bool maximize) {
  if (purpose.role == Purpose::kRequired) return internal::kForbidden;
  if (purpose.role == Purpose::kPenalty) return reader.Penalty(purpose.weight);
  if (purpose.weight.is_forbidden()) Refuse("the weight of a term must be finite");
  const internal::Cost entry = reader.Entry(purpose.weight);
  return (purpose.role == Purpose::kGain) == maximize ? entry : -entry;
}

// A statement that has passed its checks, and is not yet in the model.
class CheckedStatement {
 public:
  CheckedStatement(const ModelData& data, const Purpose& purpose, Draft draft)
      : draft_(std::move(draft)), statement_{.priority = purpose.priority} {
    if (purpose.priority < 0) Refuse("a priority must not be negative");
    Weigh(data, purpose);
    std::vector<int32_t> wanted = {draft_.root};
    for (const Scaling::Rounded& term : scaling_.rounded) wanted.push_back(term.step);
    // Twice, since a sum that is used again gets a node of its own.
    for (const auto& [tree, step] : draft_.to_keep) wanted.insert(wanted.end(), {step, step});
    Sketch sketch(data, draft_, wanted);
    statement_.is_required() ? void(sketch.readings.ConditionsAt(draft_.root))
                             : BoundCosts(data.problem.units, sketch);
    for (const auto& [tree, step] : draft_.to_keep) {
      const Reading part = sketch.readings.ValueAt(step);
      const Interval bounds = sketch.BoundsOf(part.node);
      if (part.has_names || !Sketch::Fits(bounds)) continue;
      kept_.push_back({tree, {step, bounds, !part.premises.empty()}});
    }
  }

  void AddTo(Model& model, const std::string& name, Trees& trees) && {
    Check(model.Add(Table{{}, {least_}}, name));
    ModelData& data = Access::Edit(model);
    const std::vector<int32_t> places = data.statements.program.Append(draft_.program);
    statement_.function = static_cast<int>(data.problem.functions.size()) - 1;
    statement_.root = places[draft_.root];
    data.statements.list.push_back(statement_);
    if (error_ != 0) data.rounding_error = data.rounding_error + error_;
    data.remembered.scaled.merge(scaling_.arrays);
    for (auto& [tree, known] : kept_) {
      known.step = places[known.step];
      known.edition = data.remembered.edition;
      trees.Keep(tree, known, data);
    }
  }

 private:
  void Weigh(const ModelData& data, const Purpose& purpose) {
    const internal::Units& units = data.problem.units;
    if (draft_.has_fractions()) {
      if (purpose.role == Purpose::kRequired || purpose.weight.is_forbidden()) RefuseFraction();
      scaling_ = ScaleToUnits(data, purpose.weight, draft_);
      statement_.weight = purpose.role == Purpose::kGain ? -1 : 1;
      return;
    }
    CostReader reader(units, data.round ? CostReader::Mode::kRound : CostReader::Mode::kExact);
    statement_.weight = WeightOf(purpose, reader, units.maximize);
    if (reader.Error(1) != 0) scaling_.rounded.push_back({draft_.root, reader.Error(1)});
    if (purpose.role == Purpose::kPenalty && statement_.is_required()) {  // It must be 0.
      Program& program = draft_.program;
      draft_.root = program.Apply(Op::kEqual, {draft_.root, program.Leaf(Op::kConstant, 0)});
    }
  }

  void BoundCosts(const internal::Units& units, Sketch& sketch) {
    const auto [low, high] = sketch.BoundsOf(sketch.readings.ValueAt(draft_.root).node);
    const internal::Wide weight = statement_.weight;
    if (internal::Magnitude(weight) * std::max({-low, high, high - low}) >= internal::kMaxCost) {
      Refuse("the term's costs can have more than 18 digits");
    }
    least_ = UserTerm(units, std::min<internal::Wide>({0, weight * low, weight * high}));
    for (const auto& [step, error] : scaling_.rounded) {
      const Interval term = sketch.BoundsOf(sketch.readings.ValueAt(step).node);
      error_ = error_ + Times(error, std::max(-term.low, term.high));
    }
  }

  Draft draft_;
  Statement statement_;
  Scaling scaling_;
  Cost least_;
  Cost error_;
  std::vector<std::pair<const void*, KnownStep>> kept_;
};

}  // namespace

absl::Status State(Model& model, const Purpose& purpose, Trees& trees, const void* tree) {
  absl::StatusOr<CheckedStatement> checked = Guard([&] {
    const std::shared_ptr<const ModelData> data = Access::Share(model);
    return CheckedStatement(*data, purpose, trees.DraftOf(tree, *data));
  });
  if (!checked.ok()) return AboutFunction(model.num_functions(), purpose.name, checked.status());
  return Guard([&] { std::move(*checked).AddTo(model, purpose.name, trees); });
}

absl::Status AboutFunction(int function, const std::string& name, const absl::Status& fault) {
  return {fault.code(), absl::StrCat("function ", name.empty() ? std::to_string(function) : name,
                                     ": ", fault.message())};
}

ModelData OnlyFunctions(const ModelData& data, std::span<const int> functions) {
  const internal::Problem& whole = data.problem;
  ModelData part = {.problem = {.variables = whole.variables,
                                .top = whole.top,
                                .units = whole.units,
                                .expressions = whole.expressions},
                    .lists = data.lists,
                    .origins = data.origins,
                    .statements = {data.statements.program},
                    .stand_ins = data.stand_ins,
                    .value_names = data.value_names};
  for (const int f : functions) {
    if (const Statement* statement = StatementAt(data, f)) {
      part.statements.list.push_back(*statement);
      part.statements.list.back().function = static_cast<int>(part.problem.functions.size());
    }
    part.problem.functions.push_back(whole.functions[f]);
  }
  return part;
}

const Statement* StatementAt(const ModelData& data, int function) {
  const std::vector<Statement>& list = data.statements.list;
  const auto found = std::ranges::lower_bound(list, function, {}, &Statement::function);
  return found != list.end() && found->function == function ? &*found : nullptr;
}

std::vector<internal::VarId> VariablesOf(const Program& program, int root) {
  std::vector<internal::VarId> variables;
  std::unordered_set<int64_t> listed;
  std::unordered_set<int32_t> seen;
  for (std::vector<int32_t> open = {root}; !open.empty();) {
    const int32_t s = open.back();
    open.pop_back();
    const auto [op, count, number] = program.steps[s];
    if (op == Op::kVariable && listed.insert(number).second) {
      variables.push_back(static_cast<internal::VarId>(number));
    } else if (count > 0 && seen.insert(s).second) {
      open.insert(open.end(), program.OperandsOf(s).rbegin(), program.OperandsOf(s).rend());
    }
  }
  return variables;
}

Value ValueOf(const ModelData& data, const Trees& trees, const void* tree,
              const std::function<Value(internal::VarId)>& value_of) {
  const Draft draft = trees.DraftOf(tree, data, /*alone=*/true);
  if (draft.has_fractions()) {
    Refuse(
        "only an integer expression has a value; for a cost with decimals, see the costs by name");
  }
  Sketch sketch(data, draft, {&draft.root, 1});
  const Reading whole = sketch.readings.ValueAt(draft.root);
  internal::Assignment indices;
  for (const internal::VarId x : sketch.variables) {
    indices.push_back(data.ValueAt(x, data.IndexOf(x, value_of(x))) - data.BoundsOf(x).low);
  }
  const expr::Values values(sketch.graph, indices);
  if (std::ranges::any_of(whole.premises, [&](expr::Node node) { return values[node] != 1; })) {
    Refuse("the expression is undefined there, as by a divisor of 0 or a bad index");
  }
  return values[whole.node];
}

// With constants for the variables, nearly every node folds to a constant as it is made.
std::vector<internal::Cost> CostsOf(const ModelData& data, const internal::Assignment& assignment) {
  std::vector<internal::Cost> costs;
  costs.reserve(data.problem.functions.size());
  for (const internal::Function& function : data.problem.functions) {
    costs.push_back(internal::EvaluateIn(function, assignment));
  }
  if (data.statements.empty()) return costs;

  const std::vector<Statement>& list = data.statements.list;
  std::vector<int32_t> roots(list.size());
  std::ranges::transform(list, roots.begin(), &Statement::root);
  expr::Graph graph;
  Readings readings(data, data.statements.program, roots, graph, [&](const Program::Step& leaf) {
    const auto x = static_cast<internal::VarId>(leaf.number);
    return graph.Constant(data.ValueAt(x, assignment[x]));
  });
  std::vector<std::pair<expr::Node, expr::Node>> nodes;  // The value, and whether it is defined.
  nodes.reserve(roots.size());
  for (const int32_t root : roots) {
    const Reading reading = readings.ValueAt(root);
    nodes.emplace_back(reading.node, graph.All(reading.premises));
  }
  const expr::Values values(graph, {});
  for (size_t i = 0; i < list.size(); ++i) {
    const int64_t value = values[nodes[i].first];
    const internal::Wide offset = data.problem.functions[list[i].function].offset;
    internal::Cost& cost = costs[list[i].function];
    if (values[nodes[i].second] == 0 || (list[i].is_required() && value != 1)) {
      cost = internal::kForbidden;
    } else if (!list[i].is_required()) {
      cost = internal::Saturate(internal::Wide{list[i].weight} * value - offset);
    }
  }
  SetFileCosts(data, assignment, costs);
  return costs;
}

}  // namespace trailbound::api
