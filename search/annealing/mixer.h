// Shares a walk's work among the kinds of move: a part evenly, and the rest by what each has lately
// gained for its work.
#ifndef TRAILBOUND_SEARCH_ANNEALING_MIXER_H_
#define TRAILBOUND_SEARCH_ANNEALING_MIXER_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "search/annealing/metropolis.h"

namespace trailbound::internal {

class Mixer {
 public:
  enum Role { kImproves, kAlsoRepairs, kOnlyRepairs };

  // The walk outlives this. A kind earns work by its rate of gain to the power `greed`.
  Mixer(Metropolis& walk, double even_part, double greed = 1)
      : walk_(walk), even_part_(even_part), greed_(greed) {}

  // Before the first step. A null move is left out. `weight` multiplies its share.
  void Add(std::unique_ptr<Move> move, Role role = kImproves, double weight = 1);
  bool empty() const { return kinds_.empty(); }

  // The part of the work that goes to the kinds that repair broken constraints, while there are
  // any, if the aim is only a solution; or 0, to go by gains.
  void set_repair_part(double part);
  // A few microseconds of one kind.
  void Step();

 private:
  static constexpr int64_t kTurn = 4000;

  struct Kind {
    std::unique_ptr<Move> move;
    Role role = kImproves;
    double weight = 1;
    double share = 1;
    double due = 0;  // Its work so far, each bit over its share at the time.
    double recent_work = 1;
    double recent_gain = 0;
  };

  void Reshare();

  Metropolis& walk_;
  std::vector<Kind> kinds_;
  int64_t total_work_ = 0;
  int64_t next_reshare_ = 0;
  double total_weight_ = 0;
  double even_part_;
  double greed_;
  double repair_part_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_ANNEALING_MIXER_H_
