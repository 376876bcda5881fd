#include "api/model/model_data.h"

#include <algorithm>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/expressions/lowered.h"
#include "api/model/names.h"
#include "model/limits.h"

namespace trailbound::api {

using internal::ValueIndex;
using internal::VarId;

ValueList ValueList::Of(std::vector<Value> values) {
  std::vector<ValueIndex> order(values.size());
  std::iota(order.begin(), order.end(), 0);
  if (!std::ranges::is_sorted(values)) {
    std::sort(order.begin(), order.end(), [&](auto a, auto b) { return values[a] < values[b]; });
  }
  return {std::move(values), std::move(order)};
}

std::optional<ValueIndex> ValueList::Find(Value value) const {
  const auto found = std::partition_point(ascending.begin(), ascending.end(),
                                          [&](ValueIndex a) { return values[a] < value; });
  if (found == ascending.end() || values[*found] != value) return std::nullopt;
  return *found;
}

void ModelData::Index(VarId x) {
  const internal::Variable& variable = problem.variables[x];
  if (ListOf(x) != nullptr || !variable.value_names.empty()) num_values += variable.size;
  if (!variable.name.empty()) by_name.emplace(variable.name, x);
  if (variable.value_names.empty()) return;
  stand_ins.resize(x + 1);
  if (x > 0 && variable.value_names == problem.variables[x - 1].value_names) {
    stand_ins[x] = stand_ins[x - 1];
    return;
  }
  std::vector<Value> values;
  for (const std::string& name : variable.value_names) {
    value_names.try_emplace(values.emplace_back(Named(name)), name);
  }
  stand_ins[x] = std::make_shared<ValueList>(ValueList::Of(std::move(values)));
}

std::optional<ValueIndex> ModelData::Find(VarId x, Value value) const {
  if (const ValueList* list = ListOf(x)) return list->Find(value);
  const internal::Wide a = internal::Wide{value} - ValueAt(x, 0);
  if (a >= 0 && a < problem.variables[x].size) return static_cast<ValueIndex>(a);
  const ValueList* names = NamesOf(x);
  return names == nullptr ? std::nullopt : names->Find(value);
}

VarId ModelData::IdOf(Var x) const {
  if (x.index() < 0 || x.index() >= num_own()) {
    Refuse(absl::StrCat("the model has no variable ", x.index()));
  }
  if (!Origin::Serves(Origin::Of(x), origins[x.index()])) {
    Refuse(absl::StrCat("the variable given belongs to another model; this one has ",
                        Describe(x.index()), " in its place"));
  }
  return x.index();
}

ValueIndex ModelData::IndexOf(VarId x, Value value) const {
  const std::optional<ValueIndex> a = Find(x, value);
  if (!a) Refuse(absl::StrCat(Describe(x), " has no value ", DescribeValue(value)));
  return *a;
}

Interval ModelData::BoundsOf(VarId x) const {
  const ValueList* list = ListOf(x);
  if (list == nullptr) return {ValueAt(x, 0), ValueAt(x, problem.variables[x].size - 1)};
  return {list->values[list->ascending.front()], list->values[list->ascending.back()]};
}

internal::Numbering ModelData::NumberingOf(VarId x) const {
  const ValueList* list = ListOf(x);
  return {problem.variables[x].size, ValueAt(x, 0),
          list == nullptr ? nullptr : std::make_shared<const std::vector<Value>>(list->values)};
}

void ModelData::CheckListable(VarId x) const {
  if (!IsWide(x)) return;
  Refuse(absl::StrCat("this would list the ", problem.variables[x].size, " values of ", Describe(x),
                      ", past the limit of ", internal::kMaxDomainSize));
}

std::vector<Value> ModelData::ValuesOf(VarId x) const {
  if (const ValueList* list = ListOf(x)) return list->values;
  CheckListable(x);
  std::vector<Value> values(problem.variables[x].size);
  for (size_t a = 0; a < values.size(); ++a) values[a] = ValueAt(x, static_cast<ValueIndex>(a));
  return values;
}

std::vector<std::vector<Value>> ModelData::ValuesOfEach(const std::vector<VarId>& scope) const {
  internal::Wide total = 0;
  for (const VarId x : scope) {
    CheckListable(x);
    total += problem.variables[x].size;
  }
  if (total > internal::kMaxTotalValues) {
    Refuse(absl::StrCat("the scope has more values than the limit of ", internal::kMaxTotalValues));
  }
  std::vector<std::vector<Value>> values;
  values.reserve(scope.size());
  for (const VarId x : scope) values.push_back(ValuesOf(x));
  return values;
}

internal::Assignment ModelData::ToIndices(std::span<const Value> assignment) const {
  if (assignment.size() != num_own()) {
    Refuse(absl::StrCat("the assignment has ", assignment.size(), " values for ", num_own(),
                        " variables"));
  }
  internal::Assignment indices(assignment.size());
  for (VarId x = 0; x < indices.size(); ++x) indices[x] = IndexOf(x, assignment[x]);
  return WithHelpers(std::move(indices));
}

internal::Assignment ModelData::WithHelpers(internal::Assignment own) const {
  if (lowered != nullptr) lowered->definitions.Complete(own);
  return own;
}

std::vector<Value> ModelData::ToValues(internal::Tuple assignment) const {
  std::vector<Value> values(num_own());
  for (VarId x = 0; x < values.size(); ++x) values[x] = ValueAt(x, assignment[x]);
  return values;
}

std::string ModelData::Describe(VarId x) const {
  const std::string& name = problem.variables[x].name;
  return name.empty() ? absl::StrCat("variable ", x) : absl::StrCat("variable '", name, "'");
}

std::string ModelData::DescribeValue(Value value) const {
  if (!IsStandIn(value)) return std::to_string(value);
  const auto found = value_names.find(value);
  return found == value_names.end() ? "of the name given" : "'" + found->second + "'";
}

Model Access::Wrap(internal::IntegerProblem read) {
  std::vector<ValueList> lists;
  lists.reserve(read.numbers.size());
  for (const internal::Numbering& numbers : read.numbers) {
    lists.push_back(numbers.listed != nullptr ? ValueList::Of(*numbers.listed)
                                              : ValueList{.first = numbers.first});
  }
  Model model = Adopt({.problem = std::move(read.problem),
                       .lists = std::move(lists),
                       .as_read = true,
                       .flatzinc = std::move(read.flatzinc),
                       .caveats = std::move(read.caveats)});
  ModelData& data = *model.data_;
  for (const internal::Variable& variable : data.problem.variables) {
    data.origins.push_back(Origin::Make(data.stamp, variable.name, /*from_file=*/true));
  }
  return model;
}

Model Access::Hold(std::shared_ptr<const ModelData> data) {
  Model model;
  model.data_ = std::const_pointer_cast<ModelData>(std::move(data));
  return model;
}

Model Access::Adopt(ModelData data) {
  Model model;
  data.stamp = model.data_->stamp;
  for (VarId x = 0; x < data.problem.num_variables(); ++x) data.Index(x);
  *model.data_ = std::move(data);
  return model;
}

}  // namespace trailbound::api
