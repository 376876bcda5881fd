// The graph's store, and its sums and sets.
#include "model/expressions/graph.h"

#include <algorithm>
#include <numeric>

#include "absl/strings/str_cat.h"
#include "model/limits.h"

namespace trailbound::internal::expr {
namespace {

Wide DividedDown(Wide a, Wide b) { return a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0); }
Wide DividedUp(Wide a, Wide b) { return -DividedDown(-a, b); }

IntervalSet Tidied(IntervalSet set, Interval bounds) {
  std::ranges::sort(set, {}, &Interval::low);
  IntervalSet tidy;
  for (const Interval& given : set) {
    const Interval part = {std::max(given.low, bounds.low), std::min(given.high, bounds.high)};
    if (part.low > part.high) continue;
    if (tidy.empty() || tidy.back().high + 1 < part.low) tidy.push_back(part);
    tidy.back().high = std::max(tidy.back().high, part.high);
  }
  return tidy;
}

uint32_t HashOfNode(Kind kind, const auto& operands, const auto& numbers) {
  uint64_t hash = Scramble(static_cast<uint64_t>(kind));
  for (const Node operand : operands) hash = Scramble(hash ^ static_cast<uint64_t>(operand));
  for (const int64_t number : numbers) hash = Scramble(hash ^ static_cast<uint64_t>(number));
  return static_cast<uint32_t>(hash);
}

absl::Status SumOverflow() {
  return absl::InvalidArgumentError("a sum may overflow: its terms can add up to more than 2^60");
}

}  // namespace

bool Contains(const IntervalSet& set, int64_t number) {
  const auto found = std::ranges::lower_bound(set, number, {}, &Interval::high);
  return found != set.end() && found->low <= number;
}

IntervalSet Complement(const IntervalSet& set) {
  IntervalSet gaps;
  int64_t next = -kBeyond;
  for (const Interval& part : set) {
    if (next < part.low) gaps.push_back({next, part.low - 1});
    next = part.high + 1;
  }
  if (next <= kBeyond) gaps.push_back({next, kBeyond});
  return gaps;
}

Node Graph::Make(Kind kind, std::span<const Node> operands, std::span<const int64_t> numbers,
                 Interval bounds) {
  if (kind > Kind::kVariable && bounds.low == bounds.high && Magnitude(bounds.low) < kBeyond) {
    return Constant(bounds.low);
  }
  const uint32_t hash = HashOfNode(kind, operands, numbers);
  const size_t mask = slots_.size() - 1;
  for (size_t i = hash & mask; slots_[i].node != Node{-1}; i = (i + 1) & mask) {
    if (slots_[i].hash != hash) continue;
    const Entry& known = (*this)[slots_[i].node];
    if (known.kind == kind && std::ranges::equal(known.operands, operands) &&
        std::ranges::equal(known.numbers, numbers)) {
      return slots_[i].node;
    }
  }
  const Node node{size()};
  Entry entry = {.kind = kind, .low = bounds.low, .high = bounds.high};
  entry.operands.assign(operands.begin(), operands.end());
  entry.numbers.assign(numbers.begin(), numbers.end());
  Describe(entry, node);
  entries_.push_back(std::move(entry));
  Index({hash, node});
  return node;
}

// Nodes come in their order, so the node is also the number of slots in use.
void Graph::Index(Slot added) {
  const auto put = [&](Slot slot) {
    const size_t mask = slots_.size() - 1;
    size_t i = slot.hash & mask;
    while (slots_[i].node != Node{-1}) i = (i + 1) & mask;
    slots_[i] = slot;
  };
  if (2 * static_cast<size_t>(added.node) >= slots_.size()) {
    for (const Slot slot : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (slot.node != Node{-1}) put(slot);
    }
  }
  put(added);
}

void Graph::Reindex() {
  std::ranges::fill(slots_, Slot());
  for (int i = 0; i < size(); ++i) {
    const Entry& entry = entries_[i];
    Index({HashOfNode(entry.kind, entry.operands, entry.numbers), Node{i}});
  }
  arrays_by_hash_.clear();
  for (int i = 0; i < std::ssize(arrays_); ++i)
    arrays_by_hash_.emplace(arrays_[i]->hash, ArrayId{i});
}

std::shared_ptr<const ConstantArray> ConstantArray::Of(std::vector<int64_t> entries) {
  ConstantArray array = {.entries = std::move(entries), .bounds = {kBeyond, -kBeyond}};
  for (const int64_t entry : array.entries) {
    array.bounds = {std::min(array.bounds.low, entry), std::max(array.bounds.high, entry)};
    array.hash = Scramble(array.hash + 1 + static_cast<uint64_t>(entry));
  }
  return std::make_shared<const ConstantArray>(std::move(array));
}

