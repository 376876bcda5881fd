// How a method says whether it fits a problem, before anything is built for it.
#ifndef TRAILBOUND_SEARCH_RUN_OFFER_H_
#define TRAILBOUND_SEARCH_RUN_OFFER_H_

#include <cstdint>
#include <memory>
#include <string>
#include <utility>

#include "model/structure/structure.h"
#include "search/method.h"

namespace trailbound::internal {

struct Offer {
  bool fits = false;
  int64_t after = 0;  // It waits until the others have done this much work.
  std::string why;    // Or why not, as a clause.
  double share = 1;   // Of the work, before its gains count.
  // A better solution multiplies that by up to `most_merit`, for `patience` times the work that it
  // took to find.
  double patience = 0;
  double most_merit = 1;
  double least_merit = 1;  // Once there is a solution, and while a proof is far off.
  // Its gains come steadily, and not late in long runs, so their pace can be compared with others'.
  bool is_steady = false;
};

inline Offer Decline(std::string why) { return {.why = std::move(why)}; }

// Tells the caller that a method starts, or that it will not.
inline void NoteChoice(const Context& context, const std::string& name, const Offer& offer) {
  context.note("the method '" + name + (offer.fits ? "' is taken: " : "' is left: ") + offer.why);
  context.meter.statistics().Add(Choice{name, offer.fits, offer.why});
}

// A method on the stated problem.
struct MethodSpec {
  const char* name = "";
  bool proves = false;  // It raises the bound. The others seek solutions.
  Offer (*offer)(Structure&) = nullptr;
  // The context is on the structure's problem. It may return null.
  std::unique_ptr<Method> (*make)(const Context&, Structure&) = nullptr;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RUN_OFFER_H_
