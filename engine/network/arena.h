// Memory that is handed out in order and taken back to a mark, for what lives as long as a level.
#ifndef TRAILBOUND_ENGINE_NETWORK_ARENA_H_
#define TRAILBOUND_ENGINE_NETWORK_ARENA_H_

#include <algorithm>
#include <cstddef>
#include <vector>

namespace trailbound::internal {

class Arena {
 public:
  // Vector kernels may read this far past the end of an allocation.
  static constexpr size_t kSlack = 64;

  struct Mark {
    size_t chunk = 0;
    size_t used = 0;
  };

  Mark mark() const { return top_; }
  void Release(Mark mark) { top_ = mark; }

  // The contents are arbitrary.
  template <typename T>
  T* Allocate(size_t count) {
    const size_t bytes = (count * sizeof(T) + 7) / 8 * 8;
    while (top_.chunk < chunks_.size() && top_.used + bytes + kSlack > chunks_[top_.chunk].size()) {
      top_ = {top_.chunk + 1, 0};
    }
    if (top_.chunk == chunks_.size()) {
      const size_t usual = size_t{1} << std::min<size_t>(14 + chunks_.size(), 20);
      chunks_.emplace_back(4 * bytes > usual ? bytes + kSlack : usual);
    }
    void* const start = chunks_[top_.chunk].data() + top_.used;
    top_.used += bytes;
    return static_cast<T*>(start);
  }

 private:
  std::vector<std::vector<std::byte>> chunks_;
  Mark top_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_ENGINE_NETWORK_ARENA_H_
