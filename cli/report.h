// Results as text for people. Names from a file never act as anything but text.
#ifndef TRAILBOUND_CLI_REPORT_H_
#define TRAILBOUND_CLI_REPORT_H_

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "trailbound/model.h"
#include "trailbound/solve.h"

namespace trailbound::cli {

// What a report holds beside the answer.
struct Extras {
  int64_t scale = 0;  // Unless 0, by how much a written network's costs are multiplied.
  bool statistics = false;
  std::span<const Condition> assumptions = {};  // Equalities, which the core speaks of.
};

std::string ResultText(const Model& model, const Result& result, Extras extras);

// An enumeration is printed as it goes: each solution, and then its end.
std::string ListedSolutionText(const Model& model, const Solution& solution);
std::string ListEndText(const Result& result, int64_t count, bool complete, Extras extras);

// `functions` is the conflict, if the outcome is kInfeasible.
std::string ConflictText(const Model& model, Outcome outcome, const std::vector<int>& functions);
std::string ParametersText();
std::string EvaluationText(const Model& model, const Evaluation& evaluation);

bool HasNames(const Model& model);
std::string NameOrIndex(const Model& model, Var x);
bool HasCore(const Result& result, Extras extras);

// `text` with its control characters spelt as \u00XX.
std::string Printable(std::string_view text);

// `number` with that many decimals.
std::string Fixed(double number, int decimals);
// With the fewest digits that give it back, and no exponent.
std::string Shortest(double number);

}  // namespace trailbound::cli

#endif  // TRAILBOUND_CLI_REPORT_H_
