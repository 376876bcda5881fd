// Makes the functions that compare or count values go by name.
//
// A named value has a number, its place in its variable, and a stand-in, which is Named(its name).
// Where a scope's variables give each name the same number, the function is built on the numbers,
// exactly as if there were no names. Otherwise the stand-ins replace them in the builder's scope.
#ifndef TRAILBOUND_API_MODEL_NAMES_H_
#define TRAILBOUND_API_MODEL_NAMES_H_

#include <map>
#include <string>
#include <vector>

#include "api/model/model_data.h"
#include "model/builders.h"

namespace trailbound::api {

// Whether the value lies in the range that Named() returns.
bool IsStandIn(Value value);

// The names in one function's scope. Its methods throw on misuse (see errors.h).
class ScopeNames {
 public:
  // All three must outlive this.
  ScopeNames(const ModelData& data, internal::build::Scope& scope,
             std::vector<std::string>& warnings);

  // Prepares the scope for a function that compares its variables' values with each other.
  void Compare();

  // Checks the values that a function's parameters mention.
  void Check(const std::vector<Value>& mentioned);
  // Also prepares the scope for them. The builder is then given Spell(value) for each.
  void Match(const std::vector<Value>& mentioned);
  Value Spell(Value value) const;

 private:
  // Gives each named value its stand-in, if `chosen(stand-in, number)`.
  template <typename Chosen>
  void UseStandIns(Chosen chosen);

  const ModelData& data_;
  internal::build::Scope& scope_;
  std::vector<std::string>& warnings_;
  std::map<Value, Value> numbers_;  // By stand-in: the first that the scope gives it.
  std::vector<Value> stand_ins_;    // By number; 0 where the variables disagree.
  bool agree_ = true;               // Names and numbers are one to one.
  bool has_unnamed_ = false;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_MODEL_NAMES_H_
