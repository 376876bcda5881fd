// What the methods on a flat problem need to know to make their offers. Each thing is found once.
#ifndef TRAILBOUND_SEARCH_SURVEY_H_
#define TRAILBOUND_SEARCH_SURVEY_H_

#include <cstdint>
#include <optional>

#include "model/structure/patterns.h"
#include "search/branch_and_cut/lp_role.h"
#include "search/learning/learning_role.h"
#include "search/method.h"
#include "search/run/options.h"
#include "search/run/setup_work.h"
#include "search/tree/assemble.h"

namespace trailbound::internal {

class Survey {
 public:
  // The options outlive this.
  Survey(Context own_context, const Options& own_options);

  // Null if the meter stops before they are found.
  const Patterns* patterns();
  LpRole lp_role();
  // A solution comes first: on a large problem nothing heavy is built until local search has had
  // several times the work that building takes.
  int64_t ExactDelay() const;
  // The tree searches would list every value of every task, at great cost and to little end.
  bool LearnsAlone() const;

  const Context context;
  const Options& options;
  const SetupWork setup;
  const bool is_large;
  const Plan plan;
  const LearningRole learning;

 private:
  std::optional<Patterns> patterns_;
  std::optional<LpRole> lp_role_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_SURVEY_H_
