// Shorthands for the tests of this package.
#ifndef TRAILBOUND_TESTS_FORMATS_SUPPORT_H_
#define TRAILBOUND_TESTS_FORMATS_SUPPORT_H_

#include <string>
#include <string_view>

#include "formats/io.h"
#include "gtest/gtest.h"
#include "model/evaluate.h"
#include "model/units.h"

namespace trailbound::internal {

inline Problem Parsed(std::string_view text, std::string_view format) {
  absl::StatusOr<Problem> problem = ParseProblem(text, format);
  EXPECT_TRUE(problem.ok()) << problem.status() << "\n" << text;
  return problem.ok() ? *std::move(problem) : Problem();
}

// The total as the user sees it, or "forbidden".
inline std::string CostText(const Problem& problem, const Assignment& assignment) {
  if (assignment.size() != problem.variables.size()) return "another number of variables";
  const Cost cost = TotalCost(problem, assignment);
  return cost < problem.top ? FormatCost(problem.units, cost) : "forbidden";
}

inline testing::AssertionResult Says(const absl::Status& status, const std::string& part) {
  const std::string message(status.message());
  if (message.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "wanted \"" << part << "\" in \"" << message << '"';
}

}  // namespace trailbound::internal

#endif  // TRAILBOUND_TESTS_FORMATS_SUPPORT_H_
