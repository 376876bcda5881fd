// The predicates that only our own writer uses, for what FlatZinc has no word for.
#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "formats/flatzinc/predicates/predicates.h"
#include "formats/readers.h"
#include "formats/text/error.h"

namespace trailbound::internal::flatzinc {
namespace {

// The arguments are those of trailbound_cumulative_opt, and the result.
Node OverloadOfTasks(const Call& call) {
  const auto at = [&](int array, size_t i) { return call.target->NodeOf(call.Array(array)[i]); };
  std::vector<expr::Activity> tasks(call.Length({0, 1, 2, 3}));
  for (size_t i = 0; i < tasks.size(); ++i) tasks[i] = {at(1, i), at(2, i), at(3, i), at(0, i)};
  return call.graph().Overload(tasks, call.Operand(4));
}

// The text of a .wcsp over the variables, by the indices of their values. Its cost makes the
// objective worse. The third argument is the constant of the objective that counts as its own.
void PostNetwork(const Call& call) {
  std::string text;
  for (const Datum piece : call.Array(1)) text += call.document.strings[piece.number];
  Scanner in(OpenMemory(text));
  Problem network = ReadWcsp(in);
  in.ExpectEnd("the network");
  const build::Scope scope = call.ScopeOf(call.Operands(0));
  if (!std::ranges::equal(scope.sizes, network.variables, {}, {}, &Variable::size)) {
    throw FormatError("the network's domains are not those of its variables");
  }
  if (!network.functions.empty()) network.functions[0].offset += call.Number(2);
  for (Function& function : network.functions) {
    function.name = call.statement.name;
    for (VarId& x : function.scope) x = scope.variables[x];
    // What reaches the network's own top is forbidden here too.
    std::visit([&](auto& form) { form.Scale({.top = network.top}); }, function.form);
    call.target->builder.Add(std::move(function));
  }
  call.target->builder.problem().units.offset += network.units.offset;
}

constexpr auto kStored = std::to_array<Predicate>({
    {.name = "trailbound_overload",
     .signature = "BVVVvr",
     .node = OverloadOfTasks,
     .is_total = false},
    {.name = "trailbound_network", .signature = "VTn", .post = PostNetwork, .is_total = false},
});

}  // namespace

std::span<const Predicate> StoredPredicates() { return kStored; }

}  // namespace trailbound::internal::flatzinc
