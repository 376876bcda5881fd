#include "api/expressions/lowered.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "api/errors.h"
#include "api/expressions/reader.h"
#include "api/model/units.h"
#include "model/expressions/expressions.h"

namespace trailbound::api {
namespace {

// Leaves the plain functions, and their share of the offset. Above priority 0, they only forbid.
void KeepPlainFunctions(ModelData& data, bool only_forbid) {
  internal::Problem& problem = data.problem;
  std::vector<internal::Function> all = std::exchange(problem.functions, {});
  const std::vector<Statement> statements = std::exchange(data.statements, {});
  auto next = statements.begin();
  for (int f = 0; f < std::ssize(all); ++f) {
    if (next != statements.end() && next->function == f) {
      problem.units.offset -= all[f].offset;
      ++next;
      continue;
    }
    if (only_forbid) std::visit([](auto& form) { form.Scale({.scale = 0}); }, all[f].form);
    problem.functions.push_back(std::move(all[f]));
  }
  if (only_forbid) problem.units.offset = 0;
}

// No total at that stage is better.
Cost TrivialBound(const ModelData& data, const Stage* stage) {
  if (stage == nullptr || stage->priority == 0) return UserTotal(data.problem.units, 0);
  internal::Wide least = 0;
  for (const Statement& statement : data.statements) {
    if (statement.priority != stage->priority) continue;
    least += data.problem.functions[statement.function].offset;
  }
  return UserTerm(data.problem.units, least);
}

struct LoweringStopped {};

}  // namespace

std::shared_ptr<const ModelData> Gather(std::shared_ptr<const ModelData> source, const Stage* stage,
                                        const std::function<void()>& poll) {
  if (source->statements.empty()) return source;
  const auto data = std::make_shared<ModelData>(*source);
  internal::Problem& problem = data->problem;
  const int priority = stage == nullptr ? 0 : stage->priority;
  KeepPlainFunctions(*data, /*only_forbid=*/priority > 0);

  const auto expressions = std::make_shared<expr::Expressions>(
      problem.expressions == nullptr ? expr::Expressions() : *problem.expressions);
  if (priority > 0) {
    expressions->objective.clear();
    expressions->least = 0;
  }
  expr::Graph& graph = expressions->graph;
  std::vector<expr::Node>& required = expressions->required;
  std::vector<expr::Term> added;
  // Nodes in the order of the variables, so that equal rules give equal tables.
  std::vector<expr::Node> nodes(problem.variables.size());
  std::vector<bool> is_used(nodes.size());
  for (const Statement& statement : source->statements) {
    for (const Program::Step& step : statement.program->steps) {
      if (step.op == Op::kVariable) is_used[step.number] = true;
    }
  }
  for (internal::VarId x = 0; x < std::ssize(nodes); ++x) {
    if (is_used[x]) nodes[x] = graph.Variable(x, source->NumberingOf(x));
  }
  const VariableNodes variables = [&](internal::VarId x) {
    if (poll) poll();
    return nodes[x];
  };

  std::map<int, std::vector<expr::Term>> settled;
  for (const Statement& statement : source->statements) {
    const Program& program = *statement.program;
    if (statement.is_required()) {
      for (const expr::Node part : ReadConditions(*source, program, graph, variables)) {
        required.push_back(part);
      }
      continue;
    }
    // A term that does not count yet is still read, for its premises.
    const expr::Node term = ReadValue(*source, program, graph, variables);
    if (stage == nullptr || statement.priority == priority ||
        (priority == 0 && !stage->is_proved)) {
      added.push_back({term, statement.weight});
    }
    if (stage != nullptr && statement.priority > priority) {
      settled[statement.priority].push_back({term, statement.weight});
    }
  }
  for (auto& [higher, terms] : settled) {
    const internal::Wide most = stage->reached.at(higher);
    required.push_back(graph.Between(graph.Sum(std::move(terms), -most), -expr::kBeyond, 0));
    if (priority == 0 && stage->is_proved) problem.units.offset += most;
  }
  for (const expr::Node premise : graph.TakePremises()) required.push_back(premise);
  Check(graph.TakeStatus());
  const internal::Wide least = expr::LeastOf(graph, added);
  expressions->objective.insert(expressions->objective.end(), added.begin(), added.end());
  expressions->least += least;
  problem.units.offset += least;
  problem.expressions = expressions;

  if (problem.top < internal::kMaxCost) {  // A file's forbidden total stays, in the user's units.
    const internal::Wide top = problem.top + source->problem.units.offset - problem.units.offset;
    problem.top =
        static_cast<internal::Cost>(std::clamp<internal::Wide>(top, 0, internal::kMaxCost));
  }
  data->lowered = std::make_shared<Lowered>(Lowered{std::move(source)});
  return data;
}

std::shared_ptr<const ModelData> Lower(std::shared_ptr<const ModelData> source, const Stage* stage,
                                       const std::function<void()>& poll) {
  const std::shared_ptr<const ModelData> gathered = Gather(std::move(source), stage, poll);
  if (gathered->problem.expressions == nullptr) return gathered;
  expr::Flattened flat = Take(expr::Flatten(gathered->problem, poll));
  const auto data = std::make_shared<ModelData>(*gathered);
  data->problem = std::move(flat.problem);
  data->lowered = std::make_shared<Lowered>(Lowered{
      gathered->lowered ? gathered->lowered->source : gathered, std::move(flat.definitions)});
  return data;
}

Result SearchLowered(const Model& model, const Options& options, const SearchCall& search,
                     Depth depth, const Stage* stage) {
  constexpr int kPollsPerLook = 256;
  constexpr double kSecondsPerTick = 0.1;
  const std::shared_ptr<const ModelData> source = Access::Share(model);
  if (source->statements.empty() && (depth == Depth::kGathered || !source->problem.expressions)) {
    return search(model, options);
  }
  if (!(options.time_limit >= 0)) Refuse("the time limit must not be negative");

  const auto seconds = [started = std::chrono::steady_clock::now()] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  };
  Progress now = {.bound = TrivialBound(*source, stage)};
  int64_t polls = 0;
  const auto poll = [&] {
    if (++polls % kPollsPerLook != 0) return;
    if (options.on_tick && seconds() > now.seconds + kSecondsPerTick) {
      now.seconds = seconds();
      options.on_tick(now);
    }
    if (seconds() > options.time_limit || (options.cancel != nullptr && *options.cancel)) {
      throw LoweringStopped();  // NOLINT(hicpp-exception-baseclass)
    }
  };
  try {
    const Model lowered =
        Access::Hold((depth == Depth::kFlat ? Lower : Gather)(source, stage, poll));
    const double spent = seconds();
    Options rest = options;
    rest.time_limit = std::max(0.0, options.time_limit - spent);
    Result result = search(lowered, rest);
    result.seconds += spent;
    for (Progress& then : result.history) then.seconds += spent;
    return result;
  } catch (const LoweringStopped&) {
    return {.bound = now.bound, .seconds = seconds()};
  }
}

}  // namespace trailbound::api
