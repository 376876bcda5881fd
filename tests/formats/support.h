// Shorthands for the tests of this package.
#ifndef TRAILBOUND_TESTS_FORMATS_SUPPORT_H_
#define TRAILBOUND_TESTS_FORMATS_SUPPORT_H_

#include <glob.h>

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io.h"
#include "formats/text/scanner.h"
#include "gtest/gtest.h"
#include "model/evaluate.h"
#include "model/units.h"
#include "tests/formats/invariants.h"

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

inline std::string Contents(const std::string& path) {
  return Scanner(OpenFile(path)).Rest(1 << 20);
}

inline std::vector<std::string> Matching(const std::string& pattern) {
  glob_t found = {};
  glob(pattern.c_str(), 0, nullptr, &found);
  std::vector<std::string> paths(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  return paths;
}

inline std::string Saved(const std::string& name, const std::string& bytes) {
  std::string path = testing::TempDir() + name;
  EXPECT_TRUE(WriteFileAtomically(path, bytes).ok());
  return path;
}

// Each text is refused with a message that holds its partner.
inline void ExpectRefusals(const char* format,
                           const std::vector<std::pair<std::string, std::string>>& cases) {
  for (const auto& [text, message] : cases) {
    EXPECT_TRUE(Says(ParseProblem(text, format).status(), message)) << text;
  }
}

// The warnings of a text that is read, one a line, as a status for Says(). It is ok if there are
// none.
inline absl::Status WarningsOf(std::string_view text, std::string_view format,
                               const std::string& evidence = "") {
  std::vector<std::string> warnings;
  const absl::Status status = ParseProblem(text, format, {evidence, &warnings}).status();
  EXPECT_TRUE(status.ok()) << status << "\n" << text;
  std::string lines;
  for (const std::string& warning : warnings) lines += warning + "\n";
  return lines.empty() ? absl::OkStatus() : absl::UnknownError(lines);
}

}  // namespace trailbound::internal

#endif  // TRAILBOUND_TESTS_FORMATS_SUPPORT_H_
