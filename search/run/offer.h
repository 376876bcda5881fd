// How a method on the stated problem says whether it fits, before anything is built for it.
#ifndef TRAILBOUND_SEARCH_RUN_OFFER_H_
#define TRAILBOUND_SEARCH_RUN_OFFER_H_

#include <cstdint>
#include <memory>
#include <string>

#include "model/structure/structure.h"
#include "search/method.h"

namespace trailbound::internal {

struct Offer {
  bool fits = false;
  int64_t setup_work = 0;
  std::string why;  // Or why not, as a clause for --verbose.
};

struct MethodSpec {
  const char* name = "";
  bool proves = false;  // It raises the bound. The others seek solutions.
  Offer (*offer)(Structure&) = nullptr;
  // The context is on the structure's problem. It may return null.
  std::unique_ptr<Method> (*make)(const Context&, Structure&) = nullptr;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RUN_OFFER_H_
