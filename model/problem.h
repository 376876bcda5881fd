// A weighted constraint network as plain data. Solving never changes it.
//
// Costs here are non-negative and minimised; Units maps them back to what the user wrote.
#ifndef TRAILBOUND_MODEL_PROBLEM_H_
#define TRAILBOUND_MODEL_PROBLEM_H_

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include "model/cost.h"
#include "model/forms.h"

namespace trailbound::internal {

namespace expr {
struct Expressions;
}  // namespace expr

struct Variable {
  ValueIndex size = 0;
  std::string name;                      // May be empty.
  std::vector<std::string> value_names;  // Empty, or one per value.
};

struct Function {
  // A variable may occur more than once. Only a table may have an empty scope: it is a constant.
  std::vector<VarId> scope;
  Form form;
  std::string name;  // May be empty.
  // [position][value], small and non-negative. When empty, a value's symbol is its index.
  std::vector<std::vector<Symbol>> symbols;
  // The part of Units::offset that came from making this function's costs non-negative.
  Wide offset = 0;
  // [position], for the forms that do arithmetic.
  std::vector<Numbering> numbers;

  int arity() const { return static_cast<int>(scope.size()); }
  Symbol SymbolAt(int position, ValueIndex a) const {
    return symbols.empty() ? static_cast<Symbol>(a) : symbols[position][a];
  }
  // Null unless the form is an Extension.
  const Table* table() const {
    const auto* extension = std::get_if<Extension>(&form);
    return extension == nullptr ? nullptr : extension->table.get();
  }
};

// The user's cost is (cost + offset) / 10^decimals, negated when maximising.
struct Units {
  Wide offset = 0;
  int decimals = 0;
  bool maximize = false;
};

struct Problem {
  std::string name;
  std::vector<Variable> variables;
  std::vector<Function> functions;
  Cost top = kMaxCost;  // A total of `top` or more is forbidden.
  Units units;
  // Null if the problem is flat: all of it is in the functions. Otherwise both count.
  std::shared_ptr<const expr::Expressions> expressions;

  int num_variables() const { return static_cast<int>(variables.size()); }
  // No table can be on a domain beyond an int, so those saturate.
  std::vector<int> SizesOf(const std::vector<VarId>& scope) const {
    std::vector<int> sizes;
    sizes.reserve(scope.size());
    for (const VarId x : scope) {
      sizes.push_back(static_cast<int>(std::min<ValueIndex>(variables[x].size, INT32_MAX)));
    }
    return sizes;
  }
};

inline Function TableFunction(std::vector<VarId> scope, std::shared_ptr<const Table> table) {
  return {.scope = std::move(scope), .form = Extension{std::move(table)}};
}

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_PROBLEM_H_
