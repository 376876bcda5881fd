// Keeps a shop's precedences, separations and resources true. Its state is a list of the tasks,
// each after those that must precede it, and the starts follow from the list: each as early as
// those before it allow, or, where earliness costs, at the time that suits it and its neighbours
// best.
//
// A start past its deadline counts as a violation.
#ifndef TRAILBOUND_SEARCH_GRAPH_KEEPERS_SCHEDULE_H_
#define TRAILBOUND_SEARCH_GRAPH_KEEPERS_SCHEDULE_H_

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "search/graph/keepers/resource_profile.h"
#include "search/graph/keepers/task_data.h"

namespace trailbound::internal::graph {

class ScheduleKeeper final : public Keeper {
 public:
  // Returns the number of its constraint.
  static int Request(const expr::Shop& shop, Requests& requests);
  // The arguments outlive this.
  ScheduleKeeper(Walk& walk, const expr::Shop& shop, int constraint);

  void Restart(bool is_exact) override;
  void Follow() override;
  void Commit() override;
  void Rollback() override;
  // Where tasks choose machines for a makespan, less work in all leaves more room.
  double guide() const override { return guide_weight_ * static_cast<double>(data_.workload()); }

  Walk& walk() const { return walk_; }
  const TaskData& data() const { return data_; }
  int size() const { return data_.size(); }
  int At(int place) const { return list_[place]; }
  int PlaceOf(int task) const { return places_[task]; }
  int64_t TimeOf(int task) const { return times_[task]; }
  // What a unit of the makespan costs, if that is the whole cost; or else 0.
  double makespan_weight() const { return makespan_weight_; }
  bool is_regular() const { return preferences_.empty(); }
  // Grows with each commit that changes it.
  int64_t version() const { return version_; }

  // ---- A move ----

  // Reads the data that the staged changes alter. The invariants are propagated.
  void ReadChanges();
  // Moves the task to just before or after the one at that place, and with it those between that it
  // waits for or that wait for it. False, and nothing changes, if the other is among them.
  bool Shift(int task, int place);
  // The task is not to start before that time.
  void Delay(int task, int64_t time);

 private:
  // What a task's start costs by itself, taken to be V-shaped.
  struct Preference {
    int64_t ideal = 0;
    double early = 0;
    double late = 0;
  };
  // A task of the window, and those of it that hold it back most.
  struct Held {
    static constexpr int kMostHolders = 3;
    int64_t floor = 0;
    int num_holders = 0;
    std::array<std::pair<int, int64_t>, kMostHolders> holders;  // Each with its lag.
  };
  struct Machine {
    int task = -1;
    int64_t end = 0;  // From that task's start.
  };

  void FindPreferences();
  void Touch(int place);
  void SetTime(int task, int64_t time);
  void ForEachHolder(int task, auto visit) const;
  void Occupy(int task);
  int64_t Place(int task, int64_t time, int direction, ResourceProfile::Step step);
  void ExtendReach(int task, int64_t before);
  void DecodeEarliest(int from);
  void DecodePreferred();
  void PullEarlier(int task);
  void ClearProfile(int direction);
  void Justify();
  void SortByTime(int first, int last);

  Walk& walk_;
  Invariants& state_;
  TaskData data_;
  int constraint_;
  double makespan_weight_;
  double guide_weight_ = 0;
  std::vector<Preference> preferences_;  // Empty if no start gains by being later.

  std::vector<int> list_;
  std::vector<int> places_;
  std::vector<int64_t> times_;
  std::vector<int64_t> delays_;
  int64_t lateness_ = 0;  // Past the deadlines.
  int64_t version_ = 0;

  // The move in hand. The kept list differs only in the places that were touched.
  int first_touched_ = 0;
  int last_touched_ = -1;
  int reach_ = 0;  // The last place whose time may be out of date.
  size_t num_writes_read_ = 0;
  std::vector<int> kept_list_;
  std::vector<int64_t> kept_times_;
  std::vector<uint8_t> is_retimed_;
  std::vector<int> retimed_;
  std::vector<int> reread_;
  std::vector<std::pair<int, int64_t>> delayed_;

  std::vector<Machine> machines_;
  ResourceProfile profile_;
  std::vector<ResourceProfile::Step> end_steps_;
  std::vector<Held> held_;
  std::vector<int> block_;
  std::vector<int64_t> marks_;  // By task, and then by machine.
  int64_t mark_ = 0;
  std::vector<std::pair<int64_t, int>> keyed_;
  std::vector<int64_t> mirrored_;
  int64_t steps_ = 0;  // Not yet charged.
};

// The keeper outlives each move. Null where one does not apply.
// Moves a task in the list, and may change its mode.
std::unique_ptr<Move> MakeShiftMove(ScheduleKeeper& schedule);
// For a makespan on machines: moves a task, most often a critical one, within its machine or to
// another. Heads and tails say which moves are worth making.
std::unique_ptr<Move> MakeMachineMove(ScheduleKeeper& schedule);
// Holds a task back, or lets it go, for the sake of rules and costs that the list knows nothing of.
std::unique_ptr<Move> MakeDelayMove(ScheduleKeeper& schedule);

}  // namespace trailbound::internal::graph

#endif  // TRAILBOUND_SEARCH_GRAPH_KEEPERS_SCHEDULE_H_
