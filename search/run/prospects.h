// Judges, from how the cost and the bound have moved, whether work is better spent on solutions or
// on the proof.
#ifndef TRAILBOUND_SEARCH_RUN_PROSPECTS_H_
#define TRAILBOUND_SEARCH_RUN_PROSPECTS_H_

#include <cstdint>
#include <vector>

#include "search/method.h"

namespace trailbound::internal {

class Prospects {
 public:
  // A problem that is not large is first given the chance of a quick proof.
  Prospects(const Context& context, bool is_large)
      : context_(context), is_large_(is_large), start_(context.meter.work()) {}

  // From 0, if the bound has lately risen by much of the gap, to 1 if the gap is far more.
  double Remoteness();
  // The most that a search for solutions deserves, as a multiple of its usual share.
  double Leeway();

 private:
  struct Mark {
    int64_t work;
    Cost bound;
  };

  Context context_;
  bool is_large_;
  int64_t start_;
  std::vector<Mark> marks_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RUN_PROSPECTS_H_
