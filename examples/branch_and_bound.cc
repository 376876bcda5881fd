// A whole branch and bound on the stepwise engine: branch_and_bound FILE.
#include <algorithm>
#include <cstdio>

#include "trailbound/engine.h"
#include "trailbound/io.h"

namespace tb = trailbound;

// Variables before the `next`-th have one value left. No call here can be refused.
void Search(tb::Engine& engine, int next, int size, tb::Cost& best) {
  if (!engine.Propagate().value()) return;
  if (next == size) {
    best = engine.Bound().value();
    return engine.SetUpperBound(best).IgnoreError();
  }
  const tb::Var x(next);
  std::vector<tb::Value> values = engine.Domain(x).value();
  std::stable_sort(values.begin(), values.end(), [&](tb::Value a, tb::Value b) {
    return engine.UnaryCost(x, a).value() < engine.UnaryCost(x, b).value();
  });
  for (const tb::Value value : values) {
    engine.Push().IgnoreError();
    engine.Assign(x, value).IgnoreError();
    Search(engine, next + 1, size, best);
    engine.Pop().IgnoreError();
  }
}

int main(int argc, char** argv) {
  const absl::StatusOr<tb::Model> model = tb::ReadModel(argc > 1 ? argv[1] : "-");
  if (!model.ok()) {
    std::fprintf(stderr, "%s\n", model.status().ToString().c_str());
    return 2;
  }
  tb::Engine engine = tb::Engine::Create(*model).value();
  tb::Cost best = tb::Cost::Forbidden();
  Search(engine, 0, model->num_variables(), best);
  std::printf("optimum %s\n", best.ToString().c_str());
}
