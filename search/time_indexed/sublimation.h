// Solves one machine by successive sublimation, after Tanaka, Fujikuma and Araki, "An exact
// algorithm for single-machine scheduling without machine idle time".
//
// There are three stages, each a tighter set of paths than the last: the grid of starts, the graph
// of undominated neighbours, and that graph with more and more tasks made to run once. Each has a
// ceiling, and holds the canonical schedule if that costs less. So the smaller of its ceiling and
// its shortest path is a bound.
//
// A graph's size grows steeply with its ceiling, so the last two stages guess a low one. When the
// bound reaches that, they start again with a higher one. No good first solution is needed.
#ifndef TRAILBOUND_SEARCH_TIME_INDEXED_SUBLIMATION_H_
#define TRAILBOUND_SEARCH_TIME_INDEXED_SUBLIMATION_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "base/meter.h"
#include "search/time_indexed/one_machine.h"
#include "search/time_indexed/orders.h"
#include "search/time_indexed/path_blend.h"
#include "search/time_indexed/paths.h"
#include "search/time_indexed/sequence_graph.h"
#include "search/time_indexed/space_dilation.h"
#include "search/time_indexed/start_grid.h"

namespace trailbound::internal {

class Sublimation {
 public:
  // Both outlive this. No one graph takes more than `max_bytes`.
  Sublimation(const OneMachine& machine, Meter& meter, int64_t max_bytes);

  // Only schedules that cost less than this are still of interest.
  void Cut(Cost cutoff);
  // The bound has reached the cutoff or the optimum, or no graph that would raise it fits.
  bool done() const { return gave_up_ || bound_ >= grid_stage_.ceiling; }
  // A few passes over one set of paths.
  void Step();

  // No schedule costs less. It is the machine's top if there is none.
  Cost bound() const { return bound_; }
  // The cheapest that it has found below the cutoff.
  const MachineSchedule& schedule() const { return schedule_; }

  // Of its graphs.
  int64_t bytes() const;
  // Writes all that it has done, or on a new one reads that of one with the same machine.
  void Transfer(Wire& wire);

 private:
  struct Stage {
    friend void Fields(Wire& wire, Stage& s) {
      wire(s.ceiling, s.reach, s.overflows, s.prices, s.length);
    }

    Cost ceiling = 0;
    Cost reach = 0;  // How far above the bound to put the next ceiling; 0 before the first.
    int overflows = 0;
    TaskPrices prices;
    int64_t length = -kNoPath;  // Of the shortest path at those prices, which are the best so far.
  };
  struct Ascent {
    Ascent() : steps() {}
    Ascent(SpaceDilation its_steps, int64_t its_patience)
        : steps(std::move(its_steps)), patience(its_patience) {}

    friend void Fields(Wire& wire, Ascent& a) {
      wire(a.steps, a.patience, a.count, a.length_at_last_look, a.recent_length);
    }

    SpaceDilation steps;
    int64_t patience = 0;  // The steps between two looks at its progress.
    int64_t count = 0;
    int64_t length_at_last_look = -kNoPath;
    int64_t recent_length = -kNoPath;  // The best since that look.
  };

  int64_t Limit(const Stage& stage) const { return (stage.ceiling - 1) * machine_.scale(); }
  int64_t Room() const;
  // Returns 1 less the times that the shortest path runs each task.
  std::vector<double> Measure(PathSet& paths, Stage& stage, const TaskPrices& prices);
  void Keep(MachineSchedule schedule);
  void Begin();
  void BeginAscent(const Stage& stage, double step, int64_t patience);
  bool IsAscending(const Stage& stage);
  void Ascend(PathSet& paths, Stage& stage);
  Stage Opened(Stage stage, const Stage& outer, double share_of_bound) const;
  void Overflow(Stage& stage);
  void Link();
  void BeginTrial();
  void Sublimate();

  const OneMachine& machine_;
  Meter& meter_;
  const int64_t max_bytes_;
  StartGrid grid_;
  std::unique_ptr<SequenceGraph> linked_;
  std::unique_ptr<SequenceGraph> trial_;
  Stage grid_stage_, linked_stage_, trial_stage_;
  std::optional<Ascent> ascent_;  // On the last of the three sets that exists.
  Cost bound_ = 0;
  PathBlend blend_;
  MachineSchedule schedule_;
  int64_t work_since_schedule_ = 0;
  bool has_begun_ = false;
  bool gave_up_ = false;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_TIME_INDEXED_SUBLIMATION_H_
