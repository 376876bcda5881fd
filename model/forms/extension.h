// A function given as a table.
#ifndef TRAILBOUND_MODEL_FORMS_EXTENSION_H_
#define TRAILBOUND_MODEL_FORMS_EXTENSION_H_

#include <memory>

#include "model/forms/form.h"
#include "model/table.h"

namespace trailbound::internal {

struct Extension {
  std::shared_ptr<const Table> table;

  static constexpr const char* kKind = "table";
  Cost Evaluate(const Arguments& arguments) const;
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const;
  void Scale(const Scaler& scale);
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_EXTENSION_H_
