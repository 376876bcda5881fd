#include "api/expressions/statements.h"

#include <algorithm>
#include <optional>
#include <unordered_set>
#include <utility>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/expressions/reader.h"
#include "api/model/units.h"
#include "model/evaluate.h"
#include "model/expressions/values.h"

namespace trailbound::api {
namespace {

// Programs are checked and evaluated in a graph of their own, so that a refusal leaves nothing
// behind. Each mention of a variable is a new one there, numbered `id`, of the same bounds.
expr::Node HullOf(const ModelData& data, internal::VarId x, expr::Graph& graph,
                  internal::VarId id) {
  const auto [low, high] = data.BoundsOf(x);
  if (low < -internal::kMaxNumber || high > internal::kMaxNumber) {
    Refuse(absl::StrCat(data.Describe(x), " has a value beyond 2^53"));
  }
  return graph.Variable(id, {high - low + 1, low});
}

// Gives the program's bounds.
expr::Interval CheckProgram(const ModelData& data, const Program& program, bool is_required) {
  expr::Graph graph;
  internal::VarId next = 0;
  const VariableNodes hulls = [&](internal::VarId x) { return HullOf(data, x, graph, next++); };
  if (is_required) {
    ReadConditions(data, program, graph, hulls);
    return {0, 0};
  }
  const expr::Entry& whole = graph[ReadValue(data, program, graph, hulls)];
  return {whole.low, whole.high};
}

// A forbidden penalty requires that it be 0.
void RequireZero(Program& program) {
  const auto last = static_cast<int32_t>(program.steps.size()) - 1;
  program.steps.push_back({Op::kConstant});
  program.steps.push_back({Op::kEqual, 2, std::ssize(program.operands)});
  program.operands.insert(program.operands.end(), {last, last + 1});
}

internal::Cost WeightOf(const Purpose& purpose, CostReader& reader, bool maximize) {
  if (purpose.role == Purpose::kRequired) return internal::kForbidden;
  if (purpose.role == Purpose::kPenalty) return reader.Penalty(purpose.weight);
  if (purpose.weight.is_forbidden()) Refuse("the weight of a term must be finite");
  const internal::Cost entry = reader.Entry(purpose.weight);
  return (purpose.role == Purpose::kGain) == maximize ? entry : -entry;
}

// Nothing where a premise fails.
std::optional<int64_t> Compute(const ModelData& data, const Program& program,
                               const std::function<Value(internal::VarId)>& value_of) {
  expr::Graph graph;
  internal::Assignment indices;
  const expr::Node whole = ReadValue(data, program, graph, [&](internal::VarId x) {
    const expr::Node hull = HullOf(data, x, graph, static_cast<internal::VarId>(indices.size()));
    indices.push_back(value_of(x) - graph[hull].low);
    return hull;
  });
  const expr::Values values(graph, indices);
  for (const expr::Node premise : graph.TakePremises()) {
    if (values[premise] != 1) return std::nullopt;
  }
  return values[whole];
}

}  // namespace

absl::Status State(Model& model, const Purpose& purpose,
                   const std::function<Program(const ModelData&)>& write) {
  Statement statement = {.function = model.num_functions(), .priority = purpose.priority};
  Cost least;
  Cost error;
  const absl::Status status = Guard([&] {
    const std::shared_ptr<const ModelData> data = Access::Share(model);
    const internal::Units& units = data->problem.units;
    if (purpose.priority < 0) Refuse("a priority must not be negative");
    CostReader reader(units, data->round ? CostReader::Mode::kRound : CostReader::Mode::kExact);
    statement.weight = WeightOf(purpose, reader, units.maximize);
    Program program = write(*data);
    if (purpose.role == Purpose::kPenalty && statement.is_required()) RequireZero(program);
    const auto [low, high] = CheckProgram(*data, program, statement.is_required());
    const internal::Wide weight = statement.weight;
    const int64_t reach = std::max({-low, high, high - low});
    if (internal::Magnitude(weight) * reach >= internal::kMaxCost) {
      Refuse("the term's costs can have more than 18 digits");
    }
    least = UserTerm(units, std::min<internal::Wide>({0, weight * low, weight * high}));
    error = reader.Error(std::max(-low, high));
    statement.program = std::make_shared<const Program>(std::move(program));
  });
  if (!status.ok()) {
    const std::string& name = purpose.name;
    return {status.code(),
            absl::StrCat("function ", name.empty() ? std::to_string(statement.function) : name,
                         ": ", status.message())};
  }
  return Guard([&] {
    Check(model.Add(Table{{}, {least}}, purpose.name));
    ModelData& data = Access::Edit(model);
    data.statements.push_back(std::move(statement));
    if (error != 0) data.rounding_error = data.rounding_error + error;
  });
}

ModelData OnlyFunctions(const ModelData& data, std::span<const int> functions) {
  const internal::Problem& whole = data.problem;
  ModelData part = {
      .problem = {.variables = whole.variables, .top = whole.top, .units = whole.units},
      .lists = data.lists,
      .origins = data.origins,
      .stand_ins = data.stand_ins,
      .value_names = data.value_names};
  for (const int f : functions) {
    if (const Statement* statement = StatementAt(data, f)) {
      part.statements.push_back(*statement);
      part.statements.back().function = static_cast<int>(part.problem.functions.size());
    }
    part.problem.functions.push_back(whole.functions[f]);
  }
  return part;
}

const Statement* StatementAt(const ModelData& data, int function) {
  const auto found = std::ranges::lower_bound(data.statements, function, {}, &Statement::function);
  return found != data.statements.end() && found->function == function ? &*found : nullptr;
}

std::vector<internal::VarId> VariablesOf(const Program& program) {
  std::vector<internal::VarId> variables;
  std::unordered_set<int64_t> seen;
  for (const Program::Step& step : program.steps) {
    if (step.op != Op::kVariable || !seen.insert(step.number).second) continue;
    variables.push_back(static_cast<internal::VarId>(step.number));
  }
  return variables;
}

Value ValueOf(const ModelData& data, const Program& program,
              const std::function<Value(internal::VarId)>& value_of) {
  const std::optional<int64_t> value = Compute(data, program, [&](internal::VarId x) {
    return data.ValueAt(x, data.IndexOf(x, value_of(x)));
  });
  if (!value) Refuse("the expression is undefined there, as by a divisor of 0 or a bad index");
  return *value;
}

std::vector<internal::Cost> CostsOf(const ModelData& data, const internal::Assignment& assignment) {
  std::vector<internal::Cost> costs;
  costs.reserve(data.problem.functions.size());
  for (const internal::Function& function : data.problem.functions) {
    costs.push_back(internal::EvaluateIn(function, assignment));
  }
  const auto value_of = [&](internal::VarId x) { return data.ValueAt(x, assignment[x]); };
  for (const Statement& statement : data.statements) {
    const std::optional<int64_t> value = Compute(data, *statement.program, value_of);
    const internal::Wide offset = data.problem.functions[statement.function].offset;
    internal::Cost& cost = costs[statement.function];
    if (!value || statement.is_required()) {
      cost = value == 1 ? 0 : internal::kForbidden;
    } else {
      cost = internal::Saturate(internal::Wide{statement.weight} * *value - offset);
    }
  }
  return costs;
}

}  // namespace trailbound::api
