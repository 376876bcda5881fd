#include "api/expressions/lowered.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "api/errors.h"
#include "api/expressions/reader.h"
#include "api/model/units.h"
#include "model/expressions/row_pool.h"
#include "model/expressions/values.h"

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

// Where a premise fails, a helper may have no value of its own. Any will do, as that is forbidden.
void Lowered::Complete(internal::Assignment& assignment) const {
  const expr::Values values(graph, assignment);
  for (const expr::Helper& helper : helpers) {
    assignment.push_back(expr::IndexOfNumber(helper.numbers, values[helper.node]).value_or(0));
  }
}

std::shared_ptr<const ModelData> Lower(std::shared_ptr<const ModelData> source, const Stage* stage,
                                       const std::function<void()>& poll) {
  if (source->statements.empty()) return source;
  const auto data = std::make_shared<ModelData>(*source);
  const auto lowered = std::make_shared<Lowered>();
  internal::Problem& problem = data->problem;
  const int priority = stage == nullptr ? 0 : stage->priority;
  KeepPlainFunctions(*data, /*only_forbid=*/priority > 0);

  expr::Graph& graph = lowered->graph;
  expr::Lowering lowering(graph, problem, poll);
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
        lowering.Require(part);
      }
      continue;
    }
    // A term that does not count yet is still read, for its premises.
    const expr::Node term = ReadValue(*source, program, graph, variables);
    if (stage == nullptr || statement.priority == priority ||
        (priority == 0 && !stage->is_proved)) {
      lowering.Minimize(term, statement.weight);
    }
    if (stage != nullptr && statement.priority > priority) {
      settled[statement.priority].push_back({term, statement.weight});
    }
  }
  for (auto& [higher, terms] : settled) {
    const internal::Wide most = stage->reached.at(higher);
    lowering.Require(graph.Between(graph.Sum(std::move(terms), -most), -expr::kBeyond, 0));
    if (priority == 0 && stage->is_proved) problem.units.offset += most;
  }
  Check(lowering.Finish());

  if (problem.top < internal::kMaxCost) {  // A file's forbidden total stays, in the user's units.
    const internal::Wide top = problem.top + source->problem.units.offset - problem.units.offset;
    problem.top =
        static_cast<internal::Cost>(std::clamp<internal::Wide>(top, 0, internal::kMaxCost));
  }
  lowered->helpers = lowering.helpers();
  lowered->source = std::move(source);
  data->lowered = lowered;
  return data;
}

Result SearchLowered(const Model& model, const Options& options, const SearchCall& search,
                     const Stage* stage) {
  constexpr int kPollsPerLook = 256;
  constexpr double kSecondsPerTick = 0.1;
  const std::shared_ptr<const ModelData> source = Access::Share(model);
  if (source->statements.empty()) return search(model, options);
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
    const Model lowered = Access::Hold(Lower(source, stage, poll));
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
