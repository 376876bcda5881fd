#include "api/solving/conditions.h"

#include <algorithm>
#include <memory>
#include <vector>

#include "api/errors.h"
#include "api/model/names.h"

namespace trailbound::api {

Condition Checked(const ModelData& data, Condition condition) {
  const internal::VarId x = data.IdOf(condition.variable);
  if (condition.relation < Relation::kEqual || condition.relation > Relation::kAtMost) {
    Refuse("there is no such relation");
  }
  if (IsStandIn(condition.value)) {
    condition.value = data.ValueAt(x, data.IndexOf(x, condition.value));
  }
  return condition;
}

Condition Negation(const Condition& condition) {
  const auto [x, relation, value] = condition;
  if (relation == Relation::kEqual) return {x, Relation::kNotEqual, value};
  if (relation == Relation::kNotEqual) return {x, Relation::kEqual, value};
  if (value == (relation == Relation::kAtLeast ? kNoLow : kNoHigh)) {
    Refuse("the condition holds of every number");
  }
  if (relation == Relation::kAtLeast) return {x, Relation::kAtMost, value - 1};
  return {x, Relation::kAtLeast, value + 1};
}

internal::Assumption ToAssumption(const ModelData& data, const Condition& condition) {
  const auto [variable, relation, value] = Checked(data, condition);
  const internal::VarId x = variable.index();
  internal::Assumption assumption = {x, static_cast<internal::Condition::Relation>(relation)};
  const ValueList* list = data.ListOf(x);
  if (relation == Relation::kEqual || relation == Relation::kNotEqual) {
    assumption.value = data.Find(x, value).value_or(internal::kNoValue);
  } else if (list == nullptr) {
    assumption.value = static_cast<internal::ValueIndex>(std::clamp<internal::Wide>(
        internal::Wide{value} - data.ValueAt(x, 0), -1, data.problem.variables[x].size));
  } else {
    auto ranks = std::make_shared<std::vector<int64_t>>(list->values.size());
    for (size_t rank = 0; rank < ranks->size(); ++rank) (*ranks)[list->ascending[rank]] = rank;
    assumption.ranks = std::move(ranks);
    assumption.value = relation == Relation::kAtLeast ? 0 : -1;
    for (const Value other : list->values) {
      assumption.value += (relation == Relation::kAtLeast ? other < value : other <= value) ? 1 : 0;
    }
  }
  return assumption;
}

}  // namespace trailbound::api
