// The images of nodes once some are replaced by others, in the same graph or in a new one.
#ifndef TRAILBOUND_MODEL_REWRITE_SUBSTITUTION_H_
#define TRAILBOUND_MODEL_REWRITE_SUBSTITUTION_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "model/rewrite/conditions.h"

namespace trailbound::internal::rewrite {

// Is told of work, in about nanoseconds, and may throw to end it.
using Poll = std::function<void(int64_t)>;

// In the same graph, what is unaffected stays, and the rest is simplified. That assumes that each
// replacement keeps to the bounds of what it replaces, which some condition must see to. In a new
// graph, nodes are copied as they are.
class Substitution {
 public:
  Substitution(const Graph& from, Graph& to, const Poll& poll);

  // `by` is a node of `from`, and has its own image. It must not lead back to `node`.
  void Replace(Node node, Node by) { replacements_[IndexOf(node)] = by; }
  // `image` is a node of `to`. In a new graph, each variable that is met needs one.
  void SetImage(Node node, Node image) { images_[IndexOf(node)] = image; }

  Node ImageOf(Node root);
  Node ImageOfCondition(Node condition);

  // In a new graph, an operation that would overflow is narrowed as it was in the old. These
  // conditions say so, and must be required: their own images always hold.
  const std::vector<Node>& narrowings() const { return narrowings_; }

 private:
  static constexpr Node kNone{-1};

  bool is_in_place() const { return &from_ == &to_; }
  Node Rebuild(Node node);
  Node RebuildOperation(const Entry& entry, std::vector<Node> operands);
  Node RebuildSum(const Entry& entry);
  Node RebuildTest(const Entry& entry);
  Node StandIn(Node node, Node image);

  const Graph& from_;
  Graph& to_;
  const Poll& poll_;
  std::vector<Node> replacements_;
  std::vector<Node> images_;
  absl::flat_hash_map<int64_t, expr::ArrayId> arrays_;
  std::vector<Node> narrowings_;
};

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_MODEL_REWRITE_SUBSTITUTION_H_
