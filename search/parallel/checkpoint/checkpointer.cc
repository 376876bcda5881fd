#include "search/parallel/checkpoint/checkpointer.h"

#include <algorithm>
#include <chrono>
#include <optional>
#include <utility>

#include "model/evaluate.h"
#include "search/parallel/checkpoint/fingerprint.h"
#include "search/parallel/checkpoint/version_1.h"

namespace trailbound::internal {

Checkpointer::Checkpointer(std::string path, const StatedModel& stated, const Context& whole,
                           Coordinator& coordinator)
    : path_(std::move(path)),
      stated_(stated),
      whole_(whole),
      coordinator_(coordinator),
      state_{.model = StatedFingerprint(stated.problem ? *stated.problem : whole.problem),
             .frame = {whole.problem.top, whole.problem.units.offset}} {}

absl::Status Checkpointer::Open(Briefing& briefing) {
  absl::StatusOr<std::optional<Checkpoint>> saved = ReadCheckpoint(path_);
  if (!saved.ok()) return saved.status();
  const absl::Status resumed =
      saved->has_value() ? Resume(**std::move(saved), briefing) : absl::OkStatus();
  // A path that cannot be written should fail now, and not hours later.
  return resumed.ok() ? Save() : resumed;
}

// Nothing if it cannot be an assignment of this model. Helpers that were saved are computed anew.
std::optional<Assignment> Checkpointer::Translate(const Assignment& saved, int version) const {
  const Problem& stated = stated_.problem ? *stated_.problem : whole_.problem;
  Assignment own = version == 1 && stated_.from_version_1 ? stated_.from_version_1(saved) : saved;
  own.resize(std::min(own.size(), stated.variables.size()));
  if (!Fits(stated, own)) return std::nullopt;
  return stated_.complete ? stated_.complete(own) : own;
}

absl::Status Checkpointer::Resume(Checkpoint saved, Briefing& briefing) {
  const Problem& problem = whole_.problem;
  const Problem& stated = stated_.problem ? *stated_.problem : problem;
  absl::Status foreign = absl::InvalidArgumentError(path_ + ": the checkpoint is of another model");
  std::optional<CostFrame> frame;
  if (saved.version == 1) frame = IdentifyVersion1(stated, saved.model);
  if (saved.version > 1 && saved.model == state_.model) frame = saved.frame;
  if (!frame && (saved.version > 1 || stated.expressions == nullptr)) return foreign;

  if (saved.best.solution) {
    std::optional<Assignment> solution = Translate(*saved.best.solution, saved.version);
    if (!solution) return foreign;
    const Cost cost = TotalCost(problem, *solution);
    const bool is_right =
        frame ? cost + problem.units.offset == saved.best.cost + frame->offset : cost < problem.top;
    if (!is_right) return foreign;
    if (cost < problem.top) state_.best = {.cost = cost, .solution = std::move(solution)};
  }
  if (frame) {
    const Wide bound = std::min(saved.best.bound, frame->top) + frame->offset;
    state_.best.bound = Saturate(std::max<Wide>(bound - problem.units.offset, 0));
    // Beyond any top that fits, the frames may still differ.
    if (frame->top == kMaxCost && saved.best.bound >= kMaxCost) state_.best.bound = kMaxCost;
  }
  if (saved.version == 1) {
    const absl::StatusOr<std::string> copy = KeepOldCheckpoint(path_);
    if (!copy.ok()) return copy.status();
    whole_.note("the checkpoint of the earlier release is kept as " + *copy);
    if (!frame) {
      warning_ = path_ + " is of an earlier release, and cannot be shown to be of this model: " +
                 "its solution is checked and kept, but not its bound. It is kept whole as " +
                 *copy;
    }
  }
  whole_.incumbent.RaiseBound(state_.best.bound);
  if (state_.best.solution) whole_.incumbent.Offer(*state_.best.solution);

  const std::optional<Assignment>& start = saved.origin.start;
  if (frame != state_.frame || (start && !Fits(problem, *start))) saved = {};
  // The trees hold only solutions that beat their origin, and this solve may seek others too.
  const Cost sought =
      std::min(saved.origin.upper_bound, start ? TotalCost(problem, *start) : kForbidden);
  if (whole_.incumbent.cost() <= sought && (saved.reduced || !saved.parts.empty())) {
    briefing.reduced = saved.reduced;
    briefing.resumed = saved.origin;
  }
  size_t num_nodes = 0;
  size_t num_records = 0;
  for (const SavedPart& part : saved.parts) {
    for (const std::vector<OpenNode>& tree : part.trees) num_nodes += tree.size();
    num_records += part.records.size();
  }
  whole_.note("resuming from " + path_ + ", with " + std::to_string(num_nodes) +
              " open nodes and the records of " + std::to_string(num_records) + " methods");
  coordinator_.Restore(std::exchange(saved.parts, {}));
  state_.origin = std::move(saved.origin);
  state_.reduced = saved.reduced;
  return absl::OkStatus();
}

void Checkpointer::SetReduced(const Origin& origin, std::optional<uint64_t> key) {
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
