// The one table of options that feeds --help, the command line, C and Python.
#include "trailbound/options.h"

#include <array>
#include <cmath>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"

namespace trailbound {
namespace {

struct OptionRow {
  OptionInfo info;
  // False when the text does not fit.
  bool (*set)(Options& options, const OptionInfo& info, const std::string& text);
};

template <auto kField>
bool SetChoice(Options& options, const OptionInfo& info, const std::string& text) {
  int place = 0;
  for (const absl::string_view choice : absl::StrSplit(std::string(info.argument), '|')) {
    if (choice == text) {
      options.*kField = static_cast<std::remove_reference_t<decltype(options.*kField)>>(place);
      return true;
    }
    ++place;
  }
  return false;
}

template <auto kField, int kLeast>
bool SetInteger(Options& options, const OptionInfo&, const std::string& text) {
  auto number = options.*kField;
  if (!absl::SimpleAtoi(text, &number) || std::cmp_less(number, kLeast)) return false;
  options.*kField = number;
  return true;
}

template <auto kField>
bool SetSwitch(Options& options, const OptionInfo&, const std::string& text) {
  return absl::SimpleAtob(text, &(options.*kField));
}

template <auto kField>
bool SetSeconds(Options& options, const OptionInfo&, const std::string& text) {
  double seconds = 0;
  if (!absl::SimpleAtod(text, &seconds) || !(seconds >= 0)) return false;
  options.*kField = seconds;
  return true;
}

bool SetUpperBound(Options& options, const OptionInfo&, const std::string& text) {
  const Cost cost = Cost::Parse(text);
  if (cost.is_nan()) return false;
  options.upper_bound = cost;
  return true;
}

bool SetCheckpoint(Options& options, const OptionInfo&, const std::string& text) {
  options.checkpoint = text;
  return true;
}

bool SetDacOrder(Options& options, const OptionInfo&, const std::string& text) {
  std::vector<Var> order;
  for (const auto word : absl::StrSplit(text, absl::ByAnyChar(", "), absl::SkipEmpty())) {
    int index = 0;
    if (!absl::SimpleAtoi(word, &index)) return false;
    order.emplace_back(index);
  }
  options.dac_order = std::move(order);
  return true;
}

bool SetMemoryLimit(Options& options, const OptionInfo&, const std::string& text) {
  const std::string upper = absl::AsciiStrToUpper(text);
  const size_t end = std::min(upper.find_first_of("KMGT"), upper.size());
  const std::string unit = end < upper.size() ? upper.substr(end) : "M";
  double number = 0;
  if (!absl::SimpleAtod(upper.substr(0, end), &number) || !(number > 0)) return false;
  if (unit.size() > 1 && unit.substr(1) != "B" && unit.substr(1) != "IB") return false;
  const int bits = 10 * static_cast<int>(std::string_view(" KMGT").find(unit[0]));
  options.memory_limit = static_cast<int64_t>(std::min(std::ldexp(number, bits), 0x1p62));
  return true;
}

// Choices stand in the order of their enum.
constexpr std::array kOptions = {
    OptionRow{{"time-limit", "SECONDS", "stop then, with the best solution and bound so far"},
              SetSeconds<&Options::time_limit>},
    OptionRow{{"node-limit", "N", "stop after that many search nodes"},
              SetInteger<&Options::node_limit, 0>},
    OptionRow{{"memory-limit", "SIZE", "such as 512M or 4G; near it, search turns to depth-first"},
              SetMemoryLimit},
    OptionRow{{"upper-bound", "COST", "seek only solutions strictly better than this"},
              SetUpperBound},
    OptionRow{{"threads", "N", "search on that many threads (1)"},
              SetInteger<&Options::threads, 1>},
    OptionRow{{"checkpoint", "FILE", "resume from this file if it exists, and keep it up to date"},
              SetCheckpoint},
    OptionRow{{"seed", "N", "seed the random choices (0)"}, SetInteger<&Options::seed, 0>},
    OptionRow{{"search", "auto|hbfs|dfs|plain|plain-dom|lns",
               "best-first, depth-first, the papers' two, or large neighbourhoods"},
              SetChoice<&Options::search>},
    OptionRow{{"consistency", "auto|nc|0ic|strong-0ic|gac|fdgac|edgac",
               "the soft local consistency kept at each node"},
              SetChoice<&Options::consistency>},
    OptionRow{{"lp", "auto|off|dual|relaxed|exact",
               "no LP, one solve a node, or consistency by LPs or by integer programs"},
              SetChoice<&Options::lp>},
    OptionRow{{"conjoin", "auto|none|globals|all",
               "an LP for each global, one for them all, or one for the whole network"},
              SetChoice<&Options::conjoin>},
    OptionRow{{"osac", "", "apply optimal soft arc consistency at the root"},
              SetSwitch<&Options::osac>},
    OptionRow{{"dac-order", "I,J,...", "the variable order of directional consistency, from 0"},
              SetDacOrder},
    OptionRow{{"kernel", "auto|portable|avx2|avx512", "the widest vector instructions to use"},
              SetChoice<&Options::kernel>},
};

}  // namespace

std::vector<OptionInfo> ListOptions() {
  std::vector<OptionInfo> infos;
  infos.reserve(kOptions.size());
  for (const OptionRow& row : kOptions) infos.push_back(row.info);
  return infos;
}

absl::Status SetOption(Options& options, std::string_view name, std::string_view value) {
  for (const auto& [info, set] : kOptions) {
    if (info.name != name) continue;
    if (set(options, info, std::string(value))) return absl::OkStatus();
    const std::string wanted(info.argument.empty() ? "true|false" : info.argument);
    return absl::InvalidArgumentError(std::string(name) + " takes " + wanted + ", not '" +
                                      std::string(value) + "'");
  }
  return absl::InvalidArgumentError("unknown option '" + std::string(name) + "'");
}

}  // namespace trailbound
