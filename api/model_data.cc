#include "api/model_data.h"

#include <algorithm>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "api/errors.h"

namespace trailbound::api {

using internal::ValueIndex;
using internal::VarId;

std::optional<ValueIndex> ModelData::Find(VarId x, Value value) const {
  const ValueList* list = ListOf(x);
  if (list == nullptr) {
    if (value < 0 || value >= problem.variables[x].size) return std::nullopt;
    return static_cast<ValueIndex>(value);
  }
  const auto found = std::partition_point(list->ascending.begin(), list->ascending.end(),
                                          [&](ValueIndex a) { return list->values[a] < value; });
  if (found == list->ascending.end() || list->values[*found] != value) return std::nullopt;
  return *found;
}

VarId ModelData::IdOf(Var x) const {
  if (x.index() < 0 || x.index() >= problem.num_variables()) {
    Refuse(absl::StrCat("the model has no variable ", x.index()));
  }
  return x.index();
}

ValueIndex ModelData::IndexOf(VarId x, Value value) const {
  const std::optional<ValueIndex> a = Find(x, value);
  if (!a) Refuse(absl::StrCat(Describe(x), " has no value ", value));
  return *a;
}

std::vector<Value> ModelData::ValuesOf(VarId x) const {
  if (const ValueList* list = ListOf(x)) return list->values;
  std::vector<Value> values(problem.variables[x].size);
  std::iota(values.begin(), values.end(), 0);
  return values;
}

internal::Assignment ModelData::ToIndices(std::span<const Value> assignment) const {
  if (assignment.size() != problem.variables.size()) {
    Refuse(absl::StrCat("the assignment has ", assignment.size(), " values for ",
                        problem.num_variables(), " variables"));
  }
  internal::Assignment indices(assignment.size());
  for (VarId x = 0; x < indices.size(); ++x) indices[x] = IndexOf(x, assignment[x]);
  return indices;
}

std::vector<Value> ModelData::ToValues(internal::Tuple assignment) const {
  std::vector<Value> values(assignment.size());
  for (VarId x = 0; x < values.size(); ++x) values[x] = ValueAt(x, assignment[x]);
  return values;
}

std::string ModelData::Describe(VarId x) const {
  const std::string& name = problem.variables[x].name;
  return name.empty() ? absl::StrCat("variable ", x) : absl::StrCat("variable '", name, "'");
}

Model Access::Wrap(internal::Problem problem, std::vector<ValueList> lists) {
  ModelData data = {.problem = std::move(problem), .lists = std::move(lists), .as_read = true};
  for (VarId x = 0; x < data.problem.num_variables(); ++x) {
    const std::string& name = data.problem.variables[x].name;
    if (!name.empty()) data.by_name.emplace(name, x);
  }
  Model model;
  *model.data_ = std::move(data);
  return model;
}

}  // namespace trailbound::api
