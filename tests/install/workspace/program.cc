// A user's program: it meets one error, and solves one model.
#include <cstdio>

#include "trailbound/solve.h"

int main() {
  trailbound::Model model;
  const trailbound::Var x = *model.AddVariable("x", {1, 2});
  if (model.Add(trailbound::Table{{x}, {7}}).ok()) return 1;
  if (!model.Add(trailbound::Table{{x}, {7, 4}}).ok()) return 1;
  const trailbound::Cost cost = trailbound::Solve(model)->solution->cost;
  std::puts(cost.ToString().c_str());
  return cost.ToInteger() == 4 ? 0 : 1;
}
