// What AND/OR search remembers: solutions of subtrees, and a bound for each context that it has
// met.
#ifndef TRAILBOUND_SEARCH_AND_OR_RECORDS_H_
#define TRAILBOUND_SEARCH_AND_OR_RECORDS_H_

#include <cstdint>
#include <vector>

#include "model/cost.h"

namespace trailbound::internal {

// Partial assignments that share their parts. A handle is counted: each holder releases it once.
class SolutionPool {
 public:
  using Handle = int32_t;
  static constexpr Handle kEmpty = 0;

  // Both take over the handles that they are given.
  Handle With(Handle rest, int node, ValueIndex value) { return Make({node, value, rest, kEmpty}); }
  Handle Join(Handle a, Handle b) { return a == kEmpty ? b : Make({-1, 0, a, b}); }

  Handle Share(Handle handle) {
    if (handle != kEmpty) ++cells_[handle].holders;
    return handle;
  }
  void Release(Handle handle) {
    if (handle != kEmpty && --cells_[handle].holders == 0) Free(handle);
  }
  void WriteTo(Handle handle, Assignment& values);
  int64_t bytes() const { return in_use_ * static_cast<int64_t>(sizeof(Cell)); }

 private:
  struct Cell {
    int node = -1;
    ValueIndex value = 0;
    Handle left = kEmpty;  // In a free cell, the next free one.
    Handle right = kEmpty;
    int32_t holders = 1;
  };

  Handle Make(Cell cell);
  void Free(Handle handle);

  std::vector<Cell> cells_ = {Cell()};
  Handle free_ = kEmpty;
  int64_t in_use_ = 0;
  std::vector<Handle> pending_;
};

// A hash table that grows while it may, and then forgets what was cheapest to find.
class Records {
 public:
  struct Record {
    uint64_t key = 0;  // Zero in a free place.
    Cost bound = 0;
    SolutionPool::Handle solution = SolutionPool::kEmpty;  // If there is one, it costs `bound`.
    int32_t effort = 0;
  };

  SolutionPool& solutions() { return solutions_; }
  void set_max_bytes(int64_t bytes) { max_bytes_ = bytes; }

  const Record* Find(uint64_t key) const;
  // Takes its own share of the solution.
  void Store(Record record);

 private:
  static constexpr int kWays = 4;

  size_t Home(uint64_t key) const { return key * 0x9e3779b97f4a7c15 >> shift_; }
  int64_t table_bytes() const { return static_cast<int64_t>(table_.size() * sizeof(Record)); }
  void Place(const Record& record);
  void Grow();

  SolutionPool solutions_;
  int shift_ = 64 - 8;
  std::vector<Record> table_ = std::vector<Record>((1 << 8) + kWays);
  size_t count_ = 0;
  int64_t max_bytes_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_AND_OR_RECORDS_H_
