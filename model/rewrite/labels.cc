#include "model/rewrite/labels.h"

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <optional>

#include "base/disjoint_sets.h"

namespace trailbound::internal::rewrite {
namespace {

// Labels that leave more than this many numbers for each value say little, and make tables large.
constexpr int64_t kMostSpread = 4;

class Labeller {
 public:
  Labeller(const Draft& draft, const std::vector<std::vector<Node>>& groups)
      : draft_(draft), groups_(groups), members_(draft.graph().size()), labels_(groups.size()) {
    for (int g = 0; g < std::ssize(groups); ++g) {
      for (int i = 0; i < std::ssize(groups[g]); ++i)
        members_[IndexOf(groups[g][i])] = {g, i, size_++};
      largest_ = std::max<int64_t>(largest_, std::ssize(groups[g]));
    }
    classes_.Grow(size_);
  }

  std::vector<std::vector<int64_t>> Run() {
    std::vector<Node> last_sum(groups_.size(), Node{-1});
    for (const Node node : draft_.live()) {
      if (draft_[node].kind != Kind::kSum) continue;
      TakeWeights(draft_[node]);
      JoinCrossing(node, last_sum);
    }
    const std::optional<std::vector<int64_t>> depths = DepthsOfClasses();
    for (size_t g = 0; g < groups_.size(); ++g) {
      if (!labels_[g].empty()) continue;
      for (const Node node : groups_[g]) {
        const Member member = members_[IndexOf(node)];
        labels_[g].push_back(depths ? (*depths)[classes_.Find(member.id)] : member.place);
      }
    }
    return std::move(labels_);
  }

 private:
  struct Member {
    int group = -1;
    int place = 0;
    int id = 0;
  };

  // A sum with rising weights on one group, and at most one other term, spells out its number.
  void TakeWeights(const Entry& sum) {
    const int g = members_[IndexOf(sum.operands[sum.operands.size() / 2])].group;
    if (g < 0 || !labels_[g].empty() || sum.operands.size() + 1 < groups_[g].size()) return;
    std::vector<int64_t> weights(groups_[g].size());
    int others = 0;
    for (size_t i = 0; i < sum.operands.size() && others < 2; ++i) {
      const Member member = members_[IndexOf(sum.operands[i])];
      if (member.group == g) weights[member.place] = std::abs(sum.numbers[i]);
      others += member.group == g ? 0 : 1;
    }
    const bool rises = std::ranges::adjacent_find(weights, std::greater_equal()) == weights.end();
    if (others < 2 && rises && weights.back() - weights[0] < kMostSpread * largest_)
      labels_[g] = std::move(weights);
  }

  // A sum with one Boolean from each of several groups, and a slack or two, counts one thing.
  void JoinCrossing(Node node, std::vector<Node>& last_sum) {
    constexpr size_t kFewestCrossed = 3;
    constexpr size_t kMostOthers = 2;
    const Entry& sum = draft_[node];
    absl::InlinedVector<int, 16> ids;
    for (const Node operand : sum.operands) {
      const Member member = members_[IndexOf(operand)];
      if (member.group < 0) continue;
      if (std::exchange(last_sum[member.group], node) == node) return;
      ids.push_back(member.id);
    }
    if (ids.size() < kFewestCrossed || ids.size() + kMostOthers < sum.operands.size()) return;
    for (const int id : ids) classes_.Join(ids[0], id);
  }

  // The least numbers for the classes that keep each group in its order, if there are any.
  std::optional<std::vector<int64_t>> DepthsOfClasses() {
    std::vector<std::vector<int>> successors(size_);
    std::vector<int> waiting(size_);
    for (const std::vector<Node>& group : groups_) {
      for (size_t i = 1; i < group.size(); ++i) {
        const int id = members_[IndexOf(group[i])].id;
        successors[classes_.Find(id - 1)].push_back(classes_.Find(id));
        ++waiting[classes_.Find(id)];
      }
    }
    std::vector<int> order;
    for (int id = 0; id < size_; ++id) {
      if (waiting[id] == 0) order.push_back(id);
    }
    std::vector<int64_t> depths(size_);
    for (size_t i = 0; i < order.size(); ++i) {
      for (const int next : successors[order[i]]) {
        depths[next] = std::max(depths[next], depths[order[i]] + 1);
        if (depths[next] >= kMostSpread * largest_) return std::nullopt;
        if (--waiting[next] == 0) order.push_back(next);
      }
    }
    return std::ssize(order) == size_ ? std::optional(std::move(depths)) : std::nullopt;
  }

  const Draft& draft_;
  const std::vector<std::vector<Node>>& groups_;
  std::vector<Member> members_;  // By node.
  std::vector<std::vector<int64_t>> labels_;
  int size_ = 0;
  int64_t largest_ = 0;
  DisjointSets classes_;
};

}  // namespace

std::vector<std::vector<int64_t>> ChooseLabels(const Draft& draft,
                                               const std::vector<std::vector<Node>>& groups) {
  return Labeller(draft, groups).Run();
}

}  // namespace trailbound::internal::rewrite
