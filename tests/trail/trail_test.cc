#include "trail/trail.h"

#include <gtest/gtest.h>

#include <random>
#include <set>
#include <vector>

#include "trail/reversible.h"
#include "trail/sparse_set.h"

namespace trailbound::internal {
namespace {

TEST(Trail, AValueChangedAfterAPopIsSavedAgain) {
  Trail trail;
  Reversible<int32_t> value(1);
  trail.Push();
  trail.Push();
  value.Set(trail, 2);
  trail.Pop();
  value.Set(trail, 3);
  trail.Pop();
  EXPECT_EQ(value.get(), 1);
}

TEST(Trail, RandomPushesAndPopsMatchCopies) {
  constexpr int kSize = 12;
  struct Copy {
    std::vector<int64_t> cells;
    std::set<int> members;
  };
  std::mt19937 random(1);
  Trail trail;
  ReversibleArray<int64_t> cells(kSize);
  SparseSet members(kSize);
  std::vector<Copy> copies = {{std::vector<int64_t>(kSize), {members.begin(), members.end()}}};
  for (int step = 0; step < 5000; ++step) {
    const int i = static_cast<int>(random() % kSize);
    const auto action = random() % 5;
    if (action == 0) {
      trail.Push();
      copies.push_back(copies.back());
    } else if (action == 1 && trail.level() > 0) {
      trail.Pop();
      copies.pop_back();
    } else if (action == 2 && trail.level() > 0 && members.Contains(i)) {
      members.Remove(trail, i);
      copies.back().members.erase(i);
    } else {
      cells.Set(trail, i, copies.back().cells[i] = step);
    }
    ASSERT_EQ(std::vector(cells.data(), cells.data() + kSize), copies.back().cells);
    ASSERT_EQ(std::set(members.begin(), members.end()), copies.back().members);
  }
}

}  // namespace
}  // namespace trailbound::internal
