// What part clause learning plays in `auto`, judged from one pass over the functions.
#ifndef TRAILBOUND_SEARCH_LEARNING_LEARNING_ROLE_H_
#define TRAILBOUND_SEARCH_LEARNING_LEARNING_ROLE_H_

#include <cstdint>

#include "model/problem.h"

namespace trailbound::internal {

struct LearningRole {
  enum Kind {
    kMinor,    // Mostly costs in tables, where soft arc consistency does better.
    kPartner,  // Many hard functions.
    kClausal,  // Mostly hard clauses. Presolve would blur them, so learning has a turn before it.
    kLeading,  // Arithmetic or scheduling, which the searches on listed values do badly.
  };

  explicit LearningRole(const Problem& problem);

  // Of the work, where the tree search has 1, and how much the others do before it starts.
  double share() const;
  int64_t Delay(bool has_sideline) const;
  // The same for neighbourhoods, which need a second encoding.
  int64_t NeighbourhoodDelay() const;

  Kind kind = kMinor;
  // Mostly soft clauses, as in a CNF file. Whether all can hold is then a question of hard ones.
  bool asks_satisfiability = false;
  int64_t setup_work = 0;     // A guess.
  int64_t ordering_work = 0;  // What the pairs of tasks on machines add to that.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LEARNING_LEARNING_ROLE_H_
