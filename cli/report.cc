#include "cli/report.h"

#include <array>
#include <cstdio>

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

bool HasNames(const Model& model) {
  for (int i = 0; i < model.num_variables(); ++i) {
    if (!model.Name(Var(i))->empty()) return true;
  }
  return false;
}

std::string NameOrIndex(const Model& model, Var x) {
  std::string name = *model.Name(x);
  return name.empty() ? std::to_string(x.index()) : name;
}

// A model that comes from a file has its value indices for values.
std::string Indices(const Solution& solution, std::string_view separator) {
  return Join(solution.values.size(), separator,
              [&](int i) { return std::to_string(solution.values[i]); });
}

std::string Pairs(const Model& model, const Solution& solution, bool json) {
  return Join(solution.values.size(), json ? ", " : " ", [&](int i) {
    const std::string name = NameOrIndex(model, Var(i));
    const std::string value = *model.ValueName(Var(i), solution.values[i]);
    return json ? Quoted(name) + ": " + Quoted(value) : Word(name) + "=" + Word(value);
  });
}

std::string CostText(const Cost& cost) {
  return cost.is_forbidden() ? "forbidden" : cost.ToString();
}

std::string CostJson(const Cost& cost) { return cost.is_forbidden() ? "null" : cost.ToString(); }

}  // namespace

std::string ResultText(const Model& model, const Result& result, int64_t scale) {
  std::string text = "status    " + std::string(ToString(result.outcome)) + "\n";
  if (result.solution) text += "cost      " + result.solution->cost.ToString() + "\n";
  if (result.outcome != Outcome::kInfeasible) text += "bound     " + result.bound.ToString() + "\n";
  if (result.solution) {
    text += "solution  ";
    text +=
        HasNames(model) ? Pairs(model, *result.solution, false) : Indices(*result.solution, " ");
    text += "\n";
  }
  if (scale != 0) text += "scale     " + std::to_string(scale) + "\n";
  return text + "search    " + std::to_string(result.nodes) + " nodes, " +
         std::to_string(result.backtracks) + " backtracks, " + Fixed(result.seconds, 3) + " s\n";
}

std::string ResultJson(const Model& model, const Result& result, int64_t scale) {
  const std::optional<Solution>& solution = result.solution;
  std::string text = "{\"status\": " + Quoted(ToString(result.outcome));
  text += ", \"cost\": " + (solution ? solution->cost.ToString() : "null");
  text += ", \"bound\": " + CostJson(result.bound);
  text += ", \"solution\": " + (solution ? "[" + Indices(*solution, ", ") + "]" : "null");
  if (HasNames(model)) {
    text += ", \"assignment\": " + (solution ? "{" + Pairs(model, *solution, true) + "}" : "null");
  }
  if (scale != 0) text += ", \"scale\": " + std::to_string(scale);
  text += ", \"nodes\": " + std::to_string(result.nodes);
  text += ", \"backtracks\": " + std::to_string(result.backtracks);
  return text + ", \"seconds\": " + Fixed(result.seconds, 6) + "}\n";
}

std::string EvaluationText(const Model& model, const Evaluation& evaluation) {
  const auto line = [](const Cost& cost, const std::string& what) {
    constexpr size_t kWidth = 12;
    const std::string number = CostText(cost);
    return std::string(kWidth - std::min(kWidth, number.size()), ' ') + number + "  " + what + "\n";
  };
  std::string text = Join(evaluation.by_function.size(), "", [&](int f) {
    const FunctionInfo info = *model.Function(f);
    const std::string scope = Join(info.scope.size(), " ",
                                   [&](int i) { return Word(NameOrIndex(model, info.scope[i])); });
    const std::string name = info.name.empty() ? "#" + std::to_string(f) : Word(info.name);
    return line(evaluation.by_function[f], name + ": " + info.kind + "(" + scope + ")");
  });
  if (evaluation.constant != 0) text += line(evaluation.constant, "constant");
  return text + line(evaluation.total, "total");
}

std::string EvaluationJson(const Model& model, const Evaluation& evaluation) {
  const std::string functions = Join(evaluation.by_function.size(), ", ", [&](int f) {
    const FunctionInfo info = *model.Function(f);
    const std::string scope =
        Join(info.scope.size(), ", ", [&](int i) { return std::to_string(info.scope[i].index()); });
    return "{\"name\": " + Quoted(info.name) + ", \"scope\": [" + scope +
           "], \"cost\": " + CostJson(evaluation.by_function[f]) + "}";
  });
  const Outcome outcome =
      evaluation.total.is_forbidden() ? Outcome::kInfeasible : Outcome::kFeasible;
  return "{\"status\": " + Quoted(ToString(outcome)) + ", \"cost\": " + CostJson(evaluation.total) +
         ", \"constant\": " + CostJson(evaluation.constant) + ", \"functions\": [" + functions +
         "]}\n";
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
