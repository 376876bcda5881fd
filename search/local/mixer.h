// Shares a walk's work among the kinds of move: a part evenly, and the rest by what each has lately
// gained for its work.
#ifndef TRAILBOUND_SEARCH_LOCAL_MIXER_H_
#define TRAILBOUND_SEARCH_LOCAL_MIXER_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "model/structure/task_network.h"
#include "search/local/moves/move.h"
#include "search/local/walk.h"

namespace trailbound::internal {

class Mixer {
 public:
  // The arguments outlive this. `network` may be null.
  Mixer(Walk& walk, const TaskNetwork* network);

  // The part of the work that goes to the kinds that mend broken constraints, while there are any,
  // if the aim is only a solution; or 0, to go by gains.
  void set_mending_part(double part);
  // A few microseconds of one kind.
  void Step();

 private:
  static constexpr int64_t kTurn = 4000;

  enum Role { kImproves, kAlsoMends, kOnlyMends };
  struct Kind {
    std::unique_ptr<Move> move;
    Role role = kImproves;
    double share = 1;
    double due = 0;  // Its work so far, each bit over its share at the time.
    double recent_work = 1;
    double recent_gain = 0;
  };

  void Reshare();

  Walk& walk_;
  std::vector<Kind> kinds_;
  int64_t next_reshare_ = 0;
  double even_part_;
  double mending_part_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_MIXER_H_
