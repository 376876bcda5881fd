// What a public Model holds: the problem, and the way between its indices and the user's values.
// The functions here throw on misuse (see errors.h).
#ifndef TRAILBOUND_API_MODEL_DATA_H_
#define TRAILBOUND_API_MODEL_DATA_H_

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/problem.h"
#include "trailbound/model.h"

namespace trailbound::api {

// The values of a variable that are not simply 0, 1, 2...
struct ValueList {
  std::vector<Value> values;
  std::vector<internal::ValueIndex> ascending;  // The indices, by value.
};

struct ModelData {
  internal::Problem problem;
  std::vector<ValueList> lists;  // Empty, or missing from the end, where values are indices.
  std::map<std::string, internal::VarId, std::less<>> by_name;
  bool as_read = false;  // No function was added since a reader chose `top`.

  // Null where values are indices.
  const ValueList* ListOf(internal::VarId x) const {
    return x < lists.size() && !lists[x].values.empty() ? &lists[x] : nullptr;
  }
  Value ValueAt(internal::VarId x, internal::ValueIndex a) const {
    const ValueList* list = ListOf(x);
    return list == nullptr ? a : list->values[a];
  }
  std::optional<internal::ValueIndex> Find(internal::VarId x, Value value) const;

  internal::VarId IdOf(Var x) const;
  internal::ValueIndex IndexOf(internal::VarId x, Value value) const;
  std::vector<Value> ValuesOf(internal::VarId x) const;
  internal::Assignment ToIndices(std::span<const Value> assignment) const;
  std::vector<Value> ToValues(internal::Tuple assignment) const;

  // The variable, for a message.
  std::string Describe(internal::VarId x) const;
};

// The library's way into a Model.
struct Access {
  // While the pointer is held, changing the model leaves this data alone.
  static std::shared_ptr<const ModelData> Share(const Model& model) { return model.data_; }
  static Model Wrap(internal::Problem problem, std::vector<ValueList> lists = {});
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_MODEL_DATA_H_
