// What the forms over integers are written with. Each states a rule, which holds or does not.
//
// Such a form has Violation(arguments), which is 0 where its rule holds and grows with the distance
// from that. Its Enforcement says what breaking the rule costs, once, and when. It reads numbers
// and lists no values, so its variables may be intervals of any width. ForEachOperand(visit) is
// all that build::Rule needs to make a function of it.
#ifndef TRAILBOUND_MODEL_FORMS_RULE_H_
#define TRAILBOUND_MODEL_FORMS_RULE_H_

#include <cstdint>

#include "model/cost.h"
#include "model/forms/form.h"
#include "model/limits.h"

namespace trailbound::internal {

// The number at a position plus an offset, or the offset alone.
struct Operand {
  static constexpr int kNone = -1;

  int position = kNone;
  int64_t offset = 0;

  static constexpr Operand Constant(int64_t number) { return {kNone, number}; }
  bool is_constant() const { return position == kNone; }
  int64_t In(const Arguments& arguments) const {
    return is_constant() ? offset : offset + arguments.NumberAt(position);
  }
  void Validate(FormChecker& check) const;
};

// Compares an operand with a number. The default always holds.
struct Condition {
  enum class Relation { kEqual, kNotEqual, kAtLeast, kAtMost };

  Operand operand;
  Relation relation = Relation::kEqual;
  int64_t number = 0;

  bool HoldsOf(int64_t value) const;
  bool AlwaysHolds() const { return operand.is_constant() && HoldsOf(operand.offset); }
  bool In(const Arguments& arguments) const { return HoldsOf(operand.In(arguments)); }
  void Validate(FormChecker& check) const;
};

struct Enforcement {
  Cost weight = kForbidden;
  Condition when;

  bool IsAlwaysHard(Cost top) const { return weight >= top && when.AlwaysHolds(); }
  template <typename Kind>
  Cost Evaluate(const Kind& form, const Arguments& arguments) const {
    return when.In(arguments) && form.Violation(arguments) > 0 ? weight : 0;
  }
  // These two cover the positions' numbers as well.
  bool Validate(FormChecker& check) const;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_RULE_H_
