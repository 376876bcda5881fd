// Computes the defined variables, and queues those that a move has put out of date so that each
// comes after its inputs.
#ifndef TRAILBOUND_SEARCH_LOCAL_RULES_H_
#define TRAILBOUND_SEARCH_LOCAL_RULES_H_

#include <algorithm>
#include <cstdint>
#include <set>
#include <span>
#include <vector>

#include "model/structure/lists.h"
#include "model/structure/patterns.h"

namespace trailbound::internal {

class Rules {
 public:
  // A variable that one other decides. It needs no queue.
  struct Image {
    VarId y;
    const int* values;  // Equal images are stored once.

    ValueIndex At(ValueIndex a) const { return values[a]; }
  };

  // The patterns outlive this. Rule r is their r-th definition.
  explicit Rules(const Patterns& patterns);

  bool Defines(VarId x) const { return rule_of_[x] >= 0; }
  const Defined& DefinitionOf(VarId x) const { return patterns_.defined[rule_of_[x]]; }
  bool IsDefining(int row) const { return rule_of_row_[row] >= 0; }
  bool Reads(VarId x) const { return is_read_[x]; }
  std::span<const Image> images(VarId x) const { return images_[x]; }
  bool has_queue() const { return !levels_.empty(); }

  void WakeReaders(VarId x) {
    for (const int rule : table_readers_[x]) Wake(rule);
  }
  void WakeRow(int t) {
    if (rule_of_row_[t] >= 0) Wake(rule_of_row_[t]);
  }
  // Negative once the queue is empty.
  int Next() {
    if (num_waiting_ == 0) {
      for (const int rule : done_) is_waiting_[rule] = 0;
      done_.clear();
      return -1;
    }
    while (levels_[lowest_].empty()) ++lowest_;
    const int rule = levels_[lowest_].back();
    levels_[lowest_].pop_back();
    --num_waiting_;
    // Only its own change could wake it again, and it stays marked until the queue has run dry.
    done_.push_back(rule);
    return rule;
  }

  // The first value that the rule's constraints allow, or else the one that breaks them least.
  // sum_of(t) is a linear row's sum under `values`.
  template <typename SumOf>
  ValueIndex Compute(int rule, const Assignment& values, SumOf sum_of) {
    rests_.clear();
    for (const Bound& bound : bounds_[rule]) {
      rests_.push_back(sum_of(bound.row) - bound.Share(values[patterns_.defined[rule].y]));
    }
    return Solve(rule, values);
  }
  void ComputeAll(Assignment& values);

 private:
  // The defined variable's part in one of its linear rows.
  struct Bound {
    int row = 0;
    int64_t low = 0;
    int64_t high = 0;
    int64_t slope = 0;
    const int64_t* coefficients = nullptr;  // For each value, if it has no slope.

    int64_t Share(ValueIndex a) const { return slope != 0 ? slope * a : coefficients[a]; }
  };

  void Wake(int rule) {
    if (is_waiting_[rule] != 0) return;
    is_waiting_[rule] = 1;
    lowest_ = num_waiting_++ == 0 ? level_of_[rule] : std::min(lowest_, level_of_[rule]);
    levels_[level_of_[rule]].push_back(rule);
  }
  ValueIndex Solve(int rule, const Assignment& values);
  int64_t Breach(int rule, ValueIndex a, const Assignment& values);

  const Patterns& patterns_;
  std::vector<int> rule_of_;
  std::vector<int> rule_of_row_;
  std::vector<bool> is_read_;
  std::vector<bool> is_result_;  // For each rule.
  std::set<std::vector<int>> distinct_images_;
  std::vector<Image> image_of_;  // For each rule.
  Lists<Image> images_;
  Lists<int> table_readers_;
  Lists<Bound> bounds_;
  std::vector<std::vector<int64_t>> coefficients_;

  std::vector<int> level_of_;
  std::vector<std::vector<int>> levels_;
  std::vector<uint8_t> is_waiting_;
  std::vector<int> done_;
  int num_waiting_ = 0;
  int lowest_ = 0;

  std::vector<int64_t> rests_;  // Of the rule in hand: each linear row's sum without its variable.
  Assignment tuple_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_RULES_H_
