// A walk on a problem's expression graph, with the keepers and the moves that its structure calls
// for. This is where a new keeper or move is listed.
#ifndef TRAILBOUND_SEARCH_GRAPH_EXPLORER_H_
#define TRAILBOUND_SEARCH_GRAPH_EXPLORER_H_

#include <memory>
#include <optional>
#include <vector>

#include "model/structure/structure.h"
#include "search/annealing/mixer.h"
#include "search/graph/moves/moves.h"
#include "search/graph/walk/walk.h"

namespace trailbound::internal::graph {

class Explorer {
 public:
  // The arguments outlive this. Null if the meter stops.
  static std::unique_ptr<Explorer> Make(Structure& structure, Meter& meter, uint64_t seed);

  Walk& walk() { return *walk_; }
  Toolkit& toolkit() { return *toolkit_; }
  Mixer& mixer() { return *mixer_; }
  bool has_keepers() const { return has_keepers_; }

  // A variable with kNoValue, or with none at all, gets one of its cheapest numbers.
  std::vector<int64_t> NumbersOf(const Assignment& assignment);
  Assignment AssignmentOf(std::span<const int64_t> numbers) const;

 private:
  void AddMoves();
  int64_t CheapNumber(VarId x);

  std::unique_ptr<Wiring> wiring_;
  std::unique_ptr<Walk> walk_;
  std::unique_ptr<Toolkit> toolkit_;
  std::unique_ptr<Mixer> mixer_;
  bool has_keepers_ = false;
};

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_EXPLORER_H_