ArrayId Graph::Share(std::shared_ptr<const ConstantArray> array) {
  for (auto [twin, end] = arrays_by_hash_.equal_range(array->hash); twin != end; ++twin) {
    const auto& known = arrays_[static_cast<int>(twin->second)];
    if (known == array || known->entries == array->entries) return twin->second;
  }
  const ArrayId id{static_cast<int32_t>(arrays_.size())};
  arrays_by_hash_.emplace(array->hash, id);
  arrays_.push_back(std::move(array));
  return id;
}

void Graph::Describe(Entry& entry, Node node) {
  entry.pivot = node;
  if (entry.kind == Kind::kVariable) {
    entry.support = {node};
    entry.tuples = numberings_[entry.numbers[0]].size;
    return;
  }
  bool one_pivot = true;
  for (const Node operand : entry.operands) {
    Entry& below = entries_[static_cast<int>(operand)];
    if (below.kind == Kind::kConstant) continue;
    ++below.uses;
    one_pivot = one_pivot && (entry.size == 0 || entry.pivot == below.pivot);
    entry.pivot = below.pivot;
    entry.size = std::min(entry.size + below.size + 1, Entry::kMaxSize);
    entry.size_above_pivot =
        std::min(entry.size_above_pivot + below.size_above_pivot + 1, Entry::kMaxSize);
    if (below.tuples == kForbidden) entry.tuples = kForbidden;
    for (const Node variable : below.support) {
      const auto place = std::ranges::lower_bound(entry.support, variable);
      if (entry.tuples == kForbidden || (place != entry.support.end() && *place == variable))
        continue;
      entry.support.insert(place, variable);
      entry.tuples = SaturatingMultiply(entry.tuples, (*this)[variable].tuples);
      if (entry.tuples > Entry::kMaxTuples || entry.support.size() > Entry::kMaxSupport) {
        entry.tuples = kForbidden;
      }
    }
  }
  if (entry.tuples == kForbidden) entry.support.clear();
  if (!one_pivot) {
    entry.pivot = node;
    entry.size_above_pivot = 0;
  }
}

Node Graph::Constant(int64_t number) {
  if (Magnitude(number) > kMaxRowSum) {
    Fault(absl::InvalidArgumentError(absl::StrCat("the constant ", number, " is beyond 2^60")));
    number = 0;
  }
  return Make(Kind::kConstant, {}, {&number, 1}, {number, number});
}

Node Graph::Variable(VarId x, const Numbering& numbers) {
  if (numberings_.size() <= static_cast<size_t>(x)) numberings_.resize(x + 1);
  const int64_t id = x;
  if (numberings_[x].size > 0) return Make(Kind::kVariable, {}, {&id, 1}, {});
  const Interval bounds = {numbers.min(), numbers.max()};
  if (std::max(Magnitude(bounds.low), Magnitude(bounds.high)) > kMaxNumber) {
    Fault(absl::InvalidArgumentError("a variable in an expression has a value beyond 2^53"));
    return Constant(0);
  }
  numberings_[x] = numbers;
  return Make(Kind::kVariable, {}, {&id, 1}, bounds);
}

bool Graph::CheckNumber(Node node) {
  const Entry& entry = (*this)[node];
  if (entry.low >= -kMaxNumber && entry.high <= kMaxNumber) return true;
  Fault(absl::InvalidArgumentError("an expression may overflow: it can take a value beyond 2^53"));
  return false;
}

Node Graph::Affine(Node core, Wide factor, Wide constant) {
  if (factor == 1 && constant == 0) return core;
  const Wide a = factor * (*this)[core].low + constant;
  const Wide b = factor * (*this)[core].high + constant;
  const int64_t numbers[] = {Clamped(factor), Clamped(constant)};
  return Make(Kind::kSum, {&core, 1}, numbers, {Clamped(std::min(a, b)), Clamped(std::max(a, b))});
}

