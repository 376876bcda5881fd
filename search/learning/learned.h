// What a solver has come to hold beyond its encoding: variables, bounds at the root, clauses,
// and which variables are the most active.
#ifndef TRAILBOUND_SEARCH_LEARNING_LEARNED_H_
#define TRAILBOUND_SEARCH_LEARNING_LEARNED_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "engine/learning/cdcl.h"
#include "engine/learning/solver.h"
#include "search/saving/resumable.h"

namespace trailbound::internal::learning {

class Learned {
 public:
  // Both outlive this. The solver has the encoding and nothing else. The work that encoding
  // took stands in the digest for the constraints, which cannot be read.
  Learned(Solver& solver, Cdcl& cdcl, int64_t setup_work);

  // Writes it, or at the root reads it. False if the record is of another encoding.
  bool Transfer(Wire& wire);

 private:
  using Binary = std::pair<View, View>;

  std::vector<Binary> Binaries() const;
  void Write(Wire& wire) const;
  void Read(Wire& wire);
  void TransferActivities(Wire& wire);

  Solver& solver_;
  Cdcl& cdcl_;
  RecordDigest digest_;
  int64_t literals_read_ = 0;  // In learned clauses.
  // Of the encoding.
  int num_variables_;
  std::vector<Binary> binaries_;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_SEARCH_LEARNING_LEARNED_H_
