#include "api/expressions/blame.h"

#include <span>
#include <vector>

#include "api/expressions/statements.h"

namespace trailbound::api {

absl::Status Blame(const ModelData& stated, absl::Status fault, const Attempt& attempt) {
  const auto fails = [&](std::span<const int> functions) {
    const auto part = std::make_shared<const ModelData>(OnlyFunctions(stated, functions));
    return attempt(part).code() == fault.code();
  };
  std::vector<int> functions;
  functions.reserve(stated.statements.list.size());
  for (const Statement& statement : stated.statements.list) functions.push_back(statement.function);
  if (fault.ok() || functions.empty() || fails({})) return fault;
  for (std::span<const int> suspects = functions;;) {
    const size_t half = (suspects.size() + 1) / 2;
    if (fails(suspects.first(half))) {
      suspects = suspects.first(half);
    } else if (fails(suspects.subspan(half))) {
      suspects = suspects.subspan(half);
    } else {
      return fault;
    }
    if (suspects.size() == 1) {
      const int f = suspects[0];
      return AboutFunction(stated.numbers.NumberAt(f), stated.problem.functions[f].name, fault);
    }
  }
}

}  // namespace trailbound::api
