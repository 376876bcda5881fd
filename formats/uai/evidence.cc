// Evidence files: a count and that many pairs of variable and value, or `variable=value` pairs.
#include <algorithm>
#include <optional>
#include <vector>

#include "absl/strings/str_cat.h"
#include "formats/readers.h"
#include "formats/text/error.h"
#include "model/limits.h"

namespace trailbound::internal {
namespace {

struct EvidenceNumber {
  int64_t value;
  int64_t line;
};
using EvidenceNumbers = std::vector<EvidenceNumber>;

// Where each sample starts, if the numbers are a count and then just that many samples.
std::optional<std::vector<size_t>> SampleStarts(const EvidenceNumbers& numbers) {
  std::vector<size_t> starts;
  size_t next = 1;
  for (; next < numbers.size(); next += 1 + 2 * numbers[next].value) starts.push_back(next);
  if (next != numbers.size() || std::ssize(starts) != numbers[0].value) return std::nullopt;
  return starts;
}

// The place of the first pair. The same numbers can be one sample with no sample count, or several
// with one; then only the lines tell.
size_t FindPairs(Scanner& in, const EvidenceNumbers& numbers) {
  const std::optional<std::vector<size_t>> starts = SampleStarts(numbers);
  if (starts && starts->size() == 1) return 2;
  const bool can_be_one = 1 + 2 * numbers[0].value == std::ssize(numbers);
  if (!starts || starts->empty()) {
    if (can_be_one) return 1;
    throw FormatError("expected one sample: a count, then that many pairs of variable and value");
  }
  const auto starts_line = [&](size_t i) { return numbers[i].line != numbers[i - 1].line; };
  size_t lines = 1;
  bool splits_a_pair = false;
  for (size_t i = 1; i < numbers.size(); ++i) {
    lines += starts_line(i) ? 1 : 0;
    splits_a_pair |= i % 2 == 0 && starts_line(i);
  }
  const bool one_a_line = lines == 1 + starts->size() && std::ranges::all_of(*starts, starts_line);
  if (!can_be_one || one_a_line) {
    throw FormatError(absl::StrCat("the file holds ", starts->size(),
                                   " samples, and a solve takes one sample; keep just that one"),
                      numbers[0].line);
  }
  if (splits_a_pair) {
    in.warnings().Add("samples", numbers[0].line,
                      absl::StrCat("this is read as one sample, but could also be ", starts->size(),
                                   " samples; to settle it, put a sample count of 1 first"));
  }
  return 1;
}

void Observe(Problem& problem, VarId x, ValueIndex a) {
  problem.functions.push_back(
      TableFunction({x}, Table::Sparse(problem.SizesOf({x}), kForbidden, {a}, {0})));
}

}  // namespace

void ReadEvidence(Scanner& in, Problem& problem) {
  if (in.AtEnd()) return;
  const std::string_view start = in.Window();
  if (start.find('=') < start.find_first_of(" \t\r\n#")) {
    const Assignment values = ReadAssignment(in, problem, /*may_be_partial=*/true, nullptr);
    for (VarId x = 0; x < problem.num_variables(); ++x) {
      if (values[x] >= 0) Observe(problem, x, values[x]);
    }
    return;
  }
  EvidenceNumbers numbers;
  while (!in.AtEnd()) {
    numbers.push_back({in.Integer("a count, a variable or a value", 0, kMaxVariables), in.line()});
  }
  Assignment seen(problem.variables.size(), -1);
  for (size_t i = FindPairs(in, numbers); i < numbers.size(); i += 2) {
    const int64_t x = numbers[i].value;
    const int64_t a = numbers[i + 1].value;
    if (x >= problem.num_variables()) {
      throw FormatError(absl::StrCat("the model has no variable ", x), numbers[i].line);
    }
    if (a >= problem.variables[x].size) {
      throw FormatError(absl::StrCat("variable ", x, " has no value ", a), numbers[i + 1].line);
    }
    if (seen[x] >= 0) {
      in.warnings().Add(
          "twice", numbers[i].line,
          absl::StrCat("variable ", x, " is observed twice; are there several samples?"));
    }
    seen[x] = a;
    Observe(problem, static_cast<VarId>(x), a);
  }
}

}  // namespace trailbound::internal
