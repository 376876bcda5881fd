#include "cli/commands.h"

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <optional>

#include "cli/arguments.h"
#include "cli/progress.h"
#include "cli/report.h"
#include "trailbound/io.h"

namespace trailbound::cli {
namespace {

constexpr int kBadInput = 2;

double Now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

std::atomic<bool> interrupted = false;
std::atomic<double> interrupted_at = 0;

// The first signal stops the search. A later one kills; but not within a second, because `timeout`
// and schedulers send theirs twice.
void OnSignal(int signal) {
  if (!interrupted) {
    interrupted_at = Now();
    interrupted = true;
  } else if (Now() - interrupted_at > 1) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

absl::Status Print(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) {
    return absl::OkStatus();
  }
  return absl::UnavailableError(std::string("standard output: ") + std::strerror(errno));
}

// Runs `solver` under the flags, with progress and Ctrl-C. Times count from `started`.
absl::StatusOr<Result> RunSolver(const Solver& solver, const Model& model,
                                 const Arguments& arguments, double started) {
  Options options = arguments.options;
  if (!arguments.start.empty()) {
    absl::StatusOr<std::vector<Value>> start = ReadSolution(model, arguments.start);
    if (!start.ok()) return start.status();
    options.start = *std::move(start);
  }
  std::optional<ProgressDisplay> display;
  if (!arguments.quiet) display.emplace(arguments.verbose, options);
  std::signal(SIGINT, OnSignal);
  std::signal(SIGTERM, OnSignal);
  options.cancel = &interrupted;
  options.time_limit = std::max(0.0, options.time_limit - (Now() - started));

  absl::StatusOr<Result> result = solver(model, options);
  if (result.ok()) result->seconds = Now() - started;
  return result;
}

absl::Status SolveOrBound(const Solver& solver, const Model& model, const Arguments& arguments,
                          double started) {
  const absl::StatusOr<Result> result = RunSolver(solver, model, arguments, started);
  if (!result.ok()) return result.status();
  // Each is tried even if the other fails, so that a long search is not lost.
  absl::Status status;
  if (arguments.command == Command::kSolve && !arguments.output.empty() && result->solution) {
    status = WriteSolution(model, result->solution->values, arguments.output);
  }
  status.Update(Print(arguments.json ? ResultJson(model, *result) : ResultText(model, *result)));
  status.Update(result->checkpoint);
  return status;
}

absl::Status WriteOsac(const Model& model, const Arguments& arguments, double started) {
  OsacResult osac;
  const auto solver = [&](const Model&, const Options& options) -> absl::StatusOr<Result> {
    absl::StatusOr<OsacResult> applied = ApplyOsac(model, options);
    if (!applied.ok()) return applied.status();
    osac = *std::move(applied);
    return osac.root;
  };
  const absl::StatusOr<Result> result = RunSolver(solver, model, arguments, started);
  if (!result.ok()) return result.status();
  absl::Status status = WriteModel(osac.model, arguments.output, {.drop_names = true});
  if (!status.ok()) return status;
  return Print((arguments.json ? ResultJson : ResultText)(model, *result, osac.scale));
}

absl::Status Eval(const Model& model, const Arguments& arguments) {
  const absl::StatusOr<std::vector<Value>> values = ReadSolution(model, arguments.files[1]);
  if (!values.ok()) return values.status();
  const absl::StatusOr<Evaluation> costs = model.Evaluate(*values);
  if (!costs.ok()) return costs.status();
  return Print(arguments.json ? EvaluationJson(model, *costs) : EvaluationText(model, *costs));
}

absl::Status Execute(const Arguments& arguments, const Solver& solver) {
  if (arguments.command == Command::kHelp) return Print(Help());
  if (arguments.command == Command::kVersion) {
    return Print("trailbound " + std::string(Version()) + "\n");
  }
  const double started = Now();
  // Never freed: the end of the process does that at once.
  static const auto& model =
      *new absl::StatusOr<Model>(ReadModel(arguments.files[0], arguments.format));
  if (!model.ok()) return model.status();

  switch (arguments.command) {
    case Command::kEval:
      return Eval(*model, arguments);
    case Command::kConvert:
      return WriteModel(*model, arguments.files[1], {.drop_names = arguments.drop_names});
    case Command::kBound:
      if (!arguments.output.empty()) return WriteOsac(*model, arguments, started);
      return SolveOrBound(RootBound, *model, arguments, started);
    default:
      return SolveOrBound(solver, *model, arguments, started);
  }
}

}  // namespace

int Run(const std::vector<std::string>& words, const Solver& solver) {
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
