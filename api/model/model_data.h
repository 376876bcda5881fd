// What a public Model holds: the problem, and the way between its indices and the user's values.
// The functions here throw on misuse (see errors.h).
#ifndef TRAILBOUND_API_MODEL_MODEL_DATA_H_
#define TRAILBOUND_API_MODEL_MODEL_DATA_H_

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "api/expressions/draft.h"
#include "api/expressions/program.h"
#include "api/model/origin.h"
#include "api/model/removal.h"
#include "formats/integer_problem.h"
#include "model/limits.h"
#include "model/problem.h"
#include "trailbound/model.h"

namespace trailbound::api {

// Distinct values, and the way back to their indices.
struct ValueList {
  static ValueList Of(std::vector<Value> values);
  std::optional<internal::ValueIndex> Find(Value value) const;

  std::vector<Value> values;                    // Empty if they are consecutive.
  std::vector<internal::ValueIndex> ascending;  // The indices, by value.
  Value first = 0;                              // The first of consecutive values.
};

struct Lowered;

struct ModelData {
  internal::Problem problem;
  std::vector<ValueList> lists;   // May be missing from the end, where values are indices.
  std::vector<uint64_t> origins;  // One for each variable: see origin.h.
  bool as_read = false;           // No function was added since a reader chose `top`.
  bool round = false;
  Cost rounding_error;
  std::vector<std::string> warnings;
  // If it was read from such a file.
  std::shared_ptr<const internal::flatzinc::Interface> flatzinc;
  internal::Caveats caveats;
  Statements statements;
  Remembered remembered;
  // Null but in a lowered model: see expressions/lowered.h.
  std::shared_ptr<const Lowered> lowered;
  FunctionNumbers numbers;

  uint64_t stamp = Origin::NewStamp(this);  // For the variables to come.
  // Index() derives the rest from the problem's variables.
  int64_t num_values = 0;  // In lists.
  std::map<std::string, internal::VarId, std::less<>> by_name;
  std::vector<std::shared_ptr<const ValueList>> stand_ins;  // Like `lists`. See names.h.
  std::unordered_map<Value, std::string> value_names;       // By stand-in.

  // Call it on each variable, in order.
  void Index(internal::VarId x);

  // The stand-ins of the variable's values; null where they have no names.
  const ValueList* NamesOf(internal::VarId x) const {
    return x < stand_ins.size() ? stand_ins[x].get() : nullptr;
  }
  // Null where values are consecutive.
  const ValueList* ListOf(internal::VarId x) const {
    return x < lists.size() && !lists[x].values.empty() ? &lists[x] : nullptr;
  }
  Value ValueAt(internal::VarId x, internal::ValueIndex a) const {
    const ValueList* list = ListOf(x);
    return list != nullptr ? list->values[a] : a + (x < lists.size() ? lists[x].first : 0);
  }
  bool IsWide(internal::VarId x) const {
    return problem.variables[x].size > internal::kMaxDomainSize;
  }
  Interval BoundsOf(internal::VarId x) const;
  internal::Numbering NumberingOf(internal::VarId x) const;
  // Here and below, a value may be given by its stand-in.
  std::optional<internal::ValueIndex> Find(internal::VarId x, Value value) const;

  // The user's variables: all but a lowered model's helpers.
  int num_own() const { return static_cast<int>(origins.size()); }
  // Their values, followed by those that they give the helpers.
  internal::Assignment WithHelpers(internal::Assignment own) const;
  Var VarAt(internal::VarId x) const { return Origin::Tagged(x, origins[x]); }
  internal::VarId IdOf(Var x) const;
  internal::ValueIndex IndexOf(internal::VarId x, Value value) const;
  // Refuses a wide variable, as do the next two.
  void CheckListable(internal::VarId x) const;
  std::vector<Value> ValuesOf(internal::VarId x) const;
  std::vector<std::vector<Value>> ValuesOfEach(const std::vector<internal::VarId>& scope) const;
  internal::Assignment ToIndices(std::span<const Value> assignment) const;
  std::vector<Value> ToValues(internal::Tuple assignment) const;

  // For messages.
  std::string Describe(internal::VarId x) const;
  std::string DescribeValue(Value value) const;
};

// The library's way into a Model.
struct Access {
  // While the pointer is held, changing the model leaves this data alone.
  static std::shared_ptr<const ModelData> Share(const Model& model) { return model.data_; }
  // A model that shares the data.
  static Model Hold(std::shared_ptr<const ModelData> data);
  // The data, copied first if it is shared.
  static ModelData& Edit(Model& model);
  // The model that a reader made.
  static Model Wrap(internal::IntegerProblem read);
  // A model of `data`, which is not yet indexed.
  static Model Adopt(ModelData data);
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_MODEL_MODEL_DATA_H_
