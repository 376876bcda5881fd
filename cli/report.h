// Results as text for people, and as JSON. Names from a file never act as anything but text.
#ifndef TRAILBOUND_CLI_REPORT_H_
#define TRAILBOUND_CLI_REPORT_H_

#include <string>
#include <string_view>

#include "trailbound/model.h"
#include "trailbound/solve.h"

namespace trailbound::cli {

std::string ResultText(const Model& model, const Result& result);
std::string ResultJson(const Model& model, const Result& result);

std::string EvaluationText(const Model& model, const Evaluation& evaluation);
std::string EvaluationJson(const Model& model, const Evaluation& evaluation);

// `text` with its control characters spelt as \u00XX.
std::string Printable(std::string_view text);

// `number` with that many decimals.
std::string Fixed(double number, int decimals);

}  // namespace trailbound::cli

#endif  // TRAILBOUND_CLI_REPORT_H_
