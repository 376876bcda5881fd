// trailbound across the ranks of an MPI job. Rank 0 is the whole command-line program, and the
// others help it solve. They print nothing and write nothing.
#include <cstdlib>
#include <string>
#include <vector>

#include "api/errors.h"
#include "api/solving/request.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/process.h"
#include "mpi/mpi_transport.h"
#include "search/parallel/solve.h"
#include "trailbound/io.h"

namespace trailbound {
namespace {

int RunFirstRank(const std::vector<std::string>& words, internal::Transport& transport) {
  internal::Server server(transport);
  const int exit_code = cli::Run(words, [&](const Model& model, const Options& options) {
    return api::Guard([&] { return api::Request(model, options).Solve(&server); });
  });
  server.Dismiss();
  return exit_code;
}

absl::Status RunOtherRank(const std::vector<std::string>& words, internal::Transport& transport) {
  // Bad usage is for rank 0 to report.
  absl::StatusOr<cli::Arguments> arguments = cli::ParseArguments(words);
  if (!arguments.ok() || arguments->command != cli::Command::kSolve) return absl::OkStatus();
  // Standard input reaches rank 0 alone.
  if (arguments->files[0] == "-" || arguments->evidence == "-" || arguments->assume == "-") {
    return absl::InvalidArgumentError("cannot read standard input");
  }

  const ReadOptions reading = cli::ReadingOf(*arguments);
  const absl::StatusOr<Model> model = ReadModel(arguments->files[0], arguments->format, reading);
  // With no message, this stops the solve without failing it.
  if (cli::WasStopped(model.status())) return absl::CancelledError("");
  arguments->options.cancel = reading.cancel;
  return api::Guard([&] {
    api::Check(cli::ReadAssumptions(api::Take(model), *arguments));
    const api::Request request(api::Take(model), arguments->options);
    api::Check(internal::Assist(request.problem(), request.options, transport));
  });
}

int RunRank(const std::vector<std::string>& words) {
  cli::ProtectStreams();
  // A scheduler signals every rank, at any time, and each must live to hand back what it has.
  const absl::StatusOr<cli::Arguments> arguments = cli::ParseArguments(words);
  if (arguments.ok() && arguments->command == cli::Command::kSolve) cli::CatchInterrupts();
  internal::MpiTransport transport;
  if (transport.process() == 0) return RunFirstRank(words, transport);
  internal::SayGoodbye(transport, RunOtherRank(words, transport));
  return 0;
}

}  // namespace
}  // namespace trailbound

int main(int argc, char** argv) { std::_Exit(trailbound::RunRank({argv + 1, argv + argc})); }
