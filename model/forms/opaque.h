// A function known only by its code.
#ifndef TRAILBOUND_MODEL_FORMS_OPAQUE_H_
#define TRAILBOUND_MODEL_FORMS_OPAQUE_H_

#include <memory>
#include <span>
#include <vector>

#include "model/forms/form.h"

namespace trailbound::internal {

// It must be safe to call from several threads.
class Oracle {
 public:
  struct Choice {
    ValueIndex value = 0;
    Cost price = 0;  // Of either sign.
  };
  // Above every sum of prices.
  static constexpr Wide kNoTuple = Wide{1} << 100;

  virtual ~Oracle() = default;
  // In [0, kForbidden].
  virtual Cost Evaluate(Tuple tuple) const = 0;
  // At least every cost below kForbidden that Evaluate() returns.
  virtual Cost MaxAllowedCost() const { return kForbidden; }

  // Optional: a lower bound on a tuple's cost plus its prices, over the choices of each position.
  // It may be kNoTuple when all of them are forbidden.
  virtual bool has_minimum() const { return false; }
  virtual Wide Minimum(std::span<const std::vector<Choice>>) const { return -kNoTuple; }
};

struct Opaque {
  std::shared_ptr<const Oracle> oracle;

  static constexpr const char* kKind = "custom";
  Cost Evaluate(const Arguments& arguments) const;
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const;
  void Scale(const Scaler& scale);
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_OPAQUE_H_
