#include "search/presolve/rewriting.h"

#include <algorithm>
#include <optional>

#include "absl/strings/str_cat.h"
#include "model/rewrite/rewrite.h"
#include "search/presolve/reformulation.h"
#include "search/presolve/tuning.h"
#include "search/run/account.h"

namespace trailbound::internal {
namespace {

struct RewritingStopped {};

std::optional<rewrite::Rewritten> RewriteUnlessStopped(const Context& context) {
  const Account account(context, "rewriting");
  try {
    return rewrite::Rewrite(context.problem, [&](int64_t work) {
      context.meter.Charge(work);
      if (context.meter.Stopped()) throw RewritingStopped();
    });
  } catch (const RewritingStopped&) {
    return std::nullopt;
  }
}

}  // namespace

void WithRewritten(const Context& context, const Options& options,
                   const std::function<void(const Context&, const Options&)>& search) {
  if (options.keeps_variables() || !Param<"presolve.rewriting">(context.meter)) {
    return search(context, options);
  }
  if (options.start && std::ranges::count(*options.start, kNoValue) == 0)
    context.incumbent.Offer(*options.start);
  const std::optional<rewrite::Rewritten> rewritten = RewriteUnlessStopped(context);
  if (!rewritten) return search(context, options);

  for (const auto& [rule, what, count] : rewritten->findings)
    context.note(absl::StrCat("rewriting (", rule, "): ", count, " ", what));
  context.note(absl::StrCat("rewriting leaves ", rewritten->problem.num_variables(), " of ",
                            context.problem.num_variables(), " variables"));
  const rewrite::VariableMap& variables = rewritten->variables;
  const Reformulation reformulation(
      context, rewritten->problem,
      {.shift = rewritten->shift,
       .lift = [&](const Assignment& own) { return variables.Lift(own); },
       .project = [&](const Assignment& stated) { return variables.Project(stated); }});
  // The stated objective's bounds may say more than those of what replaced its variables.
  const Context& inner = reformulation.context();
  inner.incumbent.Refresh();

  Options own = options;
  if (own.start) own.start = variables.Project(*own.start);
  search(inner, own);
}

}  // namespace trailbound::internal
