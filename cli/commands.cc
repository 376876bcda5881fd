#include "cli/commands.h"

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <system_error>
#include <utility>

#include "cli/flatzinc.h"
#include "cli/json.h"
#include "cli/outputs.h"
#include "cli/process.h"
#include "cli/progress.h"
#include "cli/report.h"
#include "cli/trace.h"

namespace trailbound::cli {
namespace {

constexpr int kBadInput = 2;

// One command on a model that has been read. Times count from `started`.
class Invocation {
 public:
  Invocation(const Arguments& arguments, const Model& model, double started)
      : arguments_(arguments), model_(model), started_(started), trace_(started) {}

  absl::Status Execute(const Solver& solver) {
    switch (arguments_.command) {
      case Command::kEval:
        return Eval();
      case Command::kConvert:
        return Write(model_, arguments_.files[1], arguments_.drop_names);
      case Command::kEnumerate:
        return ListSolutions();
      case Command::kConflict:
        return ExplainConflict();
      case Command::kBound:
        return arguments_.output.empty() ? SolveOrBound(RootBound) : WriteOsac();
      default:
        return SolveOrBound(solver);
    }
  }

  // In place of Execute(), when a limit or a signal came before the model was read.
  absl::Status ReportNothing() {
    WarnOfStaleOutput(arguments_);
    const Result nothing = {.bound = Cost::Forbidden(), .seconds = Now() - started_};
    if (arguments_.command == Command::kEnumerate) {
      return Print(
          (arguments_.json ? ListEndJson : ListEndText)(nothing, 0, /*complete=*/false, {}));
    }
    if (arguments_.command == Command::kConflict) return ReportConflict(Outcome::kUnknown);
    return Report(nothing);
  }

 private:
  Options LimitedOptions() const {
    Options options = arguments_.options;
    options.cancel = &CatchInterrupts();
    options.time_limit = std::max(0.0, options.time_limit - (Now() - started_));
    return options;
  }

  absl::Status ReadStart(Options& options) const {
    if (arguments_.start.empty()) return absl::OkStatus();
    absl::StatusOr<std::vector<Literal>> start = ReadPartialSolution(model_, arguments_.start);
    if (!start.ok()) return start.status();
    if (std::ssize(*start) == model_.num_variables()) {
      options.start.emplace();
      for (const Literal& literal : *start) options.start->push_back(literal.value);
      return absl::OkStatus();
    }
    Warn(arguments_.start + " gives " + std::to_string(start->size()) + " of " +
         std::to_string(model_.num_variables()) + " variables; the search chooses the rest");
    options.partial_start = *std::move(start);
    return absl::OkStatus();
  }

  // Runs `solver` under the flags, with progress and Ctrl-C.
  absl::StatusOr<Result> Search(const Solver& solver, bool show_progress = true) {
    Options options = LimitedOptions();
    if (absl::Status status = ReadStart(options); !status.ok()) return status;
    std::optional<ProgressDisplay> display;
    if (show_progress && !arguments_.quiet) display.emplace(arguments_.verbose, options);
    if (display && arguments_.verbose) {
      display->LogRules(model_, options);
      options.time_limit = LimitedOptions().time_limit;
    }
    if (!arguments_.trace.empty()) {
      if (absl::Status status = trace_.Open(arguments_.trace, options); !status.ok()) return status;
    }
    absl::StatusOr<Result> result = solver(model_, options);
    display.reset();
    if (!result.ok()) return result;
    result->seconds = Now() - started_;
    for (const std::string& warning : result->warnings) Warn(warning);
    return result;
  }

  absl::Status Report(const Result& result, int64_t scale = 0) {
    absl::Status status = trace_.Finish(result);
    Extras extras = {scale, arguments_.stats};
    if (arguments_.command == Command::kSolve) extras.assumptions = arguments_.options.assumptions;
    if (arguments_.json) {
      status.Update(Print(ResultJson(model_, result, extras)));
    } else if (arguments_.output != "-" && arguments_.trace != "-") {
      status.Update(Print(ResultText(model_, result, extras)));
    } else {
      // Standard output is left to the file, for the next program of a pipe.
      std::fputs(ResultText(model_, result, extras).c_str(), stderr);
    }
    return status;
  }

  absl::Status Write(const Model& model, const std::string& name, bool drop_names) const {
    const std::string& format = arguments_.output_format;
    return WriteModel(model, OutputPath(name), format.empty() && name == "-" ? "cfn" : format,
                      {.drop_names = drop_names});
  }

  absl::Status SolveOrBound(const Solver& solver) {
    const absl::StatusOr<Result> result = Search(solver);
    if (!result.ok()) return result.status();
    // Each is tried even if another fails, so that a long search is not lost.
    absl::Status status;
    if (!result->solution) {
      WarnOfStaleOutput(arguments_);
    } else if (!arguments_.output.empty()) {
      status = WriteSolution(model_, result->solution->values, OutputPath(arguments_.output));
    }
    status.Update(Report(*result));
    status.Update(result->checkpoint);
    return status;
  }

  absl::Status WriteOsac() {
    OsacResult osac;
    const absl::StatusOr<Result> result =
        Search([&](const Model& model, const Options& options) -> absl::StatusOr<Result> {
          absl::StatusOr<OsacResult> applied = ApplyOsac(model, options);
          if (!applied.ok()) return applied.status();
          osac = *std::move(applied);
          return osac.root;
        });
    if (!result.ok()) return result.status();
    const absl::Status status = Write(osac.model, arguments_.output, /*drop_names=*/true);
    return status.ok() ? Report(*result, osac.scale) : status;
  }

