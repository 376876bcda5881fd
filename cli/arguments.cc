#include "cli/arguments.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <filesystem>
#include <string_view>
#include <system_error>

#include "cli/suggestions.h"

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
               {"convert", "IN OUT", "to .wcsp, .cfn, .uai or .fzn; or .lp, for a MIP solver"},
               2},
    CommandRow{Command::kEnumerate,
               {"enumerate", "FILE", "list every solution, or those better than --upper-bound"},
               1},
    CommandRow{Command::kConflict,
               {"conflict", "FILE", "a minimal set of functions that leave no solution"},
               1},
    CommandRow{Command::kFlatZinc,
               {"flatzinc", "FILE",
                "solve a .fzn as MiniZinc asks, with its flags -a -n -i -f -p -r -s -t -v"},
               1},
    CommandRow{Command::kParameters, {"parameters", "", "list what --set can change"}, 0},
};

// The flags that are not solver options. Each sets a text, a switch or a count.
struct FlagRow {
  OptionInfo info;
  std::string Arguments::*text = nullptr;
  bool Arguments::*on = nullptr;
  int64_t Arguments::*count = nullptr;
};

constexpr std::array kFlags = {
    FlagRow{.info = {"json", "", "print the result as one JSON object"}, .on = &Arguments::json},
    FlagRow{.info = {"quiet", "", "show no progress"}, .on = &Arguments::quiet},
    FlagRow{.info = {"verbose", "", "say what was chosen and why, and show each solution's cost"},
            .on = &Arguments::verbose},
    FlagRow{.info = {"format", "NAME", "the input's format, when its name does not say"},
            .text = &Arguments::format},
    FlagRow{.info = {"evidence", "FILE", "fix the variables that this file observes"},
            .text = &Arguments::evidence},
    FlagRow{.info = {"start", "SOL", "solve: start from this assignment, whole or partial"},
            .text = &Arguments::start},
    FlagRow{.info = {"assume", "SOL", "keep these values; if they leave no solution, say which"},
            .text = &Arguments::assume},
    FlagRow{.info = {"output", "FILE", "solve: write the solution; bound: the equivalent network"},
            .text = &Arguments::output},
    FlagRow{.info = {"drop-names", "", "convert: leave out the names that OUT cannot hold"},
            .on = &Arguments::drop_names},
    FlagRow{
        .info = {"output-format", "NAME", "a written model's format, when its name does not say"},
        .text = &Arguments::output_format},
    FlagRow{.info = {"solution-limit", "N", "enumerate, flatzinc: stop after that many solutions"},
            .count = &Arguments::solution_limit},
    FlagRow{.info = {"stats", "", "also report what each method and propagator did"},
            .on = &Arguments::stats},
    FlagRow{.info = {"trace", "FILE", "solve, bound: write cost and bound over time, as CSV"},
            .text = &Arguments::trace},
};

absl::Status Misuse(const std::string& cause) { return absl::InvalidArgumentError(cause); }

absl::Status UnknownFlag(const std::string& spelling) {
  std::string_view bare = spelling;
  while (bare.starts_with('-')) bare.remove_prefix(1);
  if (bare.ends_with(':')) bare.remove_suffix(1);  // As toulbar2 turns a flag off.
  std::vector<std::string_view> names = {"help", "version"};
  for (const FlagRow& row : kFlags) names.push_back(row.info.name);
  for (const OptionInfo& info : ListOptions()) names.push_back(info.name);
  std::string ours(OurEquivalent(bare));
  if (const std::string_view name = ClosestName(bare, names); ours.empty() && !name.empty()) {
    ours = "--" + std::string(name);
  }
  return Misuse("unknown flag " + spelling + (ours.empty() ? "" : "; did you mean " + ours + "?"));
}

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
  if (option == options.end() && flag == kFlags.end()) return UnknownFlag(spelling);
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
  } else if (flag->count != nullptr) {
    int64_t& count = arguments.*flag->count;
    const char* last = value.data() + value.size();
    const auto [end, error] = std::from_chars(value.data(), last, count);
    if (error != std::errc() || end != last || count < 1) {
      return Misuse(spelling + " takes a count of 1 or more, not '" + value + "'");
    }
  } else {
    arguments.*flag->text = value;
  }
  return absl::OkStatus();
}

// Applies the MiniZinc Handbook's standard flag at words[i], or else one of ours.
absl::Status ParseStandardFlag(std::span<const std::string> words, size_t& i,
                               Arguments& arguments) {
  constexpr std::array kSwitches = {
      std::pair("-a", &Arguments::all_solutions), std::pair("-i", &Arguments::intermediate),
      std::pair("-f", &Arguments::free_search), std::pair("-s", &Arguments::stats),
      std::pair("-v", &Arguments::verbose)};
  constexpr std::array kValued = {std::pair("-n", "--solution-limit"), std::pair("-p", "--threads"),
                                  std::pair("-r", "--seed"), std::pair("-t", "--time-limit")};
  const std::string& word = words[i];
  for (const auto& [spelling, member] : kSwitches) {
    if (word != spelling) continue;
    arguments.*member = true;
    return absl::OkStatus();
  }
  for (const auto& [spelling, ours] : kValued) {
    if (word != spelling) continue;
    std::string value = ++i < words.size() ? words[i] : "";
    int64_t number = 0;
    const auto [end, error] = std::from_chars(value.data(), value.data() + value.size(), number);
    const bool is_integer = error == std::errc() && *end == '\0';
    if (!is_integer && word != "-r") return Misuse(word + " needs a whole number");
    // These say that there is no limit.
    if (number == 0 && word == "-n") arguments.all_solutions = true;
    if (number == 0 && (word == "-n" || word == "-t")) return absl::OkStatus();
    if (word == "-t") value = std::to_string(static_cast<double>(number) / 1000);
    if (word == "-r" && is_integer) value = std::to_string(number & INT64_MAX);
    size_t first = 0;
    return ParseFlag(std::array<std::string, 2>{ours, value}, first, arguments);
  }
  return ParseFlag(words, i, arguments);
}

