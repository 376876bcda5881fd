// Resumes a solve from its checkpoint, and keeps that up to date.
#ifndef TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_CHECKPOINTER_H_
#define TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_CHECKPOINTER_H_

#include <condition_variable>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <string>

#include "absl/status/status.h"
#include "search/parallel/coordinator.h"

namespace trailbound::internal {

// The model as the user stated it, where the problem being solved is not quite that.
struct StatedModel {
  using Map = std::function<Assignment(const Assignment&)>;

  const Problem* problem = nullptr;  // Its variables are the first of the solved one's.
  Map complete;                      // Appends the others.
  Map from_version_1;                // If such a solution does not begin with its variables.
};

class Checkpointer {
 public:
  // The references outlive this.
  Checkpointer(std::string path, const StatedModel& stated, const Context& whole,
               Coordinator& coordinator);

  // Hands what the file holds, if it exists, to the incumbent, the coordinator and the briefing. A
  // file that is refused is not touched.
  absl::Status Open(Briefing& briefing);

  // What an older file lost in being opened, if anything.
  const std::string& warning() const { return warning_; }

  // The search is about to begin, on the problem with that key if that is known yet. Any thread may
  // call this.
  void SetReduced(const Origin& origin, std::optional<uint64_t> key);

  // Saves at growing intervals, until another thread calls Finish().
  void SaveAtIntervals();
  void Finish();

  // Not while SaveAtIntervals() runs.
  absl::Status Save();

 private:
  absl::Status Resume(Checkpoint saved, Briefing& briefing);
  std::optional<Assignment> Translate(const Assignment& saved, int version) const;
  Checkpoint Snapshot();

  const std::string path_;
  const StatedModel& stated_;
  const Context& whole_;
  Coordinator& coordinator_;
  std::mutex mutex_;
  std::condition_variable on_finish_;
  bool finished_ = false;
  std::string warning_;
  Checkpoint state_;  // Without its parts, which are the coordinator's.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_CHECKPOINTER_H_
