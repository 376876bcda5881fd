// A shop's tasks as they now stand: each lag, duration and resource, read from the cells that give
// them, and read again when those change.
#ifndef TRAILBOUND_SEARCH_GRAPH_KEEPERS_TASK_DATA_H_
#define TRAILBOUND_SEARCH_GRAPH_KEEPERS_TASK_DATA_H_

#include <span>
#include <vector>

#include "boost/container/small_vector.hpp"
#include "model/structure/lists.h"
#include "model/structure/shop.h"
#include "search/graph/invariants/compile.h"
#include "search/graph/keepers/resource_profile.h"
#include "search/graph/walk/walk.h"

namespace trailbound::internal::graph {

class TaskData {
 public:
  // The lag of a precedence that is waived. A time plus this is still far from overflow.
  static constexpr int64_t kWaived = -(int64_t{1} << 58);

  struct Arc {
    int task;
    int lag;  // Its index.
  };
  // Whichever of the two comes first in the order, the other keeps its distance.
  struct Rival {
    int task;
    int waivers;  // The separation's index, or -1 if it has none.
    int64_t gap_behind;
    int64_t gap_ahead;
  };
  // A machine is busy from start + begin to start + end.
  struct Stay {
    int machine;
    int64_t begin;
    int64_t end;
  };
  // Needs that last equally long.
  struct Draw {
    int64_t begin;
    int64_t duration;
    boost::container::small_vector<ResourceProfile::Need, 4> needs;
  };
  struct Task {
    VarId start = 0;
    int64_t release = 0;
    int64_t deadline = 0;
    bool has_holes = false;
    int64_t finish = kWaived;  // The makespan is at least the start plus this.
    boost::container::small_vector<Stay, 1> stays;
    boost::container::small_vector<Draw, 1> draws;
  };

  static void Request(const expr::Shop& shop, Requests& requests);
  // The arguments outlive this.
  TaskData(Walk& walk, const expr::Shop& shop);

  int size() const { return shop_.size(); }
  // Task size() has the uses that are fixed in time, and a start of 0.
  const Task& operator[](int task) const { return tasks_[task]; }
  std::span<const Arc> before(int task) const { return before_[task]; }
  std::span<const Arc> after(int task) const { return after_[task]; }
  int64_t LagOf(const Arc& arc) const { return lags_[arc.lag]; }
  std::span<const Rival> rivals(int task) const { return rivals_[task]; }
  bool IsWaived(const Rival& rival) const {
    return rival.waivers >= 0 && AnyHolds(shop_.separations[rival.waivers].unless);
  }
  // The free variables that decide its resources and durations.
  std::span<const VarId> modes(int task) const { return modes_[task]; }

  // All resources are machines, whose tasks run in the order of the list, or else all have a
  // profile.
  int num_machines() const { return has_profile_ ? 0 : static_cast<int>(shop_.resources.size()); }
  bool has_profile() const { return has_profile_; }
  bool has_rivals() const { return !shop_.separations.empty(); }
  // The time that all the tasks spend on their machines.
  int64_t workload() const { return workload_; }

  void Read(int task);
  // The tasks that a change of the cell may alter.
  std::span<const int> ReadersOf(CellId cell) const { return readers_[cell]; }

 private:
  struct Use {
    int resource;
    int64_t offset;
    CellId duration;
    CellId demand;
    CellId present;
  };

  int64_t ValueOf(const expr::LinearSum& lag) const;
  bool AnyHolds(const std::vector<expr::Node>& conditions) const;
  void FindModes();

  Walk& walk_;
  const expr::Shop& shop_;
  bool has_profile_ = false;
  std::vector<Task> tasks_;
  std::vector<int64_t> lags_;
  int64_t workload_ = 0;
  Lists<Arc> before_;
  Lists<Arc> after_;
  Lists<int> releases_;  // The precedences from the origin.
  Lists<int> finishes_;
  Lists<Rival> rivals_;
  Lists<Use> uses_;
  Lists<VarId> modes_;
  Lists<int> readers_;
};

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_KEEPERS_TASK_DATA_H_
