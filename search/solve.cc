#include "search/solve.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "base/disjoint_sets.h"
#include "lp/osac.h"
#include "model/evaluate.h"
#include "model/expressions/raise.h"
#include "search/branch_and_cut/lp_role.h"
#include "search/columns/branch_and_price.h"
#include "search/completion.h"
#include "search/learning/enumeration.h"
#include "search/learning/learning_role.h"
#include "search/learning/learning_search.h"
#include "search/local/first_solution.h"
#include "search/openings.h"
#include "search/portfolio.h"
#include "search/presolve/booleans.h"
#include "search/presolve/components.h"
#include "search/presolve/flattening.h"
#include "search/presolve/normalize.h"
#include "search/presolve/presolve.h"
#include "search/presolve/reformulation.h"
#include "search/presolve/rewriting.h"
#include "search/run/session.h"
#include "search/run/setup_work.h"
#include "search/run/sideline.h"
#include "search/stable_set/stable_set.h"
#include "search/tree/assemble.h"
#include "search/tree/searcher.h"
#include "search/tuning.h"

namespace trailbound::internal {
namespace {

bool IsWhole(const std::optional<Assignment>& start) {
  return start && std::ranges::count(*start, kNoValue) == 0;
}

// The caller's problem made normal, and the options in its terms.
struct Normal {
  Normal(const Context& outer, Options outer_options, std::optional<Cost> upper_bound = {})
      : problem(Normalize(outer.problem, outer.meter)),
        options(std::move(outer_options)),
        reformulation(outer, problem,
                      {.lift =
                           [n = outer.problem.num_variables()](const Assignment& all) {
                             return Assignment(all.begin(), all.begin() + n);
                           },
                       .project = [&stated = outer.problem](
                                      const Assignment& own) { return WithCopies(stated, own); },
                       .upper_bound = upper_bound}) {
    std::vector<VarId>& order = options.dac_order;
    while (!order.empty() && order.size() < problem.num_variables()) {
      order.push_back(static_cast<VarId>(order.size()));
    }
  }

  const Context& context() const { return reformulation.context(); }

