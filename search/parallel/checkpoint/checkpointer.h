// Resumes a solve from its checkpoint, and keeps that up to date.
#ifndef TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_CHECKPOINTER_H_
#define TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_CHECKPOINTER_H_

#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <string>

#include "absl/status/status.h"
#include "search/parallel/coordinator.h"

namespace trailbound::internal {

class Checkpointer {
 public:
  // `model` is the fingerprint of the context's problem. The references outlive this.
  Checkpointer(std::string path, uint64_t model, const Context& whole, Coordinator& coordinator);

  // Hands what the file holds, if it exists, to the incumbent, the coordinator and the briefing. A
  // file that is refused is not touched.
  absl::Status Open(Briefing& briefing);

  // The search is about to begin, on the problem with that key. Any thread may call this.
  void SetReduced(const Origin& origin, uint64_t key);

  // Saves at growing intervals, until another thread calls Finish().
  void SaveAtIntervals();
  void Finish();

  // Not while SaveAtIntervals() runs.
  absl::Status Save();

 private:
  absl::Status Resume(Checkpoint saved, Briefing& briefing);
  Checkpoint Snapshot();

  const std::string path_;
  const Context& whole_;
  Coordinator& coordinator_;
  std::mutex mutex_;
  std::condition_variable on_finish_;
  bool finished_ = false;
  Checkpoint state_;  // Without its parts, which are the coordinator's.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_CHECKPOINTER_H_
