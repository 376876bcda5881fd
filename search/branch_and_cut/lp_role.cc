#include "search/branch_and_cut/lp_role.h"

#include <algorithm>
#include <variant>

#include "lp/linearize.h"
#include "model/ceiling.h"
#include "model/evaluate.h"
#include "search/branch_and_cut/tuning.h"

namespace trailbound::internal {
namespace {

// The terms of the network's LP, by the kind of function.
struct TermCensus {
  explicit TermCensus(const Problem& problem) {
    for (const Function& function : problem.functions) Add(problem, function);
  }

  void Add(const Problem& problem, const Function& function) {
    int64_t values = 0;
    for (const VarId x : function.scope) values += problem.variables[x].size;
    const int64_t terms = EstimateTerms(problem, function);
    if (terms > kMaxFunctionTerms) return;
    all += function.arity() == 1 ? values : terms;
    if (function.arity() < 2) return;
    const bool is_linear =
        std::holds_alternative<LinearRows>(function.form) ||
        (std::holds_alternative<Linear>(function.form) && ExpandedSize(function) < kForbidden);
    if (function.table() != nullptr || function.arity() == 2) {
      tables += terms > 2 * values ? terms : 0;
      // Longer clauses make weak rows.
      const bool is_pair = function.arity() == 2 || values > 2 * function.arity();
      // A sample tells as much as all, for a fraction of the time.
      if (++num_tables > kSampled && num_tables % kSampled != 0) return;
      (is_pair && HasCompactForm(problem, function) ? compact : other_tables) +=
          num_tables > kSampled ? kSampled : 1;
    } else if (MaxAllowedCost(problem, function) > 0) {
      soft += terms;
    } else {
      (is_linear ? hard_rows : hard) += terms;
    }
  }

  static constexpr int kSampled = 31;
  int64_t all = 0;
  int64_t soft = 0;
  int64_t hard_rows = 0;
  int64_t hard = 0;
  int64_t tables = 0;
  int64_t num_tables = 0;  // This and the next two count functions.
  int64_t compact = 0;
  int64_t other_tables = 0;
};

// The LP wins by orders of magnitude where soft globals overlap, on 0-1 programs, and where cliques
// or cycles tighten it. Local consistency gets most of its bound on full tables for a hundredth of
// the work, and prunes other hard constraints as well as it does.
LpRole RoleByStructure(const Problem& problem, const Parameters& parameters) {
  const TermCensus terms(problem);
  const bool can_race = terms.all <= Param<"lp.max_racing_terms">(parameters);
  if (terms.soft + terms.hard + terms.hard_rows == 0) {
    return can_race && terms.compact > 4 * terms.other_tables ? LpRole::kEqual : LpRole::kTrailing;
  }
  if (terms.soft + terms.hard_rows >= terms.hard + terms.tables &&
      terms.all <= Param<"lp.max_leading_terms">(parameters)) {
    return terms.hard_rows > 4 * terms.soft + terms.hard ? LpRole::kDominant : LpRole::kLeading;
  }
  return can_race ? LpRole::kEqual : LpRole::kTrailing;
}

}  // namespace

LpRole ChooseLpRole(const Problem& problem, const Options& options) {
  const bool is_partial = options.conjoin == Conjoin::kNone || options.conjoin == Conjoin::kGlobals;
  if (options.as_written() || options.consistency.has_value() || is_partial) return LpRole::kNone;
  if (options.lp == LpMode::kDual) return LpRole::kAlone;
  if (options.lp != LpMode::kAuto) return LpRole::kNone;
  return options.conjoin == Conjoin::kAll ? LpRole::kAlone
                                          : RoleByStructure(problem, options.parameters);
}

int64_t TrailingLpDelay(const Problem& problem) {
  constexpr Wide kWorkPerTableTerm = 20'000;
  constexpr Wide kWorkPerTerm = 500;
  const TermCensus terms(problem);
  const Wide for_tables = terms.tables * std::min<Wide>(terms.tables / 4, kWorkPerTableTerm);
  return std::max<int64_t>(100'000'000, Saturate(for_tables + kWorkPerTerm * terms.all));
}

}  // namespace trailbound::internal
