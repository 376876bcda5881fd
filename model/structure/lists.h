// A list of items for each of the numbers 0, 1, 2..., stored end to end.
#ifndef TRAILBOUND_MODEL_STRUCTURE_LISTS_H_
#define TRAILBOUND_MODEL_STRUCTURE_LISTS_H_

#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace trailbound::internal {

template <typename Item>
class Lists {
 public:
  Lists() = default;
  // Calls fill(add) twice, and it must call add(key, item) alike each time.
  template <typename Fill>
  Lists(int64_t num_keys, Fill fill) : starts_(num_keys + 2) {
    fill([&](int64_t key, const Item&) { ++starts_[key + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    items_.resize(starts_.back());
    fill([&](int64_t key, const Item& item) { items_[starts_[key + 1]++] = item; });
  }

  std::span<const Item> operator[](int64_t key) const {
    return {items_.data() + starts_[key], items_.data() + starts_[key + 1]};
  }
  int64_t num_items() const { return std::ssize(items_); }

 private:
  std::vector<uint32_t> starts_;
  std::vector<Item> items_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_STRUCTURE_LISTS_H_
