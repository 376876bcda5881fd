// The one table of options that feeds --help, the command line, C and Python.
#include "trailbound/options.h"

#include <array>
#include <cmath>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"
#include "base/parameters.h"
#include "search/catalogue.h"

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

// Also takes a whole number such as 1e6 or 5.0.
template <auto kField, int kLeast>
bool SetInteger(Options& options, const OptionInfo&, const std::string& text) {
  auto number = options.*kField;
  const Cost whole = Cost::Parse(text);
  if (!absl::SimpleAtoi(whole.is_nan() ? text : whole.ToString(), &number)) return false;
  if (std::cmp_less(number, kLeast)) return false;
  options.*kField = number;
  return true;
}

template <auto kField>
bool SetSwitch(Options& options, const OptionInfo&, const std::string& text) {
  return absl::SimpleAtob(text, &(options.*kField));
}

template <auto kField>
bool SetAmount(Options& options, const OptionInfo&, const std::string& text) {
  double amount = 0;
  if (!absl::SimpleAtod(text, &amount) || !(amount >= 0)) return false;
  options.*kField = amount;
  return true;
}

template <auto kField>
bool SetCost(Options& options, const OptionInfo&, const std::string& text) {
  const Cost cost = Cost::Parse(text);
  if (cost.is_nan()) return false;
  options.*kField = cost;
  return true;
}

bool SetCheckpoint(Options& options, const OptionInfo&, const std::string& text) {
  if (text.find('\0') != std::string::npos) return false;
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

// A parameter has messages of its own, so it is no row of the table.
constexpr OptionInfo kSetInfo = {"set", "NAME=VALUE",
                                 "change a parameter, for experiments; may be repeated"};

absl::Status SetParameter(Options& options, std::string_view setting) {
  internal::Parameters parameters;
  if (const absl::Status status = internal::SetParameter(parameters, setting); !status.ok()) {
    return {status.code(), "set: " + std::string(status.message())};
  }
  const std::span<const internal::ParameterRow> rows = internal::AllParameters();
  const std::string name(setting.substr(0, setting.find('=')));
  for (size_t i = 0; i < rows.size(); ++i) {
    if (rows[i].name == name)
      options.parameters[name] =
          parameters.Get(internal::Parameters::KeyOf(name), rows[i].standard);
  }
  return absl::OkStatus();
}

// Choices stand in the order of their enum.
constexpr std::array kOptions = {
    OptionRow{{"time-limit", "SECONDS", "stop then, with the best solution and bound so far"},
              SetAmount<&Options::time_limit>},
    OptionRow{{"node-limit", "N", "stop after that many search nodes"},
              SetInteger<&Options::node_limit, 0>},
    OptionRow{{"work-limit", "N", "stop after that many counted steps, the same on any machine"},
              SetInteger<&Options::work_limit, 0>},
    OptionRow{{"memory-limit", "SIZE", "such as 512M or 4G; near it, search turns to depth-first"},
              SetMemoryLimit},
    OptionRow{{"upper-bound", "COST", "seek only solutions strictly better than this"},
              SetCost<&Options::upper_bound>},
    OptionRow{{"gap", "FRACTION",
               "stop once cost and bound differ by this share of the cost, such as 0.01"},
              SetAmount<&Options::gap>},
    OptionRow{{"absolute-gap", "COST", "stop once cost and bound differ by at most this"},
              SetCost<&Options::absolute_gap>},
    OptionRow{{"target", "COST", "stop at a solution that is at least this good"},
              SetCost<&Options::target>},
    OptionRow{{"stall-limit", "SECONDS", "stop once the best solution has stood for so long"},
              SetAmount<&Options::stall_limit>},
    OptionRow{{"threads", "N", "search on that many threads (1)"},
              SetInteger<&Options::threads, 1>},
    OptionRow{{"repeatable", "", "make several threads give the same search every time"},
              SetSwitch<&Options::repeatable>},
    OptionRow{{"checkpoint", "FILE", "resume from this file if it exists, and keep it up to date"},
              SetCheckpoint},
    OptionRow{{"seed", "N", "seed the random choices (0)"}, SetInteger<&Options::seed, 0>},
    OptionRow{{"search", "auto|hbfs|dfs|plain|plain-dom|lns|local|learning",
               "best-first, depth-first, the papers' two, neighbourhoods, local, or learning"},
              SetChoice<&Options::search>},
    OptionRow{{"consistency", "auto|nc|0ic|strong-0ic|gac|fdgac|edgac",
               "the soft local consistency kept at each node"},
              SetChoice<&Options::consistency>},
    OptionRow{{"lp", "auto|off|dual|relaxed|exact",
               "no LP, one solve a node, or consistency by LPs or by integer programs"},
              SetChoice<&Options::lp>},
    OptionRow{{"conjoin", "auto|none|globals|all|blocks",
               "an LP for each global, for them all or for the network; or by blocks"},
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
  infos.reserve(kOptions.size() + 1);
  for (const OptionRow& row : kOptions) infos.push_back(row.info);
  infos.push_back(kSetInfo);
  return infos;
}

std::vector<ParameterInfo> ListParameters() {
  std::vector<ParameterInfo> infos;
  for (const internal::ParameterRow& row : internal::AllParameters()) {
    infos.push_back(
        {std::string(row.name), row.standard, row.least, row.most, std::string(row.meaning)});
  }
  return infos;
}

absl::Status SetOption(Options& options, std::string_view name, std::string_view value) {
  if (name == kSetInfo.name) return SetParameter(options, value);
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