  Problem problem;
  Options options;
  Reformulation reformulation;
};

// Runs `work` on the context, after OSAC if the options ask for it.
template <typename Work>
void AfterOsac(const Context& context, const Options& options, Work work) {
  if (!options.osac) return work(context);
  const std::optional<Rescaled> rescaled = OsacUnlessStopped(context.problem, context.meter);
  if (!rescaled) return;
  const Reformulation reformulation(context, rescaled->problem,
                                    {rescaled->scale, 0, std::identity(), std::identity()});
  work(reformulation.context());
}

// Moving costs about would hide a stable set problem's form.
bool StaysAsItIs(const Context& context, const Options& options) {
  return options.keeps_variables() || options.strategy == Strategy::kLearning ||
         (options.is_automatic() && IsDenseStableSet(context.problem));
}

// On a model of plain functions, presolve prunes the start: stored checkpoints rest on that.
void ReduceFlat(const Context& context, const Options& options, Escort& escort, bool is_flattened) {
  const int64_t work_before = context.meter.work();
  const EarlyOpening early = RunEarlyOpenings(context, options, escort);
  if (context.incumbent.closed() && context.incumbent.has_solution()) return;
  const Normal normal(context, options, early.upper_bound);
  const bool is_whole = IsWhole(options.start);
  if (context.meter.Stopped()) {
    if (is_whole) context.incumbent.Offer(*options.start);
    return;
  }
  if (is_whole) normal.context().incumbent.Offer(WithCopies(context.problem, *options.start));
  const SetupWork setup(normal.problem);
  const std::optional<Assignment> hint =
      early.hint ? early.hint
                 : RunOpenings({context, normal.context(), normal.options, setup, early.has_guess});
  if (context.incumbent.closed() && context.incumbent.has_solution()) return;
  AfterOsac(normal.context(), options, [&](const Context& scaled) {
    if (context.incumbent.closed()) return;
    scaled.incumbent.set_hint(hint);
    if (!setup.is_listable || setup.is_mostly_ranges || StaysAsItIs(scaled, options)) {
      return escort.Search(scaled, normal.options);
    }
    const bool ascend = options.strategy == Strategy::kAuto && !options.consistency.has_value();
    Presolve(
        scaled, ascend, [&](const Context& rest) { escort.Search(rest, normal.options); },
        /*spares_best=*/is_flattened);
  });
  // A proof that there is no solution may come before local search has had a turn.
  if (MaySearchLocally(options, context.meter) && context.incumbent.closed() &&
      !context.incumbent.has_solution() && !context.meter.Stopped()) {
    constexpr int64_t kTimesSetup = 30;
    constexpr int64_t kLeastWork = 2'000'000;
    SeekFirstSolution(context, normal.problem, hint,
                      kLeastWork + SaturatingMultiply(setup.local, kTimesSetup) +
                          (context.meter.work() - work_before) / 20);
  }
}

// An automaton costs a change of its row in a few steps, and gives the row's best tuple outright.
// On the graph, the same rules are hundreds of clauses. That is of little use if rules tie the rows
// together variable by variable, as a tournament's do.
bool IsMostlyLooseRows(const Problem& flat) {
  DisjointSets rows(flat.num_variables());
  std::vector<bool> is_in_row(flat.variables.size());
  for (const Function& function : flat.functions) {
    if (!std::holds_alternative<Automaton>(function.form)) continue;
    for (const VarId x : function.scope) is_in_row[x] = true, rows.Join(x, function.scope[0]);
  }
  const int64_t in_rows = std::ranges::count(is_in_row, true);
  const auto ties_rows = [&](const Function& function) {
    VarId row = -1;
    return std::ranges::any_of(function.scope, [&](VarId x) {
      if (is_in_row[x] && row < 0) row = rows.Find(x);
      return is_in_row[x] && rows.Find(x) != row;
    });
  };
  return 3 * in_rows > 2 * flat.num_variables() &&
         std::ranges::count_if(flat.functions, ties_rows) < in_rows;
}

// The methods on the graph go on beside the flattening, and beside all that follows it.
void ReduceStated(const Context& context, const Options& options, Escort& escort) {
  std::optional<Sideline> sideline;
  const auto flatten_and_reduce = [&](Incumbent& incumbent) {
    const Context exact = context.On(context.problem, incumbent, context.meter);
    if (context.problem.expressions == nullptr)
      return ReduceFlat(exact, options, escort, /*is_flattened=*/false);
    WithFlattened(exact, options, [&](const Context& flat, const Options& own) {
      if (sideline && IsMostlyLooseRows(flat.problem)) sideline->StandBack();
      ReduceFlat(flat, own, escort, /*is_flattened=*/true);
    });
  };
  const std::vector<MethodSpec> methods = StatedMethods(options, context.meter);
  const std::optional<Problem> raised =
      methods.empty() ? std::nullopt : expr::RaiseRules(context.problem);
  if (context.problem.expressions != nullptr && IsWhole(options.start))
    context.incumbent.Offer(*options.start);
  if (methods.empty() || (!raised && context.problem.expressions == nullptr))
    return flatten_and_reduce(context.incumbent);

  const Context stated = context.With(raised ? *raised : context.problem);
  stated.incumbent.set_hint(options.start);
  sideline.emplace(stated, methods);
  escort.Accompany(stated, methods, *sideline, [&](Incumbent& incumbent) {
    if (options.strategy != Strategy::kLocal && !context.meter.Poll())
      flatten_and_reduce(incumbent);
    if (context.meter.out_of_memory()) {
      context.meter.ResumeWithMemory();
      context.note("the exact methods do not fit in memory, and are left out");
    }
    if (options.strategy != Strategy::kLocal) sideline->NoteLostMethod();
    if (!context.incumbent.closed() && !context.meter.AskToStop()) sideline->Finish();
  });
}

class Alone final : public Escort {
 public:
  void Search(const Context& reduced, const Options& options) override {
    const MethodMaker make = [&](const Context& part) { return MakePortfolio(part, options); };
    MakeSearch(reduced, options, make)->Run(INT64_MAX);
  }
};

}  // namespace

void Reduce(const Context& context, const Options& given, Escort& escort) {
  Options options = given;
  if (options.start && !IsWhole(options.start) && !options.as_written()) {
    if (std::optional<Assignment> whole = CompleteStart(context, *options.start))
      options.start = std::move(whole);
  }
  const std::optional<Problem> choices = ChoicesAsExpressions(context, options);
  const Context stated = context.With(choices ? *choices : context.problem);
  if (stated.problem.expressions == nullptr) return ReduceStated(context, options, escort);
  WithRewritten(stated, options, [&](const Context& rewritten, const Options& own) {
    ReduceStated(rewritten, own, escort);
  });
}

std::unique_ptr<Method> MakeSearch(const Context& rest, const Options& options,
                                   const MethodMaker& make) {
  return StaysAsItIs(rest, options) ? make(rest) : SplitIntoComponents(rest, make);
}

Outcome Solve(const Problem& problem, const Options& options, const Observer& observer) {
  Session session(problem, options, observer);
  session.StopOnceProved();
  Alone alone;
  session.Run([&] { Reduce(session.context(), options, alone); });
  return session.outcome();
}

Outcome Enumerate(const Problem& problem, const Options& options, const Observer& observer) {
  const Observer ticks_only = {.on_tick = observer.on_tick, .on_note = observer.on_note};
  Session session(problem, options, ticks_only);
  bool whole = false;
  session.Run([&] {
    Normal normal(session.context(), options);
    if (session.context().meter.Stopped()) return;
    Incumbent& best = session.context().incumbent;
    const auto report = [&](const Assignment& all) {
      const Assignment solution(all.begin(), all.begin() + problem.num_variables());
      best.Offer(solution);
      Progress progress = session.progress();
      progress.cost = TotalCost(problem, solution);
      if (observer.on_solution) observer.on_solution(solution, progress);
    };
    if (SuitsIntervals(problem, options)) {
      whole = EnumerateByLearning(normal.problem, best.cost(), session.context().meter, report);
    } else {
      if (!options.as_written()) normal.options.strategy = Strategy::kPlainDom;
      Searcher searcher(normal.context(), MakePlan(normal.problem, normal.options), normal.options);
      best.RaiseBound(searcher.search().RootBound());
      whole = searcher.search().Enumerate(report);
    }
    if (whole) best.RaiseBound(kForbidden);
  });
  Outcome outcome = session.outcome();
  outcome.proved = whole;
  return outcome;
}

Outcome BoundRoot(const Problem& problem, const Options& options, const Observer& observer) {
  Session session(problem, options, observer);
  session.Run([&] {
    const Normal normal(session.context(), options);
    if (session.context().meter.Stopped()) return;
    AfterOsac(normal.context(), options, [&](const Context& context) {
      if (options.conjoin == Conjoin::kBlocks && !HasWideDomains(context.problem) &&
          BoundByBlocks(context))
        return;
      if (SuitsIntervals(context.problem, options)) {
        context.incumbent.RaiseBound(
            BoundByPropagation(context.problem, context.incumbent.cost(), context.meter));
        if (HasWideDomains(context.problem) || context.incumbent.closed()) return;
      }
      Plan plan = MakePlan(context.problem, normal.options);
      if (ChooseLpRole(context.problem, options) >= LpRole::kEqual) plan.lp = LpMode::kDual;
      Searcher searcher(context, plan, normal.options);
      context.incumbent.RaiseBound(searcher.search().RootBound());
    });
  });
  return session.outcome();
}

}  // namespace trailbound::internal
