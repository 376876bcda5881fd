// The reports of report.h as JSON, each one line. docs/cli.md gives their keys.
#ifndef TRAILBOUND_CLI_JSON_H_
#define TRAILBOUND_CLI_JSON_H_

#include <cstdint>
#include <string>
#include <vector>

#include "cli/report.h"

namespace trailbound::cli {

std::string ResultJson(const Model& model, const Result& result, Extras extras);

// These are the pieces of one object, with a line for each solution.
std::string ListedSolutionJson(const Model& model, const Solution& solution, int64_t number);
std::string ListEndJson(const Result& result, int64_t count, bool complete, Extras extras);

std::string ConflictJson(const Model& model, Outcome outcome, const std::vector<int>& functions);
std::string ParametersJson();
std::string EvaluationJson(const Model& model, const Evaluation& evaluation);

}  // namespace trailbound::cli

#endif  // TRAILBOUND_CLI_JSON_H_
