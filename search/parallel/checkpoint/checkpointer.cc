#include "search/parallel/checkpoint/checkpointer.h"

#include <algorithm>
#include <chrono>
#include <optional>
#include <utility>

#include "model/evaluate.h"
#include "search/parallel/checkpoint/fingerprint.h"

namespace trailbound::internal {

Checkpointer::Checkpointer(std::string path, uint64_t model, const Context& whole,
                           Coordinator& coordinator)
    : path_(std::move(path)), whole_(whole), coordinator_(coordinator), state_{.model = model} {}

absl::Status Checkpointer::Open(Briefing& briefing) {
  absl::StatusOr<std::optional<Checkpoint>> saved = ReadCheckpoint(path_);
  if (!saved.ok()) return saved.status();
  const absl::Status resumed =
      saved->has_value() ? Resume(**std::move(saved), briefing) : absl::OkStatus();
  // A path that cannot be written should fail now, and not hours later.
  return resumed.ok() ? Save() : resumed;
}

absl::Status Checkpointer::Resume(Checkpoint saved, Briefing& briefing) {
  const Problem& problem = whole_.problem;
  const std::optional<Assignment>& solution = saved.best.solution;
  const std::optional<Assignment>& start = saved.origin.start;
  const bool is_same = saved.model == state_.model || saved.model == ExpandedFingerprint(problem);
  if (!is_same || (start && !Fits(problem, *start)) ||
      (solution &&
       (!Fits(problem, *solution) || TotalCost(problem, *solution) != saved.best.cost))) {
    return absl::InvalidArgumentError(path_ + ": the checkpoint is of another model");
  }
  whole_.incumbent.RaiseBound(saved.best.bound);
  if (solution.has_value()) whole_.incumbent.Offer(*solution);

  // The trees hold only solutions that beat their origin, and this solve may seek others too.
  const Cost sought =
      std::min(saved.origin.upper_bound, start ? TotalCost(problem, *start) : kForbidden);
  if (whole_.incumbent.cost() <= sought) {
    briefing.reduced = saved.reduced;
    briefing.resumed = saved.origin;
  }
  size_t num_nodes = 0;
  for (const SavedPart& part : saved.parts) {
    for (const std::vector<OpenNode>& tree : part.trees) num_nodes += tree.size();
  }
  whole_.note("resuming from " + path_ + ", with " + std::to_string(num_nodes) + " open nodes");
  coordinator_.Restore(std::exchange(saved.parts, {}));
  state_ = std::move(saved);
  return absl::OkStatus();
}

void Checkpointer::SetReduced(const Origin& origin, uint64_t key) {
  const std::lock_guard lock(mutex_);
  if (state_.reduced != key) coordinator_.DropUnclaimed();
  state_.origin = origin;
  state_.reduced = key;
}

// A kill loses a tenth of the run's time at most, or a minute; and saving takes a twentieth at
// most.
void Checkpointer::SaveAtIntervals() {
  using Clock = std::chrono::steady_clock;
  using std::chrono::milliseconds;
  const Clock::time_point start = Clock::now();
  for (Clock::duration saving{};;) {
    const auto interval = std::clamp<Clock::duration>((Clock::now() - start) / 10, milliseconds(50),
                                                      std::chrono::minutes(1));
    std::unique_lock lock(mutex_);
    if (on_finish_.wait_for(lock, std::max(interval, 20 * saving), [&] { return finished_; }))
      return;
    lock.unlock();
    const Clock::time_point before = Clock::now();
    // The disk may have room again next time, and the search is worth more than its checkpoint.
    if (const absl::Status status = Save(); !status.ok())
      whole_.note(std::string(status.message()));
    saving = Clock::now() - before;
  }
}

void Checkpointer::Finish() {
  const std::lock_guard lock(mutex_);
  finished_ = true;
  on_finish_.notify_all();
}

absl::Status Checkpointer::Save() { return WriteCheckpoint(Snapshot(), path_); }

// Under a tighter upper bound the incumbent may know less than the file did, so the better of each
// is kept.
Checkpoint Checkpointer::Snapshot() {
  const std::lock_guard lock(mutex_);
  News& best = state_.best;
  best.bound = std::max(best.bound, whole_.incumbent.bound());
  if (std::optional<Assignment> solution = whole_.incumbent.solution();
      solution && solution != best.solution) {
    best.cost = TotalCost(whole_.problem, *solution);
    best.solution = std::move(solution);
  }
  Checkpoint snapshot = state_;
  if (best.bound < best.cost) snapshot.parts = coordinator_.Save();
  return snapshot;
}

}  // namespace trailbound::internal