absl::Status CheckFlagsFit(const Arguments& arguments) {
  const Command command = arguments.command;
  const bool solves = command == Command::kSolve;
  const bool bounds = command == Command::kBound;
  const bool lists = command == Command::kEnumerate || command == Command::kFlatZinc;
  const bool writes_model = command == Command::kConvert || (bounds && !arguments.output.empty());
  if (!arguments.start.empty() && !solves) return Misuse("--start is for solve");
  if (!arguments.options.checkpoint.empty() && !solves) return Misuse("--checkpoint is for solve");
  if (command == Command::kFlatZinc && (arguments.json || !arguments.evidence.empty())) {
    return Misuse("--json and --evidence are not for flatzinc");
  }
  if (!arguments.assume.empty() &&
      (writes_model || command == Command::kEval || command == Command::kFlatZinc)) {
    return Misuse("--assume is for solve, enumerate, conflict, and bound without --output");
  }
  if (!solves && !bounds) {
    if (!arguments.output.empty()) return Misuse("--output is for solve and bound");
    if (!arguments.trace.empty()) return Misuse("--trace is for solve and bound");
    if (arguments.stats && !lists) return Misuse("--stats is for solve, bound and enumerate");
  }
  if (arguments.solution_limit != Arguments().solution_limit && !lists) {
    return Misuse("--solution-limit is for enumerate");
  }
  if (!arguments.output_format.empty() && !writes_model) {
    return Misuse("--output-format is for convert, and for bound with --output");
  }
  const auto readers =
      std::ranges::count(std::array{arguments.start, arguments.assume, arguments.evidence,
                                    command == Command::kEval ? arguments.files[1] : "",
                                    arguments.files.empty() ? "" : arguments.files[0]},
                         "-");
  return readers > 1 ? Misuse("only one file can be standard input") : absl::OkStatus();
}

bool LooksLikeAFile(const std::string& word) {
  std::error_code error;
  return word == "-" || word.find_first_of("./") != std::string::npos ||
         std::filesystem::exists(word, error);
}

absl::Status UnknownCommand(const std::string& word) {
  std::vector<std::string_view> names;
  std::string listed;
  for (const CommandRow& row : kCommands) {
    names.push_back(row.info.name);
    listed.append(listed.empty() ? "" : ", ").append(row.info.name);
  }
  const std::string closest(ClosestName(word, names));
  return Misuse("unknown command '" + word + "'; " +
                (closest.empty() ? "it is one of " + listed : "did you mean " + closest + "?"));
}

// Takes the command from the front of `arguments.files`, and checks the rest against it.
absl::Status ParseCommand(Arguments& arguments) {
  std::vector<std::string>& files = arguments.files;
  if (files.empty()) return Misuse("a command or a model's file is needed");
  const auto* row = std::find_if(kCommands.begin(), kCommands.end(), [&](const CommandRow& known) {
    return known.info.name == files[0];
  });
  if (row != kCommands.end()) {
    files.erase(files.begin());
  } else if (LooksLikeAFile(files[0])) {
    row = kCommands.begin();
  } else {
    return UnknownCommand(files[0]);
  }
  arguments.command = row->command;
  if (files.size() == row->num_files) return CheckFlagsFit(arguments);
  std::string usage =
      "usage: trailbound " + std::string(row->info.name) + " " + std::string(row->info.argument);
  // toulbar2 takes these as further files.
  if (files.size() == 2 && files[1].ends_with(".evid")) usage += " --evidence " + files[1];
  if (files.size() == 2 && files[1].ends_with(".sol")) usage += " --start " + files[1];
  return Misuse(usage);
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
  const auto parse_flag = !words.empty() && words[0] == "flatzinc" ? ParseStandardFlag : ParseFlag;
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
    } else if (absl::Status status = parse_flag(words, i, arguments); !status.ok()) {
      return status;
    }
  }
  if (absl::Status status = ParseCommand(arguments); !status.ok()) return status;
  return arguments;
}

std::string Help() {
  std::string text =
      "trailbound finds and proves the cheapest assignment of a weighted constraint network.\n"
      "\nUsage: trailbound COMMAND [FLAGS], or trailbound FILE [FLAGS] to solve it\n";
  for (const CommandRow& row : kCommands) text += HelpLine("", row.info);
  text +=
      "\nA model is .wcsp, .cfn, .uai, .LG, .cnf, .wcnf, .opb, .wbo, .qpbo, .fzn, .lp or .mps,\n"
      "plain or compressed with gzip, xz or bzip2. The name - is standard input or output.\n"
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
