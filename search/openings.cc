#include "search/openings.h"

#include <algorithm>
#include <functional>
#include <utility>

#include "search/learning/learning_role.h"
#include "search/learning/learning_search.h"
#include "search/local/first_solution.h"
#include "search/presolve/normalize.h"
#include "search/run/account.h"
#include "search/run/offer.h"
#include "search/stable_set/stable_set.h"
#include "search/tuning.h"

namespace trailbound::internal {
namespace {

using Hint = std::optional<Assignment>;

// An opening that fits the problem.
struct Turn {
  const char* name;
  const char* why;
  std::function<Hint()> take;
};

std::optional<Turn> ImproveGuess(const Opening& opening) {
  if (!opening.has_guess) return std::nullopt;
  return Turn{"local", "before presolve, it improves on a guess", [&] {
                return SeekFirstSolution(opening.flat, opening.normal.problem, std::nullopt,
                                         4 * opening.setup.local, /*goes_on=*/true);
              }};
}

// Many problems of clauses, and small ones of arithmetic, are solved in less time than presolve
// would take.
Hint Learn(const Context& flat, const Options& options, Escort& escort) {
  constexpr int64_t kLeastWork = 500'000'000;
  constexpr int64_t kCoreLead = 150'000'000;  // Cores alone prove most easy MaxSAT soonest.
  constexpr int64_t kSmallSetup = 1'000'000;
  constexpr int64_t kTimesSetup = 10;
  if (!options.is_automatic() || options.start || !Param<"method.learning">(flat.meter))
    return std::nullopt;
  const LearningRole role(flat.problem);
  const bool is_clausal = role.kind == LearningRole::kClausal;
  const bool is_small = role.kind == LearningRole::kLeading && role.setup_work < kSmallSetup;
  if (!(is_clausal || is_small || role.asks_satisfiability) || IsDenseStableSet(flat.problem))
    return std::nullopt;
  NoteChoice(flat, "learning", {.fits = true, .why = "it may end before presolve would"});
  const Account account(flat, "learning");
  const Cost ceiling = is_clausal || is_small ? kForbidden : 1;
  escort.Open(
      flat, MakeLearningSearch(flat, ceiling, is_clausal ? kCoreLead : 0),
      (is_small ? kSmallSetup : kLeastWork) + SaturatingMultiply(role.setup_work, kTimesSetup));
  if (!flat.incumbent.has_solution()) return std::nullopt;
  return WithCopies(flat.problem, *flat.incumbent.solution());
}

std::optional<Turn> RepairStart(const Opening& opening) {
  constexpr int64_t kRepairWork = 200'000'000;
  constexpr int64_t kTimesSetup = 1000;
  if (!opening.options.start || opening.options.as_written() ||
      opening.normal.incumbent.has_solution())
    return std::nullopt;
  const int64_t work = std::min(kRepairWork, SaturatingMultiply(opening.setup.local, kTimesSetup)) +
                       opening.setup.exact;
  return Turn{"local", "before presolve, it repairs the start", [&, work] {
                return SeekFirstSolution(opening.flat, opening.normal.problem,
                                         WithCopies(opening.flat.problem, *opening.options.start),
                                         work);
              }};
}

std::optional<Turn> SeekFirst(const Opening& opening) {
  constexpr int64_t kLongest = 2'000'000'000;
  const Problem& normal = opening.normal.problem;
  const SetupWork& setup = opening.setup;
  const Meter& meter = opening.flat.meter;
  if (!MaySearchLocally(opening.options, meter) || opening.options.start || opening.has_guess ||
      opening.normal.incumbent.has_solution())
    return std::nullopt;
  if (meter.side_work() > 0) return std::nullopt;  // A sideline is seeking one.
  // On tables alone, dual ascent soon gives a solution too.
  const bool has_globals = std::ranges::count(normal.functions, nullptr, &Function::table) > 0;
  const int64_t least_setup = (has_globals ? 1 : 5) * Param<"schedule.large_setup">(meter);
  if (setup.exact < least_setup || setup.exact <= 3 * setup.local) return std::nullopt;
  // Clause learning lists no values, so it may be ready at once however wide the domains are.
  const LearningRole role(normal);
  const int64_t wait = role.kind == LearningRole::kLeading
                           ? std::min(setup.exact, SaturatingMultiply(role.setup_work, 20))
                           : setup.exact;
  if (wait < least_setup) return std::nullopt;
  const int64_t work = std::min(wait, kLongest);
  return Turn{"local", "the exact methods would be long about a first solution", [&opening, work] {
                return SeekFirstSolution(opening.flat, opening.normal.problem, std::nullopt, work);
              }};
}

// With so many functions even normalising is long, and where all are soft any assignment is a
// solution. Returns whether it has tried one, and it was.
bool Guess(const Context& flat, const Options& options) {
  constexpr int64_t kManyFunctions = 200'000;
  constexpr int64_t kWorkPerFunction = 100;
  const Problem& problem = flat.problem;
  if (std::ssize(problem.functions) < kManyFunctions || !MaySearchLocally(options, flat.meter) ||
      std::ranges::count(problem.variables, 0, &Variable::size) > 0) {
    return false;
  }
  flat.meter.Charge(kWorkPerFunction * std::ssize(problem.functions));
  return flat.incumbent.Offer(Assignment(problem.variables.size()));
}

}  // namespace

bool MaySearchLocally(const Options& options, const Meter& meter) {
  return options.searches_locally() && Param<"method.local">(meter);
}

EarlyOpening RunEarlyOpenings(const Context& flat, const Options& options, Escort& escort) {
  EarlyOpening found = {.has_guess = Guess(flat, options), .upper_bound = flat.incumbent.cost()};
  if (!found.has_guess && !flat.meter.Stopped()) found.hint = Learn(flat, options, escort);
  return found;
}

std::optional<Assignment> RunOpenings(const Opening& opening) {
  for (const auto offer : {ImproveGuess, RepairStart, SeekFirst}) {
    if (opening.flat.incumbent.closed()) return std::nullopt;
    const std::optional<Turn> turn = offer(opening);
    if (!turn) continue;
    NoteChoice(opening.flat, turn->name, {.fits = true, .why = turn->why});
    if (Hint hint = turn->take()) return hint;
  }
  return opening.normal.incumbent.solution();
}

}  // namespace trailbound::internal
