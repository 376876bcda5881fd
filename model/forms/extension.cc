#include "model/forms/extension.h"

#include <algorithm>
#include <utility>
#include <vector>

namespace trailbound::internal {

Cost Extension::Evaluate(const Arguments& arguments) const { return table->At(arguments.tuple); }

void Extension::Validate(FormChecker& check) const {
  if (!check.Require(table != nullptr, "the table is null") ||
      !check.Require(std::ranges::equal(table->sizes(), check.sizes()),
                     "the table's shape differs from its variables' domains")) {
    return;
  }
  check.Costs(table->costs());
  check.Costs({table->default_cost()});
  if (table->is_dense()) {
    check.Require(table->num_listed() == NumTuples(check.sizes()),
                  "a dense table needs one cost per tuple");
    return;
  }
  table->ForEachListed([&](Tuple tuple, Cost) {
    for (int i = 0; i < check.arity(); ++i) {
      check.InRange("a tuple's value", tuple[i], 0, check.sizes()[i] - 1);
    }
  });
}

Cost Extension::Ceiling(const Ceilings& ceilings) const {
  return std::max(ceilings.Allowed(table->default_cost()), ceilings.Largest(table->costs()));
}

void Extension::Scale(const Scaler& scale) {
  std::vector<Cost> costs = table->costs();
  scale(costs);
  if (table->is_dense()) {
    table = Table::Dense(table->sizes(), std::move(costs));
    return;
  }
  std::vector<ValueIndex> tuples;
  table->ForEachListed(
      [&](Tuple tuple, Cost) { tuples.insert(tuples.end(), tuple.begin(), tuple.end()); });
  Cost fallback = table->default_cost();
  scale(fallback);
  table = Table::Sparse(table->sizes(), fallback, std::move(tuples), std::move(costs));
}

}  // namespace trailbound::internal
