#include "model/rewrite/substitution.h"

#include <algorithm>
#include <utility>

#include "model/expressions/globals.h"
#include "model/limits.h"
#include "model/rewrite/simplify.h"

namespace trailbound::internal::rewrite {

Substitution::Substitution(const Graph& from, Graph& to, const Poll& poll)
    : from_(from),
      to_(to),
      poll_(poll),
      replacements_(from.size(), kNone),
      images_(from.size(), kNone) {}

Node Substitution::ImageOf(Node root) {
  const auto lacks_image = [&](Node node) { return images_[IndexOf(node)] == kNone; };
  for (absl::InlinedVector<Node, 16> path = {root}; !path.empty();) {
    const Node node = path.back();
    const Node replacement = replacements_[IndexOf(node)];
    const size_t depth = path.size();
    if (!lacks_image(node)) {
      path.pop_back();
    } else if (replacement == kNone) {
      const auto& operands = from_[node].operands;
      std::copy_if(operands.rbegin(), operands.rend(), std::back_inserter(path), lacks_image);
      if (path.size() == depth) images_[IndexOf(node)] = Rebuild(node);
    } else if (lacks_image(replacement)) {
      path.push_back(replacement);
    } else {
      images_[IndexOf(node)] = StandIn(node, images_[IndexOf(replacement)]);
    }
  }
  return images_[IndexOf(root)];
}

// What replaces a Boolean may be a count, which other conditions keep at 0 or 1.
Node Substitution::ImageOfCondition(Node condition) {
  const Node image = ImageOf(condition);
  return to_[image].kind == Kind::kWithin ? image : SimpleWithin(to_, image, {{1, kBeyond}});
}

// Along a chain of definitions, bounds may grow until they overflow.
Node Substitution::StandIn(Node node, Node image) {
  constexpr int64_t kHuge = int64_t{1} << 32;
  const Entry& old = from_[node];
  const bool has_grown = SpanOf(to_[image]) > std::max(kHuge, 4 * SpanOf(old));
  return has_grown && old.kind == Kind::kVariable ? to_.Clamp(image, old.low, old.high) : image;
}

Node Substitution::Rebuild(Node node) {
  constexpr int64_t kWorkPerOperand = 40;
  constexpr int64_t kWorkPerNode = 400;
  const Entry& entry = from_[node];
  const auto stays = [&](Node operand) { return images_[IndexOf(operand)] == operand; };
  if (is_in_place() && std::ranges::all_of(entry.operands, stays)) return node;
  poll_(kWorkPerNode + kWorkPerOperand * std::ssize(entry.operands));
  if (entry.kind == Kind::kSum) return RebuildSum(entry);
  if (entry.kind == Kind::kWithin) return RebuildTest(entry);

  std::vector<Node> operands;
  operands.reserve(entry.operands.size());
  for (const Node operand : entry.operands) operands.push_back(images_[IndexOf(operand)]);
  if (entry.kind == Kind::kOperation) return RebuildOperation(entry, std::move(operands));
  if (entry.kind == Kind::kElement)
    return to_.Element(operands[0], {operands.begin() + 1, operands.end()});
  if (entry.kind == Kind::kLookup) {
    const auto [array, is_new] = arrays_.try_emplace(entry.numbers[0]);
    const std::span<const int64_t> entries = from_.ArrayOf(entry);
    if (is_new) array->second = to_.Share(std::vector(entries.begin(), entries.end()));
    return to_.Lookup(operands[0], array->second);
  }
  if (!IsGlobal(entry)) return to_.Constant(entry.low);
  // The image of a task's presence need not be a condition.
  for (size_t i = 4; HasTasks(entry) && i < operands.size(); i += 4)
    operands[i] = SimpleWithin(to_, operands[i], {{1, kBeyond}});
  return GlobalLike(to_, entry, std::move(operands));
}

Node Substitution::RebuildOperation(const Entry& entry, std::vector<Node> operands) {
  if (is_in_place()) return SimpleOperation(to_, entry.op(), std::move(operands));
  const Node image = to_.Apply(entry.op(), std::move(operands));
  if (std::max(-to_[image].low, to_[image].high) > kMaxNumber) {
    to_.TakePremises();
    to_.Narrow(image, entry.low, entry.high);
    std::ranges::copy(to_.TakePremises(), std::back_inserter(narrowings_));
  }
  return image;
}

Node Substitution::RebuildSum(const Entry& entry) {
  std::vector<Term> terms;
  terms.reserve(entry.operands.size());
  for (size_t i = 0; i < entry.operands.size(); ++i)
    terms.push_back({images_[IndexOf(entry.operands[i])], entry.numbers[i]});
  return is_in_place() ? SimpleSum(to_, std::move(terms), entry.numbers.back())
                       : to_.Sum(std::move(terms), entry.numbers.back());
}

Node Substitution::RebuildTest(const Entry& entry) {
  const Node image = images_[IndexOf(entry.operands[0])];
  IntervalSet set;
  for (size_t i = 0; i < entry.numbers.size(); i += 2)
    set.push_back({entry.numbers[i], entry.numbers[i + 1]});
  if (!is_in_place()) return to_.Within(image, std::move(set));
  // An end that was only the operand's bound is no side of the test, if the image's are wider.
  const Entry& operand = from_[entry.operands[0]];
  if (set.front().low == operand.low) set.front().low = -kBeyond;
  if (set.back().high == operand.high) set.back().high = kBeyond;
  return SimpleWithin(to_, image, std::move(set));
}

}  // namespace trailbound::internal::rewrite
