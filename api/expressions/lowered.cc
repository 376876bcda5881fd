#include "api/expressions/lowered.h"

#include <algorithm>
#include <chrono>
#include <utility>

#include "api/errors.h"
#include "api/expressions/blame.h"
#include "api/expressions/plain_forms.h"
#include "api/expressions/reader.h"
#include "api/model/overflow.h"
#include "api/model/units.h"
#include "model/expressions/expressions.h"

namespace trailbound::api {
namespace {

// Leaves the plain functions, and their share of the offset. Above priority 0, they only forbid.
void KeepPlainFunctions(ModelData& data, bool only_forbid) {
  internal::Problem& problem = data.problem;
  std::vector<internal::Function> all = std::exchange(problem.functions, {});
  const std::vector<Statement> statements = std::exchange(data.statements, {}).list;
  data.remembered = {};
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
  for (const Statement& statement : data.statements.list) {
    if (statement.priority != stage->priority) continue;
    least += data.problem.functions[statement.function].offset;
  }
  return UserTerm(data.problem.units, least);
}

// The steps that the required statements ask for, each once, with conjunctions taken apart. Those
// that have a plain form go to `functions` instead. `owners` gets the function of each step.
std::vector<int32_t> RequiredSteps(const ModelData& data,
                                   std::vector<internal::Function>& functions,
                                   std::vector<int>& owners, const std::function<void()>& poll) {
  const Program& program = data.statements.program;
  std::vector<int32_t> steps;
  std::vector<bool> is_seen(program.steps.size());
  std::vector<int32_t> open;
  for (const Statement& statement : data.statements.list) {
    if (statement.is_required()) open.push_back(statement.root);
    while (!open.empty()) {
      const int32_t s = open.back();
      open.pop_back();
      if (is_seen[s]) continue;
      is_seen[s] = true;
      if (poll) poll();
      if (program.steps[s].op == Op::kAll) {
        open.insert(open.end(), program.OperandsOf(s).rbegin(), program.OperandsOf(s).rend());
      } else if (std::optional<internal::Function> plain = PlainFormOf(data, s)) {
        plain->name = data.problem.functions[statement.function].name;
        functions.push_back(*std::move(plain));
      } else {
        steps.push_back(s);
        owners.push_back(statement.function);
      }
    }
  }
  return steps;
}

// A node for each variable that is used, in their order, so that equal rules give equal tables.
std::vector<expr::Node> NodesOfVariables(const ModelData& data, expr::Graph& graph) {
  std::vector<expr::Node> nodes(data.problem.variables.size());
  std::vector<bool> is_used(nodes.size());
  for (const Program::Step& step : data.statements.program.steps) {
    if (step.op == Op::kVariable) is_used[step.number] = true;
  }
  for (internal::VarId x = 0; x < std::ssize(nodes); ++x) {
    if (is_used[x]) nodes[x] = graph.Variable(x, data.NumberingOf(x));
  }
  return nodes;
}

// "Infeasible" may mean only that every solution is too costly to count. The rules alone tell.
Result Confirmed(Result result, const Model& model, const Options& options) {
  const std::shared_ptr<const ModelData> data = Access::Share(model);
  if (result.outcome != Outcome::kInfeasible || !CanOverflow(data->problem, options)) return result;
  const auto rules = std::make_shared<ModelData>(*data);
  DropCosts(rules->problem);
  const Options left = {.threads = options.threads,
                        .time_limit = std::max(0.0, options.time_limit - result.seconds),
                        .node_limit = options.node_limit,
                        .memory_limit = options.memory_limit,
                        .cancel = options.cancel,
                        .on_tick = options.on_tick,
                        .work_limit = options.work_limit,
                        .assumptions = options.assumptions};
  const Result check = Take(Solve(Access::Hold(rules), left));
  if (check.solution) RefuseOverflow();
  result.outcome = check.outcome;
  result.core = check.core;
  result.seconds += check.seconds;
  if (check.outcome == Outcome::kUnknown) result.bound = UserTotal(data->problem.units, 0);
  return result;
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
  const std::vector<expr::Node> nodes = NodesOfVariables(*source, graph);
  std::vector<int> owners;
  std::vector<int32_t> wanted = RequiredSteps(*source, problem.functions, owners, poll);
  for (const Statement& statement : source->statements.list) {
    if (!statement.is_required()) wanted.push_back(statement.root);
  }
  Readings readings(*source, source->statements.program, wanted, graph,
                    [&](const Program::Step& variable) {
                      if (poll) poll();
                      return nodes[variable.number];
                    });
  Lowered lowered = {.rule_owners = std::vector(required.size(), -1),
                     .term_owners = std::vector(expressions->objective.size(), -1)};
  const auto require = [&](const std::vector<expr::Node>& conditions, int owner) {
    required.insert(required.end(), conditions.begin(), conditions.end());
    lowered.rule_owners.resize(required.size(), owner);
  };
  for (size_t i = 0; i < owners.size(); ++i) require(readings.ConditionsAt(wanted[i]), owners[i]);

  std::map<int, std::vector<expr::Term>> settled;
  for (const Statement& statement : source->statements.list) {
    const expr::Node own{statement.node};
    if (statement.is_required() && statement.node >= 0) require({own}, statement.function);
    if (statement.is_required()) continue;
    // An undefined term forbids, even one that does not count yet.
    const Reading reading = readings.ValueAt(statement.root);
    const expr::Node term = statement.node >= 0 ? own : reading.node;
    require(reading.premises, statement.function);
    if (stage == nullptr || statement.priority == priority ||
        (priority == 0 && !stage->is_proved)) {
      added.push_back({term, statement.weight});
      lowered.term_owners.push_back(statement.function);
    }
    if (stage != nullptr && statement.priority > priority) {
      settled[statement.priority].push_back({term, statement.weight});
    }
  }
  for (auto& [higher, terms] : settled) {
    const internal::Wide most = stage->reached.at(higher);
    require({graph.Between(graph.Sum(std::move(terms), -most), -expr::kBeyond, 0)}, -1);
    if (priority == 0 && stage->is_proved) problem.units.offset += most;
  }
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
  lowered.source = std::move(source);
  data->lowered = std::make_shared<Lowered>(std::move(lowered));
  return data;
}

std::shared_ptr<const ModelData> Lower(std::shared_ptr<const ModelData> source, const Stage* stage,
                                       const std::function<void()>& poll) {
  std::shared_ptr<const ModelData> gathered = Gather(std::move(source), stage, poll);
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
    return Confirmed(search(model, options), model, options);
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
    Result result = Confirmed(search(lowered, rest), lowered, rest);
    result.seconds += spent;
    for (Progress& then : result.history) then.seconds += spent;
    return result;
  } catch (const LoweringStopped&) {
    return {.bound = now.bound, .seconds = seconds()};
  } catch (...) {
    const absl::Status fault = CurrentError();
    if (!absl::IsInvalidArgument(fault)) throw;
    Fail(Blame(*source, fault, [&](std::shared_ptr<const ModelData> part) {
      return Guard([&] { Lower(std::move(part), nullptr, poll); });
    }));
  }
}

}  // namespace trailbound::api
