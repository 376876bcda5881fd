#include "cli/report.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>

#include "api/model/flatzinc.h"

namespace trailbound::cli {
namespace {

// Joins item(0), item(1)... item(count - 1).
template <typename Item>
std::string Join(size_t count, std::string_view separator, Item item) {
  std::string text;
  for (size_t i = 0; i < count; ++i) {
    if (i > 0) text += separator;
    text += item(static_cast<int>(i));
  }
  return text;
}

std::string Quoted(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    if (c == '"' || c == '\\') escaped += '\\';
    escaped += c;
  }
  return '"' + Printable(escaped) + '"';
}

// A name as one word of a line.
std::string Word(const std::string& name) {
  return name.find_first_of(" \"=") == std::string::npos ? Printable(name) : Quoted(name);
}

std::string Indices(const std::vector<Value>& values) {
  return Join(values.size(), " ", [&](int i) { return std::to_string(values[i]); });
}

std::string Pairs(const Model& model, const std::vector<Value>& values) {
  if (api::IsFlatZinc(model)) {
    const auto outputs = api::FlatZincOutputs(model, values);
    return Join(outputs.size(), " ",
                [&](int i) { return outputs[i].first + " = " + outputs[i].second + ";"; });
  }
  return Join(values.size(), " ", [&](int i) {
    return Word(NameOrIndex(model, Var(i))) + "=" + Word(*model.ValueName(Var(i), values[i]));
  });
}

std::string CostText(const Cost& cost) {
  return cost.is_forbidden() ? "forbidden" : cost.ToString();
}

std::string ValuesText(const Model& model, const std::vector<Value>& values) {
  return HasNames(model) ? Pairs(model, values) : Indices(values);
}

std::string FunctionText(const Model& model, int f) {
  const FunctionInfo info = *model.Function(f);
  const std::string scope =
      Join(info.scope.size(), " ", [&](int i) { return Word(NameOrIndex(model, info.scope[i])); });
  return (info.name.empty() ? "#" + std::to_string(f) : Word(info.name)) + ": " + info.kind + "(" +
         scope + ")";
}

std::string ViolationText(const Model& model, const Violation& violation) {
  constexpr size_t kMostShown = 20;
  const size_t shown = std::min(violation.broken.size(), kMostShown);
  std::string text = "closest   " + ValuesText(model, violation.values) + "\n";
  text += Join(shown, "", [&](int i) {
    return "breaks    " + FunctionText(model, violation.broken[i]) + "\n";
  });
  if (shown == 0) text += "breaks    the bound on the total cost\n";
  if (shown == violation.broken.size()) return text;
  return text + "breaks    " + std::to_string(violation.broken.size() - shown) +
         " more, which --json lists\n";
}

std::string CoreText(const Model& model, const Result& result, Extras extras) {
  if (result.core.empty()) return "none: there is no solution without the assumptions either";
  return Join(result.core.size(), " ", [&](int i) {
    const Condition& assumed = extras.assumptions[result.core[i]];
    return Word(NameOrIndex(model, assumed.variable)) + "=" +
           Word(*model.ValueName(assumed.variable, assumed.value));
  });
}

// The counts of one name stand together, and so do the names of one group.
std::string StatisticsText(const std::vector<Statistic>& counts) {
  return Join(counts.size(), "", [&](int i) {
    const auto same_row = [&](size_t j) {
      return j < counts.size() && counts[j].group == counts[i].group &&
             counts[j].name == counts[i].name;
    };
    return (same_row(i - 1) ? ", " : "stats     " + counts[i].group + " " + counts[i].name + ": ") +
           counts[i].counter + " " + std::to_string(counts[i].value) +
           (same_row(i + 1) ? "" : "\n");
  });
}

std::string EffortText(const Result& result, Extras extras) {
  std::string text = "search    " + std::to_string(result.nodes) + " nodes, " +
                     std::to_string(result.backtracks) + " backtracks, " +
                     Fixed(result.seconds, 3) + " s\n";
  if (!extras.statistics) return text;
  return text + "work      " + std::to_string(result.work) + "\n" +
         StatisticsText(result.statistics);
}

}  // namespace

std::string Shortest(double number) {
  std::array<char, 400> text{};
  return {
      text.data(),
      std::to_chars(text.data(), text.data() + text.size(), number, std::chars_format::fixed).ptr};
}

