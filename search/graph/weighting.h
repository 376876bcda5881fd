// The weights of the hard constraints while a walk cools. A wall around every rule would cut the
// walk off from most solutions, and no wall would leave it among none.
//
// So each family of constraints gets harder while one of them is broken, and softer while none is,
// and within it a constraint that is often broken rises above the others. A family that is slow to
// repair thus comes to be broken seldom.
#ifndef TRAILBOUND_SEARCH_GRAPH_WEIGHTING_H_
#define TRAILBOUND_SEARCH_GRAPH_WEIGHTING_H_

#include <span>
#include <vector>

#include "search/graph/walk/walk.h"

namespace trailbound::internal::graph {

class Weighting {
 public:
  // The arguments outlive this. `unit_weights` make a typical violation of each constraint count 1.
  Weighting(Walk& walk, std::span<const double> unit_weights);

  // Every typical violation now costs that much.
  void Reset(double hardness);
  // At even intervals of work.
  void Tick();

 private:
  void Retreat();

  Walk& walk_;
  std::span<const double> unit_weights_;
  std::vector<double> hardness_;  // By family.
  std::vector<int> spells_;       // For how many ticks each has been broken.
  std::vector<bool> is_broken_;
  double first_hardness_ = 1;
  std::vector<int64_t> refuge_;  // The numbers when nothing was last seen to be broken.
  std::vector<double> hardness_at_refuge_;
  int ticks_astray_ = 0;
};

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_WEIGHTING_H_
