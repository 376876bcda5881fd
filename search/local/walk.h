// A Metropolis walk on a landscape: it takes or refuses the moves that it is offered, and remembers
// the best feasible assignment that it has been at.
#ifndef TRAILBOUND_SEARCH_LOCAL_WALK_H_
#define TRAILBOUND_SEARCH_LOCAL_WALK_H_

#include <cstdint>
#include <span>
#include <vector>

#include "base/meter.h"
#include "search/annealing/metropolis.h"
#include "search/local/landscape.h"

namespace trailbound::internal {

class Walk final : public Metropolis {
 public:
  // The landscape and the meter outlive this.
  Walk(Landscape& landscape, Meter& meter, uint64_t seed)
      : Metropolis(meter, seed, landscape.patterns().problem.num_variables()),
        landscape_(landscape) {}

  double energy() const override { return landscape_.energy(); }
  bool is_feasible() const override { return landscape_.is_feasible(); }
  Landscape& landscape() const { return landscape_; }
  const Assignment& values() const { return landscape_.values(); }

  // Goes there, and forgets its record.
  void Restart(const Assignment& values);
  double record() const { return record_; }
  const Assignment& best() const { return best_; }
  // Grows with each change of the assignment.
  int64_t version() const { return version_; }

  // Each returns whether the move was taken.
  bool Attempt(std::span<const Change> changes) { return Attempt(changes, Threshold()); }
  bool Attempt(std::span<const Change> changes, double threshold);

 private:
  void Probe(double step);
  void Remember();

  Landscape& landscape_;
  int64_t version_ = 0;

  double record_ = kNoRecord;
  Assignment best_;
  std::vector<VarId> strayed_;  // Where the assignment may differ from best_.
  std::vector<uint8_t> has_strayed_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_WALK_H_
