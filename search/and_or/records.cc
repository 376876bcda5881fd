#include "search/and_or/records.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal {

SolutionPool::Handle SolutionPool::Make(Cell cell) {
  ++in_use_;
  if (free_ == kEmpty) {
    cells_.push_back(cell);
    return static_cast<Handle>(cells_.size() - 1);
  }
  const Handle handle = std::exchange(free_, cells_[free_].left);
  cells_[handle] = cell;
  return handle;
}

void SolutionPool::Free(Handle handle) {
  for (pending_.assign(1, handle); !pending_.empty();) {
    const Handle dead = pending_.back();
    pending_.pop_back();
    for (const Handle part : {cells_[dead].left, cells_[dead].right}) {
      if (part != kEmpty && --cells_[part].holders == 0) pending_.push_back(part);
    }
    cells_[dead].left = std::exchange(free_, dead);
    --in_use_;
  }
}

void SolutionPool::WriteTo(Handle handle, Assignment& values) {
  for (pending_.assign(1, handle); !pending_.empty();) {
    const Cell& cell = cells_[pending_.back()];
    pending_.pop_back();
    if (cell.node >= 0) values[cell.node] = cell.value;
    for (const Handle part : {cell.left, cell.right}) {
      if (part != kEmpty) pending_.push_back(part);
    }
  }
}

const Records::Record* Records::Find(uint64_t key) const {
  const Record* home = &table_[Home(key)];
  for (const Record* record = home; record < home + kWays && record->key != 0; ++record) {
    if (record->key == key) return record;
  }
  return nullptr;
}

void Records::Place(const Record& record) {
  Record* home = &table_[Home(record.key)];
  Record* victim = home;
  for (Record* place = home; place < home + kWays; ++place) {
    if (place->key == record.key || place->key == 0) {
      victim = place;
      break;
    }
    if (place->effort < victim->effort) victim = place;
  }
  count_ += victim->key == 0 ? 1 : 0;
  solutions_.Release(victim->solution);
  *victim = record;
}

void Records::Grow() {
  --shift_;
  const std::vector<Record> old =
      std::exchange(table_, std::vector<Record>((size_t{1} << (64 - shift_)) + kWays));
  count_ = 0;
  for (const Record& record : old) {
    if (record.key != 0) Place(record);
  }
}

void Records::Store(Record record) {
  // While it grows, the old table and the new one are both there.
  if (2 * count_ > table_.size() && 3 * table_bytes() + solutions_.bytes() <= max_bytes_) Grow();
  const bool has_room = table_bytes() + 2 * solutions_.bytes() <= max_bytes_;
  record.solution = has_room ? solutions_.Share(record.solution) : SolutionPool::kEmpty;
  Place(record);
}

}  // namespace trailbound::internal
