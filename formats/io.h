// Reads and writes models and solutions. A problem that a reader returns is valid.
//
// A fault in the input is an InvalidArgument status whose message is `FILE:LINE: cause`.
// `format` is an extension in any case, such as "wcsp" or ".LG". When it is empty, the path's
// extension decides, and for reading, failing that, the content.
#ifndef TRAILBOUND_FORMATS_IO_H_
#define TRAILBOUND_FORMATS_IO_H_

#include <atomic>
#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "formats/flatzinc/solutions.h"
#include "formats/integer_problem.h"
#include "model/cost.h"
#include "model/problem.h"

namespace trailbound::internal {

// As the public ReadOptions.
struct ReadSettings {
  std::string evidence;
  std::vector<std::string>* warnings = nullptr;
  double time_limit = std::numeric_limits<double>::infinity();
  const std::atomic<bool>* cancel = nullptr;
};

// The path "-" is standard input. The bytes may be compressed, and UTF-8 or UTF-16.
absl::StatusOr<IntegerProblem> ReadIntegerProblem(const std::string& path, std::string_view format,
                                                  const ReadSettings& settings = {});
absl::StatusOr<IntegerProblem> ParseIntegerProblem(std::string_view bytes, std::string_view format,
                                                   const ReadSettings& settings = {});

// What to do with the names of variables, values and functions in a format that has none.
enum class Names { kKeep, kDrop };

// What the format cannot hold is an error. A failed write leaves the old file whole.
absl::Status WriteProblem(const Problem& problem, const std::string& path,
                          std::string_view format = {}, Names names = Names::kKeep);
absl::StatusOr<std::string> SerializeProblem(const Problem& problem, std::string_view format,
                                             Names names = Names::kKeep);

// Whether that path and format ask for FlatZinc, which holds expressions and has its own call.
bool IsFlatZincFormat(const std::string& path, std::string_view format);
absl::Status WriteAsFlatZinc(const IntegerProblem& whole, const std::string& path);

// One value index a variable, as toulbar2 writes and reads them. Reading also takes names. Only
// a FlatZinc model has a layout.
absl::StatusOr<Assignment> ReadSolution(const Problem& problem, const std::string& path,
                                        const flatzinc::SolutionLayout* layout = nullptr);
absl::StatusOr<Assignment> ParseSolution(const Problem& problem, std::string_view bytes);
// A variable that the file leaves out gets -1.
absl::StatusOr<Assignment> ReadPartialSolution(const Problem& problem, const std::string& path,
                                               const flatzinc::SolutionLayout* layout = nullptr);
absl::Status WriteSolution(Tuple assignment, const std::string& path);

// Replaces a plain file in one step, or leaves it as it was. What cannot be replaced is written in
// place. The path "-" is not special.
absl::Status WriteFileAtomically(const std::string& path, std::string_view bytes);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_FORMATS_IO_H_
