// The state of a solve as a file. docs/parallel.md gives the format, which every later release must
// still read.
#ifndef TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_FILE_H_
#define TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_FILE_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "search/parallel/messages.h"

namespace trailbound::internal {

// An independent part of the reduced problem.
struct SavedPart {
  uint64_t key = 0;
  News best;
  // Each covers, by itself, every solution cheaper than the best.
  std::vector<std::vector<OpenNode>> trees;
  int64_t work = 0;  // Of all the runs so far.
  std::vector<Record> records;
};

// How costs count. That may change with the release or the options, while the model stays.
struct CostFrame {
  Cost top = kMaxCost;
  Wide offset = 0;

  friend bool operator==(const CostFrame&, const CostFrame&) = default;
};

struct Checkpoint {
  int version = 2;  // Of the file that it was read from. Version 1 has no frame, work or records.

  // In terms of the user's problem, so these serve under any options and in any release.
  uint64_t model = 0;
  CostFrame frame;
  News best;

  // These serve only where preprocessing leads from the origin to the same problem again.
  Origin origin;
  std::optional<uint64_t> reduced;
  std::vector<SavedPart> parts;
};

// Nothing if there is no such file. A file that is not a whole checkpoint is an error.
absl::StatusOr<std::optional<Checkpoint>> ReadCheckpoint(const std::string& path);

// Copies the file to a new name beside it, which it returns, before that is written anew.
absl::StatusOr<std::string> KeepOldCheckpoint(const std::string& path);

// Replaces the file in one step, or leaves it as it was.
absl::Status WriteCheckpoint(Checkpoint checkpoint, const std::string& path);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_CHECKPOINT_FILE_H_