  absl::Status ListSolutions() {
    int64_t count = 0;
    bool cut = false;
    absl::Status printed;
    const auto list = [&](const Solution& solution, const Progress&) {
      cut |= count == arguments_.solution_limit || !printed.ok();
      if (cut) return;
      printed = Print(arguments_.json ? ListedSolutionJson(model_, solution, count)
                                      : ListedSolutionText(model_, solution),
                      /*flush=*/false);
      ++count;
      if (count == arguments_.solution_limit || !printed.ok()) CatchInterrupts() = true;
    };
    const auto enumerate = [&](const Model& model, Options options) {
      options.on_solution = list;
      options.on_tick = [&](const Progress&) { printed.Update(Print("")); };
      return Enumerate(model, options);
    };
    // A live line would mix with the list.
    const absl::StatusOr<Result> result = Search(enumerate, /*show_progress=*/false);
    if (!result.ok()) return result.status();
    const bool proved =
        result->outcome == Outcome::kOptimal || result->outcome == Outcome::kInfeasible;
    printed.Update(Print((arguments_.json ? ListEndJson : ListEndText)(
        *result, count, proved && !cut, {.statistics = arguments_.stats})));
    // A reader such as `head` has had what it wanted.
    return absl::IsAborted(printed) ? absl::OkStatus() : printed;
  }

  absl::Status ReportConflict(Outcome outcome, const std::vector<int>& functions = {}) const {
    return Print((arguments_.json ? ConflictJson : ConflictText)(model_, outcome, functions));
  }

  absl::Status ExplainConflict() const {
    const absl::StatusOr<std::vector<int>> conflict = FindConflict(model_, LimitedOptions());
    if (conflict.ok()) return ReportConflict(Outcome::kInfeasible, *conflict);
    const bool feasible = absl::IsFailedPrecondition(conflict.status());
    if (!feasible && !WasStopped(conflict.status())) return conflict.status();
    return ReportConflict(feasible ? Outcome::kFeasible : Outcome::kUnknown);
  }

  absl::Status Eval() const {
    const absl::StatusOr<std::vector<Value>> values = ReadSolution(model_, arguments_.files[1]);
    if (!values.ok()) return values.status();
    const absl::StatusOr<Evaluation> costs = model_.Evaluate(*values);
    if (!costs.ok()) return costs.status();
    return Print(arguments_.json ? EvaluationJson(model_, *costs) : EvaluationText(model_, *costs));
  }

  const Arguments& arguments_;
  const Model& model_;
  double started_;
  Trace trace_;
};

absl::Status Execute(const Arguments& arguments, const Solver& solver) {
  if (arguments.command == Command::kHelp) return Print(Help());
  if (arguments.command == Command::kParameters) {
    return Print(arguments.json ? ParametersJson() : ParametersText());
  }
  if (arguments.command == Command::kVersion) {
    return Print("trailbound " + std::string(Version()) + "\n");
  }
  if (arguments.command == Command::kFlatZinc) return RunFlatZinc(arguments);
  if (absl::Status status = CheckOutputs(arguments); !status.ok()) return status;
  const double started = Now();
  std::vector<std::string> warnings;
  ReadOptions reading = ReadingOf(arguments);
  reading.warnings = &warnings;
  // Never freed: the end of the process does that at once.
  static const auto& model =
      *new absl::StatusOr<Model>(ReadModel(arguments.files[0], arguments.format, reading));
  if (WasStopped(model.status())) {
    Warn(std::string(model.status().message()));
    return Invocation(arguments, Model(), started).ReportNothing();
  }
  if (!model.ok()) return model.status();
  for (const std::string& warning : warnings) Warn(warning);
  Arguments assuming = arguments;
  if (absl::Status status = ReadAssumptions(*model, assuming); !status.ok()) return status;
  return Invocation(assuming, *model, started).Execute(solver);
}

}  // namespace

ReadOptions ReadingOf(const Arguments& arguments) {
  ReadOptions reading = {.evidence = arguments.evidence};
  if (arguments.command == Command::kEval || arguments.command == Command::kConvert) return reading;
  reading.cancel = &CatchInterrupts();
  // A run with no time at all is how one asks what a checkpoint holds, and that needs the model.
  const Options& options = arguments.options;
  std::error_code error;
  if (options.time_limit > 0 || !std::filesystem::exists(options.checkpoint, error)) {
    reading.time_limit = options.time_limit;
  }
  return reading;
}

absl::Status ReadAssumptions(const Model& model, Arguments& arguments) {
  if (arguments.assume.empty()) return absl::OkStatus();
  const absl::StatusOr<std::vector<Literal>> values = ReadPartialSolution(model, arguments.assume);
  if (!values.ok()) return values.status();
  for (const auto& [x, value] : *values) {
    arguments.options.assumptions.push_back({x, Relation::kEqual, value});
  }
  return absl::OkStatus();
}

bool WasStopped(const absl::Status& status) {
  return absl::IsCancelled(status) || absl::IsDeadlineExceeded(status);
}

int Run(const std::vector<std::string>& words, const Solver& solver) {
  ProtectStreams();
  if (words.empty()) {
    std::fputs(Help().c_str(), stderr);
    return kBadInput;
  }
  const absl::StatusOr<Arguments> arguments = ParseArguments(words);
  const absl::Status status = arguments.ok() ? Execute(*arguments, solver) : arguments.status();
  if (status.ok()) return 0;
  const std::string cause = Printable(std::string(status.message()));
  if (arguments.ok()) {
    std::fprintf(stderr, "%s\n", cause.c_str());
  } else {
    std::fprintf(stderr, "trailbound: %s\nSee trailbound --help.\n", cause.c_str());
  }
  return kBadInput;
}

}  // namespace trailbound::cli
