// A stateful soft global on the propagator interface: each variable past the first `most` that
// takes an odd value costs `weight`. It is checked against brute force, and compared with Among.
#include <algorithm>
#include <cstdio>
#include <functional>
#include <span>
#include <sstream>
#include <vector>

#include "trailbound/solve.h"
#include "trailbound/testing.h"

namespace tb = trailbound;

namespace {

bool IsCounted(tb::Value value) { return value % 2 != 0; }

// For any toll from 0 to the weight, the cost is at least toll * (count - most), which splits by
// position. The best toll is the one at which just `most` positions still want a counted value.
struct SoftCount {
  static constexpr int64_t kNone = int64_t{1} << 61;

  // Each position has two cells: the price of its cheapest other value, and of its cheapest
  // counted.
  static int Cell(int position, bool counted) { return 2 * position + (counted ? 1 : 0); }

  static void Update(tb::Propagation& run, int position) {
    int64_t cheapest[2] = {kNone, kNone};
    for (const auto [value, price] : run.choices(position)) {
      int64_t& least = cheapest[IsCounted(value) ? 1 : 0];
      least = std::min(least, price);
    }
    run.Set(Cell(position, false), cheapest[0]);
    run.Set(Cell(position, true), cheapest[1]);
  }

  // Any toll between the two savings at the edge is best. The middle tells other functions most.
  int64_t BestToll(std::vector<int64_t> savings) const {
    for (int64_t& saving : savings) saving = std::clamp<int64_t>(saving, 0, weight);
    const auto edge = savings.begin() + most;
    std::nth_element(savings.begin(), edge, savings.end(), std::greater());
    return (*edge + *std::min_element(savings.begin(), edge)) / 2;
  }

  void operator()(tb::Propagation& run) const {
    for (const int position : run.changed()) Update(run, position);
    std::vector<int64_t> numbers(arity);
    for (int i = 0; i < arity; ++i) numbers[i] = run.Get(Cell(i, false)) - run.Get(Cell(i, true));
    const int64_t toll = BestToll(numbers);

    int64_t minimum = -toll * most;
    for (int i = 0; i < arity; ++i) {
      const int64_t least = std::min(run.Get(Cell(i, false)), run.Get(Cell(i, true)) + toll);
      minimum += least;
      numbers.clear();
      for (const auto [value, price] : run.choices(i)) {
        numbers.push_back(price + (IsCounted(value) ? toll : 0) - least);
      }
      run.Share(i, numbers);
    }
    run.SetMinimum(minimum);
  }

  int arity;
  int most;  // From 1 to arity - 1.
  int64_t weight;
};

tb::Custom AtMostOdd(const std::vector<tb::Var>& scope, int most, int64_t weight) {
  const auto cost = [=](std::span<const tb::Value> values) {
    return tb::Cost(weight * std::max<int64_t>(0, std::ranges::count_if(values, IsCounted) - most));
  };
  const int arity = static_cast<int>(scope.size());
  return {.scope = scope,
          .cost = cost,
          .propagator = {.run = SoftCount{arity, most, weight}, .num_cells = 2 * arity}};
}

// A grid whose cells all prefer an odd value, though each row and column has room for only two.
absl::Status SolveGrid(int side, bool is_own) {
  tb::Model model;
  absl::Status status;
  std::vector<std::vector<tb::Var>> lines(2 * side);
  for (int cell = 0; cell < side * side; ++cell) {
    const tb::Var x = model.AddVariable("", {0, 1, 2}).value();
    status.Update(model.Add(tb::Table{{x}, {cell * cell % 17, 0, cell * 7 % 19}}));
    lines[cell / side].push_back(x);
    lines[side + cell % side].push_back(x);
  }
  for (const std::vector<tb::Var>& line : lines) {
    status.Update(is_own ? model.Add(AtMostOdd(line, 2, 9))
                         : model.Add(tb::Among{line, {1}, 0, 2, 9}));
  }
  const absl::StatusOr<tb::Result> result =
      tb::Solve(model, {.lp = tb::LpMode::kOff, .search = tb::Search::kBestFirst});
  if (!result.ok()) return result.status();
  std::printf("%s: optimum %s in %s nodes and %.4f s\n", is_own ? "our own" : "built in",
              result->bound.ToString().c_str(), std::to_string(result->nodes).c_str(),
              result->seconds);
  return status;
}

}  // namespace

// The argument, if any, is the grid's side.
int main(int argc, char** argv) {
  int side = 7;
  if (argc > 1 && (!(std::istringstream(argv[1]) >> side) || side < 3)) {
    std::fprintf(stderr, "the side is a number from 3 up\n");
    return 2;
  }
  const auto make = [](const std::vector<tb::Var>& scope) { return AtMostOdd(scope, 1, 4); };
  absl::Status status = tb::TestCostFunction(make, {.count = 2, .arity = 4});
  status.Update(SolveGrid(side, false));
  status.Update(SolveGrid(side, true));
  if (!status.ok()) std::fprintf(stderr, "%s\n", status.ToString().c_str());
  return status.ok() ? 0 : 1;
}
