#include "cli/arguments.h"

#include <algorithm>
#include <array>
#include <string_view>

namespace trailbound::cli {
namespace {

struct CommandRow {
  Command command;
  OptionInfo info;
  size_t num_files;
};

constexpr std::array kCommands = {
    CommandRow{Command::kSolve, {"solve", "FILE", "find and prove the optimum"}, 1},
    CommandRow{Command::kBound, {"bound", "FILE", "the bound at the root, without search"}, 1},
    CommandRow{Command::kEval, {"eval", "FILE SOL", "an assignment's cost, by function"}, 2},
    CommandRow{Command::kConvert,
               {"convert", "IN OUT", "to .wcsp, .cfn or .uai; or .lp, for a MIP solver"},
               2},
};

// The flags that are not solver options. Each sets a text or a switch.
struct FlagRow {
  OptionInfo info;
  std::string Arguments::*text = nullptr;
  bool Arguments::*on = nullptr;
};

constexpr std::array kFlags = {
    FlagRow{.info = {"json", "", "print the result as one JSON object"}, .on = &Arguments::json},
    FlagRow{.info = {"quiet", "", "show no progress"}, .on = &Arguments::quiet},
    FlagRow{.info = {"verbose", "", "say what was chosen and why, and show each solution's cost"},
            .on = &Arguments::verbose},
    FlagRow{.info = {"format", "NAME", "the input's format, when its name does not say"},
            .text = &Arguments::format},
    FlagRow{.info = {"start", "SOL", "solve: start from this solution"}, .text = &Arguments::start},
    FlagRow{.info = {"output", "FILE", "solve: write the solution; bound: the equivalent network"},
            .text = &Arguments::output},
    FlagRow{.info = {"drop-names", "", "convert: leave out the names that OUT cannot hold"},
            .on = &Arguments::drop_names},
};

absl::Status Misuse(const std::string& cause) { return absl::InvalidArgumentError(cause); }

// Applies the flag at words[i], as --name, --name=value or --name value. Leaves `i` on its last
// word.
absl::Status ParseFlag(std::span<const std::string> words, size_t& i, Arguments& arguments) {
  const size_t equals = words[i].find('=');
  const std::string spelling = words[i].substr(0, equals);
  const auto is_named = [&](const OptionInfo& info) {
    return spelling.starts_with("--") && std::string_view(spelling).substr(2) == info.name;
  };
  const std::vector<OptionInfo> options = ListOptions();
  const auto option = std::find_if(options.begin(), options.end(), is_named);
  const auto* flag = std::find_if(kFlags.begin(), kFlags.end(),
                                  [&](const FlagRow& row) { return is_named(row.info); });
  if (option == options.end() && flag == kFlags.end()) return Misuse("unknown flag " + spelling);
  const OptionInfo& info = option != options.end() ? *option : flag->info;

  std::string value;
  if (equals != std::string::npos) {
    if (info.argument.empty()) return Misuse(spelling + " takes no value");
    value = words[i].substr(equals + 1);
  } else if (info.argument.empty()) {
    value = "true";
  } else if (i + 1 < words.size()) {
    value = words[++i];
  }
  if (value.empty()) return Misuse(spelling + " needs " + std::string(info.argument));

  if (option != options.end()) {
    const absl::Status status = SetOption(arguments.options, info.name, value);
    return status.ok() ? status : Misuse("--" + std::string(status.message()));
  }
  if (flag->on != nullptr) {
    arguments.*flag->on = true;
  } else {
    arguments.*flag->text = value;
  }
  return absl::OkStatus();
}

// Takes the command from the front of `arguments.files`, and checks the rest against it.
absl::Status ParseCommand(Arguments& arguments) {
  if (arguments.files.empty()) return Misuse("a command is needed: solve, bound, eval or convert");
  const std::string name = arguments.files.front();
  arguments.files.erase(arguments.files.begin());
  for (const CommandRow& row : kCommands) {
    if (row.info.name != name) continue;
    arguments.command = row.command;
    if (arguments.files.size() != row.num_files) {
      return Misuse("usage: trailbound " + name + " " + std::string(row.info.argument));
    }
    if (!arguments.start.empty() && row.command != Command::kSolve) {
      return Misuse("--start is for solve");
    }
    if (!arguments.options.checkpoint.empty() && row.command != Command::kSolve) {
      return Misuse("--checkpoint is for solve");
    }
    if (!arguments.output.empty() && row.num_files > 1) {
      return Misuse("--output is for solve and bound");
    }
    return absl::OkStatus();
  }
  return Misuse("unknown command '" + name + "'; it is one of solve, bound, eval and convert");
}

std::string HelpLine(std::string_view prefix, const OptionInfo& info) {
  constexpr size_t kColumn = 25;
  std::string line = "  " + std::string(prefix) + std::string(info.name) + " ";
  line += info.argument;
  line += line.size() < kColumn ? std::string(kColumn - line.size(), ' ')
                                : "\n" + std::string(kColumn, ' ');
  return line + std::string(info.help) + "\n";
}

}  // namespace

absl::StatusOr<Arguments> ParseArguments(std::span<const std::string> words) {
  Arguments arguments;
  bool flags_ended = false;
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (i == 0 && word == "help") return Arguments{.command = Command::kHelp};
    if (flags_ended || word == "-" || !word.starts_with('-')) {
      arguments.files.push_back(word);
    } else if (word == "--") {
      flags_ended = true;
    } else if (word == "--help" || word == "-h") {
      return Arguments{.command = Command::kHelp};
    } else if (word == "--version") {
      return Arguments{.command = Command::kVersion};
    } else if (absl::Status status = ParseFlag(words, i, arguments); !status.ok()) {
      return status;
    }
  }
  if (absl::Status status = ParseCommand(arguments); !status.ok()) return status;
  return arguments;
}

std::string Help() {
  std::string text =
      "trailbound finds and proves the cheapest assignment of a weighted constraint network.\n"
      "\nUsage: trailbound COMMAND [FLAGS]\n";
  for (const CommandRow& row : kCommands) text += HelpLine("", row.info);
  text +=
      "\nA model is .wcsp, .cfn, .uai, .LG, .cnf, .wcnf, .opb or .qpbo, plain or compressed with\n"
      "gzip, xz or bzip2. The name - is standard input.\n"
      "\nInput and output:\n";
  for (const FlagRow& row : kFlags) text += HelpLine("--", row.info);
  text += "\nSolving (the first choice is the default):\n";
  for (const OptionInfo& info : ListOptions()) text += HelpLine("--", info);
  return text +
         "\nCtrl-C stops the search and prints the best solution so far. The exit code is 0 for "
         "any\nanswer, infeasible and time-out included, and 2 for bad input or usage.\n"
         "\nExamples:\n"
         "  trailbound solve roster.wcsp --time-limit 60 --output roster.sol\n"
         "  trailbound eval roster.wcsp roster.sol\n";
}

}  // namespace trailbound::cli
