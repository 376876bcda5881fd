// The methods that have one turn before presolve, for a first solution or a quick proof.
//
// Presolve is not told of a solution's cost, so that it gives the problem that a checkpoint
// expects. The solution comes to the later methods as a hint.
#ifndef TRAILBOUND_SEARCH_OPENINGS_H_
#define TRAILBOUND_SEARCH_OPENINGS_H_

#include <optional>

#include "search/escort.h"
#include "search/method.h"
#include "search/run/options.h"
#include "search/run/setup_work.h"

namespace trailbound::internal {

bool MaySearchLocally(const Options& options, const Meter& meter);

// What the openings have found before the problem is made normal.
struct EarlyOpening {
  bool has_guess = false;
  // For presolve. A run that goes on from a checkpoint must come to the same problem, whatever
  // its openings find.
  Cost upper_bound = kForbidden;
  std::optional<Assignment> hint;
};

EarlyOpening RunEarlyOpenings(const Context& flat, const Options& options, Escort& escort);

struct Opening {
  const Context& flat;
  const Context& normal;
  const Options& options;  // In the normal problem's terms.
  const SetupWork& setup;  // Of the normal problem.
  bool has_guess = false;
};

// For when those have left no hint. Returns the hint, for the normal problem. It may break hard
// functions.
std::optional<Assignment> RunOpenings(const Opening& opening);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_OPENINGS_H_
