#include "trailbound/model.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/expressions/statements.h"
#include "api/functions/functions.h"
#include "api/model/file_rules.h"
#include "api/model/model_data.h"
#include "api/model/units.h"
#include "model/ceiling.h"
#include "model/evaluate.h"
#include "model/expressions/expressions.h"
#include "model/limits.h"

namespace trailbound {
namespace {

using api::Guard;
using api::ModelData;
using api::Refuse;

// The data, copied first if another model or a solver shares it.
ModelData& Unshared(std::shared_ptr<ModelData>& data) {
  if (data.use_count() > 1) {
    data = std::make_shared<ModelData>(*data);
    data->stamp = api::Origin::NewStamp(data.get());
  }
  // use_count() orders nothing. Copying the pointer waits for the reads of those who let it go.
  return *std::shared_ptr<ModelData>(data);
}

void CheckDomainSize(const ModelData& data, internal::Wide size) {
  if (size < 1) Refuse("a variable needs at least one value");
  if (size > internal::kMaxDomainSize) {
    Refuse(absl::StrCat("a variable has more values than the limit of ", internal::kMaxDomainSize));
  }
  if (data.num_values + size > internal::kMaxTotalValues) {
    Refuse(absl::StrCat("the variables have more values in all than the limit of ",
                        internal::kMaxTotalValues));
  }
}

api::ValueList ListOf(std::vector<Value> values) {
  internal::Wide next = values.front();
  if (std::ranges::all_of(values, [&](Value value) { return value == next++; })) {
    return {.first = values.front()};
  }
  api::ValueList list = api::ValueList::Of(std::move(values));
  for (size_t i = 1; i < list.values.size(); ++i) {
    const Value value = list.values[list.ascending[i]];
    if (value == list.values[list.ascending[i - 1]]) {
      Refuse(absl::StrCat("the value ", value, " is given twice"));
    }
  }
  return list;
}

void CheckValueNames(const ModelData& data, const std::vector<std::string>& names) {
  std::map<Value, const std::string*> seen;
  for (const std::string& name : names) {
    if (name.empty()) Refuse("a value's name is empty");
    const auto [entry, is_new] = seen.try_emplace(Named(name), &name);
    const auto known = data.value_names.find(entry->first);
    const std::string& twin = known == data.value_names.end() ? *entry->second : known->second;
    if (twin != name) {
      Refuse(absl::StrCat("the names '", twin, "' and '", name, "' have one hash; change one"));
    }
    if (!is_new) Refuse(absl::StrCat("the value '", name, "' is given twice"));
  }
}

Var Append(std::shared_ptr<ModelData>& shared, internal::Variable variable, api::ValueList list) {
  const internal::VarId x = shared->problem.num_variables();
  if (x >= internal::kMaxVariables) {
    Refuse(absl::StrCat("the model has reached the limit of ", x, " variables"));
  }
  if (shared->by_name.contains(variable.name)) {
    Refuse(absl::StrCat("the model already has a variable '", variable.name, "'"));
  }
  ModelData& data = Unshared(shared);
  data.origins.push_back(api::Origin::Make(data.stamp, variable.name, /*from_file=*/false));
  if (!list.values.empty() || list.first != 0) {
    data.lists.resize(x);
    data.lists.push_back(std::move(list));
  }
  data.problem.variables.push_back(std::move(variable));
  data.Index(x);
  return data.VarAt(x);
}

// A file with no bound gets a `top` just above its largest total. That must not forbid the totals
// that new functions make.
void LiftIdleTop(internal::Problem& problem) {
  if (problem.expressions != nullptr) return;
  const internal::Cost top = std::exchange(problem.top, internal::kMaxCost);
  if (internal::TightTop(problem) != top) problem.top = top;
}

// Nothing if it was removed and has been dropped.
std::optional<int> PlaceOf(const ModelData& data, int function) {
  if (function < 0 || function >= std::ssize(data.problem.functions) + data.numbers.dropped) {
    Refuse(absl::StrCat("the model has no function ", function));
  }
  return data.numbers.PlaceOf(function);
}

}  // namespace

ModelData& api::Access::Edit(Model& model) { return Unshared(model.data_); }

Model::Model() : data_(std::make_shared<ModelData>()) {}

absl::StatusOr<Model> Model::Create(const ModelOptions& options) {
  return Guard([&] {
    if (options.decimals < 0 || options.decimals > Cost::kMaxDecimals) {
      Refuse(absl::StrCat("decimals must be from 0 to ", Cost::kMaxDecimals));
    }
    Model model;
    model.data_->problem.name = options.name;
    model.data_->problem.units = {.decimals = options.decimals, .maximize = options.maximize};
    model.data_->round = options.round;
    return model;
  });
}

absl::StatusOr<Var> Model::AddVariable(std::string name, std::vector<Value> values) {
  return Guard([&] {
    CheckDomainSize(*data_, values.size());
    const int size = static_cast<int>(values.size());
    return Append(data_, {.size = size, .name = std::move(name)}, ListOf(std::move(values)));
  });
}

absl::StatusOr<Var> Model::AddRangeVariable(std::string name, Value low, Value high) {
  return Guard([&] {
    const internal::Wide size = internal::Wide{high} - low + 1;
    if (size < 1) Refuse("a variable needs at least one value");
    if (size > internal::kMaxDomainSize &&
        (low < -internal::kMaxNumber || high > internal::kMaxNumber)) {
      Refuse(absl::StrCat("a range of more than ", internal::kMaxDomainSize,
                          " values must lie within the limit of ±2^53"));
    }
    return Append(data_, {static_cast<internal::ValueIndex>(size), std::move(name)},
                  {.first = low});
  });
}

absl::StatusOr<Var> Model::AddEnumVariable(std::string name, std::vector<std::string> value_names) {
  return Guard([&] {
    CheckDomainSize(*data_, value_names.size());
    CheckValueNames(*data_, value_names);
    const int size = static_cast<int>(value_names.size());
    return Append(data_, {size, std::move(name), std::move(value_names)}, {});
  });
}

absl::Status Model::Add(const CostFunction& function, std::string name) {
  const auto about_it = [&, number = num_functions()](absl::string_view text) {
    return absl::StrCat("function ", name.empty() ? std::to_string(number) : name, ": ", text);
  };
  absl::Status status = Guard([&] {
    auto [added, warnings, error] = api::ToInternal(*data_, function);
    added.name = name;
    ModelData& data = Unshared(data_);
    internal::Problem& problem = data.problem;
    if (std::exchange(data.as_read, false)) LiftIdleTop(problem);
    const internal::Wide offset = problem.functions.emplace_back(std::move(added)).offset;
    // The offset is never positive. A file's forbidden total stays what it was in the user's units.
    problem.units.offset += offset;
    problem.top = std::min(internal::kMaxCost, internal::Saturate(problem.top - offset));
    if (error != 0) data.rounding_error = data.rounding_error + error;
    for (const std::string& warning : warnings) data.warnings.push_back(about_it(warning));
  });
  return status.ok() ? status : absl::Status(status.code(), about_it(status.message()));
}

absl::Status Model::Remove(int function) {
  return Guard([&] {
    const std::optional<int> place = PlaceOf(*data_, function);
    if (!place) return;
    ModelData& data = Unshared(data_);
    internal::Problem& problem = data.problem;
    if (std::exchange(data.as_read, false)) LiftIdleTop(problem);
    const internal::Wide offset = problem.functions[*place].offset;
    problem.units.offset -= offset;
    if (problem.top < internal::kMaxCost) {
      problem.top = internal::Saturate(std::max<internal::Wide>(problem.top + offset, 0));
    }
    api::RemoveFunction(data, *place);
  });
}

ModelOptions Model::options() const {
  const internal::Problem& problem = data_->problem;
  return {problem.name, problem.units.maximize, problem.units.decimals, data_->round};
}

int Model::num_variables() const { return data_->problem.num_variables(); }

int Model::num_functions() const {
  return static_cast<int>(data_->problem.functions.size()) + data_->numbers.dropped;
}

const std::vector<std::string>& Model::warnings() const { return data_->warnings; }

Cost Model::rounding_error() const { return data_->rounding_error; }

absl::StatusOr<Var> Model::Variable(int index) const {
  return Guard([&] { return data_->VarAt(data_->IdOf(Var(index))); });
}

absl::StatusOr<Var> Model::FindVariable(std::string_view name) const {
  const auto found = data_->by_name.find(name);
  if (found != data_->by_name.end()) return data_->VarAt(found->second);
  return absl::NotFoundError("the model has no variable '" + std::string(name) + "'");
}

absl::StatusOr<std::string> Model::Name(Var x) const {
  return Guard([&] { return data_->problem.variables[data_->IdOf(x)].name; });
}

absl::StatusOr<std::vector<Value>> Model::Values(Var x) const {
  return Guard([&] { return data_->ValuesOf(data_->IdOf(x)); });
}

absl::StatusOr<Interval> Model::Bounds(Var x) const {
  return Guard([&] { return data_->BoundsOf(data_->IdOf(x)); });
}

absl::StatusOr<std::string> Model::ValueName(Var x, Value value) const {
  return Guard([&] {
    const internal::ValueIndex a = data_->IndexOf(data_->IdOf(x), value);
    const std::vector<std::string>& names = data_->problem.variables[x.index()].value_names;
    return names.empty() ? std::to_string(value) : names[a];
  });
}

absl::StatusOr<FunctionInfo> Model::Function(int index) const {
  return Guard([&] {
    const std::optional<int> place = PlaceOf(*data_, index);
    if (!place) return FunctionInfo{.kind = "table"};
    const internal::Function& function = data_->problem.functions[*place];
    FunctionInfo info = {function.name, internal::KindOf(function)};
    const api::Statement* const statement = api::StatementAt(*data_, *place);
    if (statement != nullptr) info.kind = statement->is_required() ? "condition" : "expression";
    for (const internal::VarId x :
         statement == nullptr   ? function.scope
         : statement->node >= 0 ? api::VariablesUnder(*data_, *statement)
                                : api::VariablesOf(data_->statements.program, statement->root))
      info.scope.push_back(data_->VarAt(x));
    return info;
  });
}

absl::StatusOr<Evaluation> Model::Evaluate(std::span<const Value> assignment) const {
  return Guard([&] {
    const std::shared_ptr<const ModelData> data = data_;  // A custom function may change the model.
    const internal::Problem& problem = data->problem;
    const internal::Assignment indices = data->ToIndices(assignment);
    const std::vector<internal::Cost> costs = api::CostsOf(*data, indices);
    Evaluation evaluation = {.by_function =
                                 std::vector<Cost>(costs.size() + data->numbers.dropped)};
    // What a file stated as expressions is in no function.
    internal::Wide total = problem.expressions ? problem.expressions->CostOf(indices) : 0;
    bool is_forbidden = total >= problem.top;
    internal::Wide constant = problem.units.offset + (is_forbidden ? 0 : total);
    for (int f = 0; f < std::ssize(costs); ++f) {
      const internal::Function& function = problem.functions[f];
      const internal::Cost cost = costs[f];
      is_forbidden |= cost >= problem.top;
      evaluation.by_function[data->numbers.NumberAt(f)] =
          cost >= problem.top ? Cost::Forbidden()
                              : api::UserTerm(problem.units, cost + function.offset);
      total += cost;
      constant -= function.offset;
    }
    // Only a file's own limit forbids a total.
    is_forbidden |= problem.top < internal::kMaxCost && total >= problem.top;
    evaluation.total = is_forbidden ? Cost::Forbidden()
                                    : api::UserTerm(problem.units, total + problem.units.offset);
    evaluation.constant = api::UserTerm(problem.units, constant);
    return evaluation;
  });
}

}  // namespace trailbound
