#include "api/model/removal.h"

#include <algorithm>
#include <utility>

#include "api/model/model_data.h"

namespace trailbound::api {
namespace {

// Fewer vacant places, or steps, than these are not worth a pass over the model.
constexpr size_t kFewPlaces = 16;
constexpr int kFewSteps = 1024;

void DropVacantPlaces(ModelData& data) {
  std::vector<internal::Function> all = std::exchange(data.problem.functions, {});
  std::vector<bool> is_vacant(all.size());
  for (const int place : data.numbers.vacant) is_vacant[place] = true;
  FunctionNumbers numbers = {.dropped = data.numbers.dropped};
  std::vector<int> places(all.size());
  for (int f = 0; f < std::ssize(all); ++f) {
    if (is_vacant[f]) {
      ++numbers.dropped;
      continue;
    }
    places[f] = static_cast<int>(numbers.kept.size());
    numbers.kept.push_back(data.numbers.NumberAt(f));
    data.problem.functions.push_back(std::move(all[f]));
  }
  for (Statement& statement : data.statements.list) statement.function = places[statement.function];
  data.numbers = std::move(numbers);
}

void DropUnusedSteps(ModelData& data) {
  const Program old = std::exchange(data.statements.program, {});
  std::vector<bool> is_used(old.size());
  for (const Statement& statement : data.statements.list) is_used[statement.root] = true;
  for (int s = old.size(); s-- > 0;) {
    if (!is_used[s]) continue;
    for (const int32_t operand : old.OperandsOf(s)) is_used[operand] = true;
  }
  const std::vector<int32_t> places = data.statements.program.Append(old, is_used);
  for (Statement& statement : data.statements.list) statement.root = places[statement.root];
  data.remembered = {.edition = data.remembered.edition + 1,
                     .steps_in_use = data.statements.program.size()};
}

}  // namespace

std::optional<int> FunctionNumbers::PlaceOf(int number) const {
  if (number - dropped >= std::ssize(kept)) return number - dropped;
  const auto found = std::ranges::lower_bound(kept, number);
  if (found == kept.end() || *found != number) return std::nullopt;
  return static_cast<int>(found - kept.begin());
}

// Each pass is paid for by the removals, or the new steps, since the last.
void RemoveFunction(ModelData& data, int place) {
  data.problem.functions[place] = internal::TableFunction({}, internal::Table::Dense({}, {0}));
  data.numbers.vacant.push_back(place);
  std::erase_if(data.statements.list, [&](const Statement& s) { return s.function == place; });
  if (2 * data.numbers.vacant.size() > data.problem.functions.size() + kFewPlaces) {
    DropVacantPlaces(data);
  }
  if (data.statements.program.size() / 2 > data.remembered.steps_in_use + kFewSteps) {
    DropUnusedSteps(data);
  }
}

}  // namespace trailbound::api
