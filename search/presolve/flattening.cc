#include "search/presolve/flattening.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "base/refusal.h"
#include "model/expressions/flatten.h"
#include "search/presolve/reformulation.h"
#include "search/run/account.h"

namespace trailbound::internal {
namespace {

std::optional<expr::Flattened> FlattenUnlessStopped(const Context& context) {
  const Account account(context, "flattening");
  absl::StatusOr<expr::Flattened> flat = expr::Flatten(context.problem, context.meter);
  if (absl::IsCancelled(flat.status())) return std::nullopt;
  if (!flat.ok()) throw Refusal{flat.status()};
  return *std::move(flat);
}

}  // namespace

void WithFlattened(const Context& context, const Options& options,
                   const std::function<void(const Context&, const Options&)>& search) {
  const std::optional<expr::Flattened> flat = FlattenUnlessStopped(context);
  if (!flat) return;
  const int num_flat = flat->problem.num_variables();
  context.note("flattening gives " + std::to_string(num_flat) + " variables and " +
               std::to_string(flat->problem.functions.size()) + " functions");
  const auto complete = [&](Assignment own) {
    flat->definitions.Complete(own);
    return own;
  };
  const auto own_part = [n = context.problem.num_variables()](const Assignment& all) {
    return Assignment(all.begin(), all.begin() + n);
  };
  const Reformulation reformulation(context, flat->problem,
                                    {.shift = flat->shift, .lift = own_part, .project = complete});

  Options own = options;
  if (own.start && std::ranges::count(*own.start, kNoValue) == 0) own.start = complete(*own.start);
  if (own.start) own.start->resize(num_flat, kNoValue);
  while (!own.dac_order.empty() && std::ssize(own.dac_order) < num_flat) {
    own.dac_order.push_back(static_cast<VarId>(own.dac_order.size()));
  }
  search(reformulation.context(), own);
}

}  // namespace trailbound::internal
