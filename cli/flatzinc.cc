#include "cli/flatzinc.h"

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "api/model/flatzinc.h"
#include "cli/commands.h"
#include "cli/process.h"
#include "cli/progress.h"
#include "cli/report.h"

namespace trailbound::cli {
namespace {

constexpr const char* kNoAnswerLine = "=====UNKNOWN=====\n";

std::string SolutionBlock(const Model& model, const Solution& solution) {
  std::string text;
  for (const auto& [name, value] : api::FlatZincOutputs(model, solution.values)) {
    text.append(name).append(" = ").append(value).append(";\n");
  }
  return text + "----------\n";
}

const char* StatusLine(Outcome outcome) {
  if (outcome == Outcome::kOptimal) return "==========\n";
  if (outcome == Outcome::kInfeasible) return "=====UNSATISFIABLE=====\n";
  return outcome == Outcome::kUnknown ? kNoAnswerLine : "";
}

std::string StatisticsBlock(const Model& model, const Result& result, int64_t solutions,
                            double reading_seconds) {
  std::string text;
  const auto add = [&](const char* name, const std::string& value) {
    text.append("%%%mzn-stat: ").append(name).append("=").append(value).append("\n");
  };
  if (api::HasObjective(model)) {
    if (result.solution) add("objective", result.solution->cost.ToString());
    if (result.outcome != Outcome::kInfeasible && !result.bound.is_forbidden()) {
      add("objectiveBound", result.bound.ToString());
    }
  }
  add("nSolutions", std::to_string(solutions));
  add("nodes", std::to_string(result.nodes));
  add("failures", std::to_string(result.backtracks));
  add("variables", std::to_string(model.num_variables()));
  add("propagators", std::to_string(api::NumRules(model)));
  add("work", std::to_string(result.work));
  add("initTime", Fixed(reading_seconds, 6));
  add("solveTime", Fixed(result.seconds, 6));
  return text + "%%%mzn-stat-end\n";
}

}  // namespace

absl::Status RunFlatZinc(const Arguments& arguments) {
  const double started = Now();
  const bool is_limited = arguments.solution_limit != Arguments().solution_limit;
  const api::FlatZincOptions wishes = {
      .free_search = arguments.free_search,
      .solutions = arguments.all_solutions || is_limited ? arguments.solution_limit : 1};
  std::vector<std::string> warnings;
  ReadOptions reading = ReadingOf(arguments);
  reading.warnings = &warnings;
  // Never freed: the end of the process does that at once.
  static const auto& model =
      *new absl::StatusOr<Model>(api::ReadFlatZinc(arguments.files[0], reading));
  if (WasStopped(model.status())) return Print(kNoAnswerLine);
  if (!model.ok()) return model.status();
  for (const std::string& warning : warnings) Warn(warning);
  const double reading_seconds = Now() - started;

  Options options = arguments.options;
  options.cancel = &CatchInterrupts();
  options.time_limit = std::max(0.0, options.time_limit - reading_seconds);
  std::optional<ProgressDisplay> display;
  if (arguments.verbose) display.emplace(/*verbose=*/true, options);
  const bool shows_each =
      arguments.all_solutions || arguments.intermediate || !api::HasObjective(*model);
  int64_t solutions = 0;
  absl::Status printed;
  options.on_solution = [&, log = options.on_solution](const Solution& found, const Progress& now) {
    ++solutions;
    if (log) log(found, now);
    if (shows_each) printed.Update(Print(SolutionBlock(*model, found)));
    if (!printed.ok()) CatchInterrupts() = true;
  };
  const absl::StatusOr<Result> result = api::SolveFlatZinc(*model, options, wishes);
  display.reset();
  if (!result.ok()) return result.status();
  for (const std::string& warning : result->warnings) Warn(warning);
  std::string text =
      result->solution && !shows_each ? SolutionBlock(*model, *result->solution) : "";
  text += StatusLine(result->outcome);
  if (arguments.stats) text += StatisticsBlock(*model, *result, solutions, reading_seconds);
  printed.Update(Print(text));
  // A reader such as `head` has had what it wanted.
  return absl::IsAborted(printed) ? absl::OkStatus() : printed;
}

}  // namespace trailbound::cli
