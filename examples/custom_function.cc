// A cost function of one's own: a furnace pays for each change of its temperature setting, by the
// square of the step. It is solved by its cost alone, and then with its minimum under prices.
#include <algorithm>
#include <cstdio>
#include <span>
#include <vector>

#include "trailbound/solve.h"
#include "trailbound/testing.h"

namespace tb = trailbound;

namespace {

tb::Value Step(tb::Value from, tb::Value to) { return (to - from) * (to - from); }

tb::Cost Steps(std::span<const tb::Value> settings) {
  tb::Value total = 0;
  for (size_t i = 1; i < settings.size(); ++i) total += Step(settings[i - 1], settings[i]);
  return total;
}

// A shortest path through the choices. `paths` holds the cheapest way to each of one hour's values.
tb::Cost CheapestSteps(std::span<const std::vector<tb::PricedValue>> choices) {
  std::vector<tb::PricedValue> paths = choices.front();
  for (size_t hour = 1; hour < choices.size(); ++hour) {
    std::vector<tb::PricedValue> next = choices[hour];
    for (auto& [value, price] : next) {
      tb::Cost least = tb::Cost::Forbidden();
      for (const auto& path : paths) least = std::min(least, path.price + Step(path.value, value));
      price = price + least;
    }
    paths = next;
  }
  return std::ranges::min(paths, std::ranges::less(), &tb::PricedValue::price).price;
}

tb::Custom Furnace(const std::vector<tb::Var>& hours) { return {hours, Steps, CheapestSteps}; }

// Each hour also pays for the distance from the setting that its batch wants.
absl::Status SolveDay(bool with_minimum) {
  tb::Model model;
  std::vector<tb::Var> hours;
  absl::Status status;
  for (const int wanted : {1, 5, 2, 5, 1, 4, 1, 5}) {
    hours.push_back(model.AddRangeVariable("", 1, 5).value());
    tb::Table miss = {.scope = {hours.back()}};
    for (int setting = 1; setting <= 5; ++setting)
      miss.costs.emplace_back(2 * std::abs(setting - wanted));
    status.Update(model.Add(miss));
  }
  tb::Custom furnace = Furnace(hours);
  if (!with_minimum) furnace.minimum = nullptr;
  status.Update(model.Add(furnace));

  const absl::StatusOr<tb::Result> result = tb::Solve(model);
  if (!result.ok()) return result.status();
  std::printf("%s: optimum %s in %s nodes\n",
              with_minimum ? "with the minimum" : "by the cost alone",
              result->bound.ToString().c_str(), std::to_string(result->nodes).c_str());
  return status;
}

}  // namespace

int main() {
  absl::Status status = tb::TestCostFunction(Furnace, {.count = 1, .arity = 6});
  status.Update(SolveDay(false));
  status.Update(SolveDay(true));
  if (!status.ok()) std::fprintf(stderr, "%s\n", status.ToString().c_str());
  return status.ok() ? 0 : 1;
}