bool HasNames(const Model& model) {
  if (api::IsFlatZinc(model)) return true;
  for (int i = 0; i < model.num_variables(); ++i) {
    if (!model.Name(Var(i))->empty()) return true;
  }
  return false;
}

std::string NameOrIndex(const Model& model, Var x) {
  std::string name = *model.Name(x);
  return name.empty() ? std::to_string(x.index()) : name;
}

bool HasCore(const Result& result, Extras extras) {
  return result.outcome == Outcome::kInfeasible && !extras.assumptions.empty();
}

std::string ResultText(const Model& model, const Result& result, Extras extras) {
  std::string text = "status    " + std::string(ToString(result.outcome)) + "\n";
  if (result.solution) text += "cost      " + result.solution->cost.ToString() + "\n";
  if (result.outcome != Outcome::kInfeasible && !result.bound.is_forbidden()) {
    text += "bound     " + result.bound.ToString() + "\n";
  }
  if (result.solution) text += "solution  " + ValuesText(model, result.solution->values) + "\n";
  if (result.least_violated) text += ViolationText(model, *result.least_violated);
  if (HasCore(result, extras)) text += "core      " + CoreText(model, result, extras) + "\n";
  if (extras.scale != 0) text += "scale     " + std::to_string(extras.scale) + "\n";
  return text + EffortText(result, extras);
}

std::string ListedSolutionText(const Model& model, const Solution& solution) {
  return "solution  " + solution.cost.ToString() + ": " + ValuesText(model, solution.values) + "\n";
}

std::string ListEndText(const Result& result, int64_t count, bool complete, Extras extras) {
  return "count     " + std::to_string(count) +
         (complete ? ", which is all\n" : ", stopped early\n") + EffortText(result, extras);
}

std::string ConflictText(const Model& model, Outcome outcome, const std::vector<int>& functions) {
  const bool found = outcome == Outcome::kInfeasible;
  std::string text = "status    " + std::string(ToString(outcome)) + "\n";
  if (outcome == Outcome::kFeasible) text += "conflict  none: the model has a solution\n";
  if (found && functions.empty()) text += "conflict  the bound on the total cost, alone\n";
  return text + Join(functions.size(), "", [&](int i) {
           return "conflict  " + FunctionText(model, functions[i]) + "\n";
         });
}

std::string ParametersText() {
  const std::vector<ParameterInfo> all = ListParameters();
  const auto item = [&](int i) {
    const ParameterInfo& info = all[i];
    return info.name + "=" + Shortest(info.default_value) + "  (" + Shortest(info.low) + " to " +
           Shortest(info.high) + ")\n    " + info.help + "\n";
  };
  return "For experiments with --set NAME=VALUE. Any release may rename or drop them.\n\n" +
         Join(all.size(), "", item);
}

std::string EvaluationText(const Model& model, const Evaluation& evaluation) {
  const auto line = [](const Cost& cost, const std::string& what) {
    constexpr size_t kWidth = 12;
    const std::string number = CostText(cost);
    return std::string(kWidth - std::min(kWidth, number.size()), ' ') + number + "  " + what + "\n";
  };
  std::string text = Join(evaluation.by_function.size(), "", [&](int f) {
    return line(evaluation.by_function[f], FunctionText(model, f));
  });
  if (evaluation.constant != 0) text += line(evaluation.constant, "constant");
  return text + line(evaluation.total, "total");
}

std::string Printable(std::string_view text) {
  constexpr std::string_view kHex = "0123456789abcdef";
  std::string printable;
  for (size_t i = 0; i < text.size(); ++i) {
    // U+0080 to U+009F, which terminals also obey, are C2 80 to C2 9F in UTF-8.
    const bool high_control =
        text[i] == '\xc2' && i + 1 < text.size() && (text[i + 1] & 0xe0) == 0x80;
    const auto byte = static_cast<unsigned char>(text[high_control ? ++i : i]);
    if (high_control || byte < 0x20 || byte == 0x7f) {
      printable += {'\\', 'u', '0', '0', kHex[byte / 16], kHex[byte % 16]};
    } else {
      printable += text[i];
    }
  }
  return printable;
}

std::string Fixed(double number, int decimals) {
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "%.*f", decimals, number);
  return text.data();
}

}  // namespace trailbound::cli
