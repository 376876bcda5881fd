// Results as text for people, and as JSON. Names from a file never act as anything but text.
#ifndef TRAILBOUND_CLI_REPORT_H_
#define TRAILBOUND_CLI_REPORT_H_

#include <string>
#include <string_view>

#include "trailbound/model.h"
#include "trailbound/solve.h"

namespace trailbound::cli {

// Unless `scale` is 0, they also tell by how much a written network's costs are multiplied.
std::string ResultText(const Model& model, const Result& result, int64_t scale = 0);
std::string ResultJson(const Model& model, const Result& result, int64_t scale = 0);

std::string EvaluationText(const Model& model, const Evaluation& evaluation);
std::string EvaluationJson(const Model& model, const Evaluation& evaluation);

// `text` with its control characters spelt as \u00XX.
std::string Printable(std::string_view text);

// `number` with that many decimals.
std::string Fixed(double number, int decimals);

}  // namespace trailbound::cli

#endif  // TRAILBOUND_CLI_REPORT_H_