Node Graph::Sum(std::vector<Term> terms, Wide constant) {
  Wide reach = Magnitude(constant);
  for (Term& term : terms) {
    const Entry* entry = &(*this)[term.node];
    if (!CheckUsable(term.node)) return Constant(0);
    Wide coefficient = term.coefficient;
    Wide shift = 0;
    if (entry->is_affine()) {
      shift = coefficient * entry->numbers[1];
      coefficient *= entry->numbers[0];
      term.node = entry->operands[0];
      entry = &(*this)[term.node];
    }
    const Wide size = std::max(Magnitude(entry->low), Magnitude(entry->high));
    reach += Magnitude(shift) + Magnitude(Clamped(coefficient)) * size;
    if (reach > kMaxRowSum) {
      Fault(SumOverflow());
      return Constant(0);
    }
    const bool is_fixed = entry->low == entry->high;
    constant += shift + (is_fixed ? coefficient * entry->low : 0);
    term.coefficient = is_fixed ? 0 : Clamped(coefficient);
  }

  std::ranges::sort(terms, {}, &Term::node);
  std::vector<Node> operands;
  std::vector<int64_t> numbers;
  int64_t factor = 0;
  for (size_t i = 0; i < terms.size();) {
    const Node node = terms[i].node;
    int64_t coefficient = 0;
    for (; i < terms.size() && terms[i].node == node; ++i) coefficient += terms[i].coefficient;
    if (coefficient == 0) continue;
    operands.push_back(node);
    numbers.push_back(coefficient);
    factor = std::gcd(factor, coefficient);
  }
  if (operands.empty()) return Constant(Clamped(constant));
  if (operands.size() == 1) return Affine(operands[0], numbers[0], constant);

  if (numbers[0] < 0) factor = -factor;
  Interval bounds = {0, 0};
  for (size_t i = 0; i < operands.size(); ++i) {
    const int64_t coefficient = numbers[i] /= factor;
    const Entry& entry = (*this)[operands[i]];
    bounds.low += coefficient * (coefficient > 0 ? entry.low : entry.high);
    bounds.high += coefficient * (coefficient > 0 ? entry.high : entry.low);
  }
  numbers.push_back(0);
  return Affine(Make(Kind::kSum, operands, numbers, bounds), factor, constant);
}

Node Graph::Within(Node node, IntervalSet set) {
  return CheckUsable(node) ? Test(node, std::move(set)) : Constant(0);
}

Node Graph::Test(Node node, IntervalSet set) {
  const Entry& entry = (*this)[node];
  if (entry.is_affine()) {
    const Wide factor = entry.numbers[0];
    for (Interval& part : set) {
      Wide from = Wide{part.low} - entry.numbers[1];
      Wide to = Wide{part.high} - entry.numbers[1];
      if (factor < 0) std::swap(from, to);
      part = {Clamped(DividedUp(from, factor)), Clamped(DividedDown(to, factor))};
    }
    return Test(entry.operands[0], std::move(set));
  }
  set = Tidied(std::move(set), {entry.low, entry.high});
  if (set.empty()) return Constant(0);
  if (set[0].low == entry.low && set[0].high == entry.high) return Constant(1);
  if (entry.is_condition() && set[0].low == 1) return node;
  if (entry.kind == Kind::kWithin) return Test(entry.operands[0], Complement(TestOf(node).second));
  boost::container::small_vector<int64_t, 4> ends;
  for (const Interval& part : set) ends.insert(ends.end(), {part.low, part.high});
  return Make(Kind::kWithin, {&node, 1}, {ends.data(), ends.size()}, {0, 1});
}

std::pair<Node, IntervalSet> Graph::TestOf(Node condition) const {
  const Entry& entry = (*this)[condition];
  if (entry.kind != Kind::kWithin) return {condition, {{1, 1}}};
  IntervalSet set;
  for (size_t i = 0; i < entry.numbers.size(); i += 2) {
    set.push_back({entry.numbers[i], entry.numbers[i + 1]});
  }
  return {entry.operands[0], std::move(set)};
}

Node Graph::Not(Node condition) { return Between(condition, 0, 0); }

Node Graph::Count(const std::vector<Node>& conditions) {
  std::vector<Term> terms;
  terms.reserve(conditions.size());
  for (const Node condition : conditions) terms.push_back({condition});
  return Sum(std::move(terms));
}

Node Graph::Any(const std::vector<Node>& conditions) {
  return Between(Count(conditions), 1, kBeyond);
}

Node Graph::All(const std::vector<Node>& conditions) {
  return Between(Count(conditions), std::ssize(conditions), kBeyond);
}

void Graph::AddPremise(Node condition) {
  if (condition != Constant(1)) premises_.push_back(condition);
}

// The bounds of a variable or a condition stay, since they are all that says what it is.
void Graph::Tighten(Node node, Interval bounds) {
  Entry& entry = entries_[static_cast<int>(node)];
  bounds = {std::max(bounds.low, entry.low), std::min(bounds.high, entry.high)};
  if (entry.kind <= Kind::kVariable || entry.is_condition() || bounds.low > bounds.high) return;
  entry.low = bounds.low;
  entry.high = bounds.high;
}

void Graph::Assume(Node condition) {
  const Entry& entry = (*this)[condition];
  if (entry.kind != Kind::kWithin || entry.numbers.size() != 2) return;
  Tighten(entry.operands[0], {entry.numbers[0], entry.numbers[1]});
}

void Graph::Narrow(Node node, int64_t low, int64_t high) {
  const Node premise = Test(node, {{low, high}});
  AddPremise(premise);
  Assume(premise);
  Tighten(node, {low, high});
}

}  // namespace trailbound::internal::expr
