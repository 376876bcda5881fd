// Maps the public rules over integers onto the model's forms. Throws on misuse (see errors.h).
#ifndef TRAILBOUND_API_FUNCTIONS_OVER_INTEGERS_H_
#define TRAILBOUND_API_FUNCTIONS_OVER_INTEGERS_H_

#include <optional>
#include <vector>

#include "api/model/model_data.h"
#include "model/builders.h"
#include "trailbound/rules.h"

namespace trailbound::api {

// Converts one rule, and gathers its scope on the way.
class RuleConverter {
 public:
  explicit RuleConverter(const ModelData& data) : data_(data) {}

  // `weight` is the rule's, in the problem's units.
  template <typename Rule>
  internal::Function Convert(const Rule& rule, internal::Cost weight) {
    weight_ = weight;
    when_ = rule.when;
    return Finish(Build(rule));
  }

 private:
  internal::build::Result Build(const Clause& rule);
  internal::build::Result Build(const Comparison& rule);
  internal::build::Result Build(const Element& rule);
  internal::build::Result Build(const Arithmetic& rule);
  internal::build::Result Build(const Circuit& rule);
  internal::build::Result Build(const NoOverlap& rule);
  internal::build::Result Build(const Capacity& rule);

  internal::Operand Place(const Operand& operand);
  std::vector<internal::Operand> Place(const std::vector<Operand>& operands);
  internal::Condition Place(const std::optional<Condition>& condition);
  std::vector<internal::TaskSet::Task> Place(const std::vector<Activity>& activities);
  // Completes `scope_`, so it comes after all else has been placed.
  internal::Enforcement Close();
  static internal::Function Finish(internal::build::Result built);

  const ModelData& data_;
  internal::Cost weight_ = 0;
  std::optional<Condition> when_;
  internal::build::Scope scope_;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_FUNCTIONS_OVER_INTEGERS_H_
