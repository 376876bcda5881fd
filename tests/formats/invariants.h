// What must hold whatever the input. The fuzzers and the tests share these checks.
//
// Each check returns a description of the fault, or nothing.
#ifndef TRAILBOUND_TESTS_FORMATS_INVARIANTS_H_
#define TRAILBOUND_TESTS_FORMATS_INVARIANTS_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "formats/io.h"
#include "model/problem.h"

namespace trailbound::internal {

inline absl::StatusOr<Problem> ProblemIn(const absl::StatusOr<IntegerProblem>& read) {
  return read.ok() ? absl::StatusOr<Problem>(read->problem) : read.status();
}
inline absl::StatusOr<Problem> ReadProblem(const std::string& path, std::string_view format = {},
                                           const ReadSettings& settings = {}) {
  return ProblemIn(ReadIntegerProblem(path, format, settings));
}
inline absl::StatusOr<Problem> ParseProblem(std::string_view bytes, std::string_view format = {},
                                            const ReadSettings& settings = {}) {
  return ProblemIn(ParseIntegerProblem(bytes, format, settings));
}

// A reader refuses with a line, or gives a valid problem that survives each writer. `target` is a
// format, "solution", or "bytes" for compression, encodings and telling the format from the
// content.
std::string CheckInput(std::string_view target, std::string_view bytes);

// The two give the user the same cost on up to `samples` assignments: on all, if there are no more.
std::string CompareCosts(const Problem& a, const Problem& b, int samples);

// `text` with one number replaced by a small or an extreme one. Unlike a change of bytes, this
// mostly leaves a file that parses, and so reaches the code behind the parser.
std::string ChangeOneNumber(std::string text, uint64_t seed);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_TESTS_FORMATS_INVARIANTS_H_
