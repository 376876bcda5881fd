#include "tests/formats/invariants.h"

#include <algorithm>
#include <array>
#include <vector>

#include "absl/strings/match.h"
#include "formats/io.h"
#include "formats/readers.h"
#include "formats/text/error.h"
#include "model/evaluate.h"
#include "model/expressions/flatten.h"
#include "model/units.h"
#include "model/validate.h"

namespace trailbound::internal {
namespace {

std::string MessageOf(const absl::Status& status) { return std::string(status.message()); }

std::string CheckRefusal(const absl::Status& status) {
  const std::string message = MessageOf(status);
  return message.starts_with("<text>:") && message[7] > '0' ? "" : "no line in: " + message;
}

std::string TotalText(const Problem& problem, Tuple assignment) {
  const Cost cost = TotalCost(problem, assignment);
  if (cost >= problem.top) return "forbidden";
  std::string text = FormatCost(problem.units, cost);
  if (problem.units.decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string CheckRoundTrips(const Problem& problem, bool is_graphical) {
  for (const std::string format : {"cfn", "wcsp", "LG"}) {
    // Logarithms are read as doubles, so only costs that came from doubles come back exactly.
    if (format == "LG" && (!is_graphical || problem.top > kMaxCost / 10'000)) continue;
    const absl::StatusOr<std::string> text = SerializeProblem(problem, format, Names::kDrop);
    if (!text.ok()) continue;
    const absl::StatusOr<Problem> copy = ParseProblem(*text, format);
    if (!copy.ok() && absl::StrContains(copy.status().message(), "limit")) continue;
    const std::string fault =
        copy.ok() ? CompareCosts(problem, *copy, 8) : MessageOf(copy.status());
    if (!fault.empty()) return fault + ", after writing:\n" + *text;
  }
  return "";
}

std::string CheckProblem(std::string_view format, std::string_view bytes) {
  const absl::StatusOr<Problem> problem = ParseProblem(bytes, format);
  if (!problem.ok()) return CheckRefusal(problem.status());
  if (const absl::Status status = ValidateProblem(*problem); !status.ok()) return MessageOf(status);
  if (problem->expressions == nullptr) return CheckRoundTrips(*problem, format == "uai");
  const absl::StatusOr<expr::Flattened> flat = expr::Flatten(*problem);
  if (!flat.ok()) return "";
  if (const absl::Status status = ValidateProblem(flat->problem); !status.ok())
    return MessageOf(status);
  return CheckRoundTrips(flat->problem, /*is_graphical=*/false);
}

Problem NamedProblem() {
  return {.variables = {{2, "a", {"on", "off"}}, {3, "b"}, {2, "c=", {"1", "0"}}}};
}

std::string CheckEvidence(std::string_view bytes) {
  Problem problem = NamedProblem();
  try {
    Scanner in(OpenMemory(bytes));
    ReadEvidence(in, problem);
  } catch (const FormatError&) {
    return "";
  }
  return MessageOf(ValidateProblem(problem));
}

std::string CheckSolution(std::string_view bytes) {
  const Problem problem = NamedProblem();
  const absl::StatusOr<Assignment> solution = ParseSolution(problem, bytes);
  if (!solution.ok()) return CheckRefusal(solution.status());
  const auto fits = [](ValueIndex a, const Variable& x) { return a >= 0 && a < x.size; };
  return std::ranges::equal(*solution, problem.variables, fits) ? "" : "it does not fit the model";
}

}  // namespace

std::string CheckInput(std::string_view target, std::string_view bytes) {
  if (target == "solution") return CheckSolution(bytes) + CheckEvidence(bytes);
  if (target == "uai") return CheckProblem("uai", bytes) + CheckProblem("LG", bytes);
  return CheckProblem(target == "bytes" ? "" : target, bytes);
}

std::string ChangeOneNumber(std::string text, uint64_t seed) {
  constexpr auto kSmall = std::to_array({"0", "1", "2", "3", "4", "7", "-1", "-2"});
  constexpr auto kExtreme = std::to_array({"900", "1e9", "2147483648", "6e17", "1e18", "-1e18",
                                           "1152921504606846976", "9223372036854775806", "inf"});
  const auto below = [&](size_t bound) {
    seed = (seed ^ seed >> 29) * 6364136223846793005U + 1442695040888963407U;
    return (seed >> 32) % bound;
  };
  constexpr const char* kDigits = "0123456789";
  const size_t first = text.find_first_of(kDigits, below(text.size() + 1));
  if (first == std::string::npos) return text;
  return text.replace(
      first, text.find_first_not_of(kDigits, first) - first,
      below(4) > 0 ? kSmall[below(kSmall.size())] : kExtreme[below(kExtreme.size())]);
}

std::string CompareCosts(const Problem& a, const Problem& b, int samples) {
  if (!std::ranges::equal(a.variables, b.variables, {}, &Variable::size, &Variable::size)) {
    return "the domains differ";
  }
  std::vector<int> sizes;
  sizes.reserve(a.variables.size());
  for (const Variable& variable : a.variables) sizes.push_back(variable.size);
  const bool exhaustive = NumTuples(sizes) <= samples;
  Assignment assignment(sizes.size());
  uint64_t random = 1;
  for (int sample = 0; sample < samples; ++sample) {
    if (TotalText(a, assignment) != TotalText(b, assignment)) {
      return "a total of " + TotalText(a, assignment) + " became " + TotalText(b, assignment);
    }
    if (exhaustive && !NextTuple(sizes, assignment)) break;
    for (size_t x = 0; x < sizes.size() && !exhaustive; ++x) {
      random = random * 6364136223846793005U + 1;
      assignment[x] = static_cast<ValueIndex>((random >> 33) % sizes[x]);
    }
  }
  return "";
}

}  // namespace trailbound::internal
