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
// position. The best tolls are those at which just `most` positions still want a counted value.
struct SoftCount {
  static constexpr int64_t kNone = int64_t{1} << 61;
  // Each position's cells: the price of its cheapest other value and of its cheapest counted one,
  // and how many values it has.
  enum Cell { kOther, kCounted, kSize, kNumCells };

  static void Update(tb::Propagation& run, int position) {
    int64_t cheapest[2] = {kNone, kNone};
    const auto choices = run.choices(position);
    for (const auto [value, price] : choices) {
      int64_t& least = cheapest[IsCounted(value) ? kCounted : kOther];
      least = std::min(least, price);
    }
    for (const Cell cell : {kOther, kCounted}) run.Set(kNumCells * position + cell, cheapest[cell]);
    run.Set(kNumCells * position + kSize, std::ssize(choices));
  }

  void operator()(tb::Propagation& run) const {
    for (const int position : run.changed()) Update(run, position);
    std::vector<int64_t> numbers(3 * arity);
    const std::span other(&numbers[0], arity), counted(&numbers[arity], arity);
    const std::span savings(&numbers[2 * arity], arity);
    for (int i = 0; i < arity; ++i) {
      other[i] = run.Get(kNumCells * i + kOther);
      counted[i] = run.Get(kNumCells * i + kCounted);
      savings[i] = std::clamp<int64_t>(other[i] - counted[i], 0, weight);
    }
    // Any toll between the two savings at the edge is best. The middle tells other functions most.
    std::nth_element(savings.begin(), savings.begin() + most, savings.end(), std::greater());
    const int64_t low = savings[most];
    const int64_t high = std::ranges::min(savings.first(most));
    const int64_t toll = (low + high) / 2;
    const auto least = [&](int i, int64_t at) { return std::min(other[i], counted[i] + at); };

    int64_t minimum = -toll * most;
    for (int i = 0; i < arity; ++i) minimum += least(i, toll);
    run.SetMinimum(minimum);
    const int64_t room = run.limit() - minimum;
    std::vector<int64_t> shares;
    for (int i = 0; i < arity && room > 0; ++i) {
      if (run.Get(kNumCells * i + kSize) == 1) continue;
      shares.clear();
      for (const auto [value, price] : run.choices(i)) {
        const auto share = [&, paid = price, is_counted = IsCounted(value)](int64_t at) {
          return paid + (is_counted ? at : 0) - least(i, at);
        };
        shares.push_back(share(toll));
        // The best toll that is hardest on the value gives its exact cost.
        if (share(IsCounted(value) ? high : low) >= room) run.Remove(i, value);
      }
      run.Share(i, shares);
    }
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
          .propagator = {.run = SoftCount{arity, most, weight},
                         .num_cells = SoftCount::kNumCells * arity}};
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
