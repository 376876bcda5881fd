#include "formats/cpsat/translate.h"

#include <algorithm>

#include "absl/strings/str_cat.h"
#include "base/refusal.h"
#include "formats/cpsat/constraints.h"

namespace trailbound::internal::cpsat {
namespace {

// The fields of CpModelProto, and of ConstraintProto.
enum ModelField { kStated = 2, kConstraints = 3, kObjective = 4, kHint = 6, kRealObjective = 9 };
enum ConstraintField { kName = 1, kEnforcement = 2, kInterval = 19, kRoutes = 23 };

struct ConstraintKind {
  int field;
  void (*add)(Builder&, const Message&);
};
constexpr ConstraintKind kConstraintKinds[] = {
    {3, AddBoolOr},       {4, AddBoolAnd},    {5, AddBoolXor},      {7, AddQuotient},
    {8, AddRemainder},    {11, AddProduct},   {12, AddLinear},      {13, AddAllDifferent},
    {14, AddElement},     {15, AddCircuit},   {16, AddTable},       {17, AddAutomaton},
    {18, AddInverse},     {20, AddNoOverlap}, {21, AddNoOverlap2d}, {22, AddCumulative},
    {kRoutes, AddRoutes}, {24, AddReservoir}, {26, AddAtMostOne},   {27, AddMaximum},
    {29, AddExactlyOne}};

// Runs `work`, and says where if it is refused.
template <typename Work>
void At(Builder& builder, const char* what, size_t index, Work work) {
  try {
    work();
    builder.Check();
  } catch (const Refusal& refusal) {
    RefuseModel(absl::StrCat(what, " ", index, ": ", refusal.status.message()));
  }
}

void AddConstraint(Builder& builder, const Message& constraint, int64_t index) {
  builder.Enforce(constraint.AllIntegers(kEnforcement));
  for (const Message::Field& field : constraint.fields()) {
    if (field.number == kName || field.number == kEnforcement) continue;
    if (field.number == kInterval) {
      builder.intervals()[index] = AddInterval(builder, Message(field.bytes));
      continue;
    }
    const auto* kind = std::ranges::find(kConstraintKinds, field.number, &ConstraintKind::field);
    if (kind == std::end(kConstraintKinds))
      RefuseModel(absl::StrCat("its kind, number ", field.number, ", is unknown"));
    kind->add(builder, Message(field.bytes));
  }
}

// Intervals come first, since others refer to them, and routes last.
void AddConstraints(Builder& builder, const Message& model) {
  enum Turn { kFirst, kUsual, kLast };
  const std::vector<std::string_view> constraints = model.AllBytes(kConstraints);
  std::vector<Turn> turns(constraints.size(), kFirst);
  for (const Turn turn : {kFirst, kUsual, kLast}) {
    for (size_t c = 0; c < constraints.size(); ++c) {
      if (turns[c] != turn) continue;
      At(builder, "constraint", c, [&] {
        const Message constraint(constraints[c]);
        turns[c] = constraint.Has(kInterval) ? kFirst : constraint.Has(kRoutes) ? kLast : kUsual;
        if (turns[c] == turn) AddConstraint(builder, constraint, static_cast<int64_t>(c));
      });
    }
  }
  builder.Enforce({});
}

std::vector<std::pair<VarId, int64_t>> HintsOf(const Builder& builder, const Message& hint) {
  enum Field { kHinted = 1, kValues = 2 };
  const Integers variables = hint.AllIntegers(kHinted);
  const Integers values = hint.AllIntegers(kValues);
  std::vector<std::pair<VarId, int64_t>> hints;
  for (size_t i = 0; i < std::min(variables.size(), values.size()); ++i) {
    if (builder.HasValue(variables[i], values[i])) hints.emplace_back(variables[i], values[i]);
  }
  return hints;
}

}  // namespace

absl::StatusOr<Translation> Translate(std::string_view bytes, bool one_to_one) {
  constexpr int kDomain = 2;
  try {
    const Message model(bytes);
    Builder builder(one_to_one);
    for (size_t x = 0; const std::string_view variable : model.AllBytes(kStated)) {
      At(builder, "variable", x++,
         [&] { builder.AddStatedVariable(SetOfEnds(Message(variable).AllIntegers(kDomain))); });
    }
    AddConstraints(builder, model);
    const ObjectiveScale objective = model.Has(kRealObjective)
                                         ? AddRealObjective(builder, model.Child(kRealObjective))
                                         : AddIntegerObjective(builder, model.Child(kObjective));
    builder.Check();
    std::vector<std::pair<VarId, int64_t>> hints = HintsOf(builder, model.Child(kHint));
    Translation translation = builder.Finish();
    translation.objective = objective;
    translation.hints = std::move(hints);
    return translation;
  } catch (const Refusal& refusal) {
    return refusal.status;
  }
}

}  // namespace trailbound::internal::cpsat
