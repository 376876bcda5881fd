#include "search/graph/invariants/invariants.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

#include "model/expressions/values.h"

namespace trailbound::internal::graph {

Invariants::Invariants(const Wiring& wiring, Meter& meter)
    : wiring_(wiring),
      meter_(meter),
      cells_(wiring.cells.size()),
      kept_(cells_.size()),
      links_(cells_.size()) {
  int deepest = 0;
  for (CellId cell = 0; cell < wiring.num_cells(); ++cell) {
    const CellSpec& spec = wiring.cells[cell];
    Cell& own = cells_[cell];
    own.low = spec.bounds.low;
    own.last = static_cast<uint32_t>(std::min<int64_t>(spec.num_values() - 1, UINT32_MAX));
    own.is_sum = spec.kind == CellKind::kSum;
    for (const Input& input : wiring.InputsOf(cell))
      own.level = std::max(own.level, cells_[input.cell].level + 1);
    deepest = std::max(deepest, own.level);
  }
  std::vector<int> sizes(deepest + 1, 1);
  for (const Cell& cell : cells_) ++sizes[cell.level];
  queues_.resize(cells_.size() + sizes.size());
  for (CellId* next = queues_.data(); const int size : sizes)
    queue_begins_.push_back(std::exchange(next, next + size));
  queue_ends_ = queue_begins_;
  hardness_.assign(wiring.num_families, 1);
  busy_levels_.resize(deepest / 64 + 1);
  for (const auto& make : wiring.global_makers) globals_.push_back(make());
  WireSums();
  WireCosts();
  WireReaders();
  meter.Charge(100 * std::ssize(cells_) + 20 * (std::ssize(wiring.inputs) + points_.num_items()));
}

void Invariants::WireSums() {
  const auto for_each_term = [&](auto visit) {
    for (CellId sum = 0; sum < wiring_.num_cells(); ++sum) {
      if (!cells_[sum].is_sum) continue;
      for (const Input& input : wiring_.InputsOf(sum)) visit(sum, input);
    }
  };
  for_each_term([&](CellId, const Input& input) {
    cells_[input.cell].flags |= input.image ? kPoints : kSlopes;
  });
  int64_t num_slots = 0;
  for (Cell& cell : cells_) {
    cell.first_slot = static_cast<uint32_t>(num_slots);
    if ((cell.flags & kPoints) != 0) num_slots += cell.last + 1;
  }
  slopes_ = Lists<Share>(wiring_.num_cells(), [&](auto add) {
    for_each_term([&](CellId sum, const Input& input) {
      if (input.image == nullptr) add(input.cell, Share{sum, input.coefficient});
    });
  });
  points_ = Lists<Share>(num_slots, [&](auto add) {
    for_each_term([&](CellId sum, const Input& input) {
      if (input.image == nullptr) return;
      const Cell& source = cells_[input.cell];
      for (const auto [argument, result] : input.image->points()) {
        add(source.first_slot + argument - source.low,
            Share{sum, input.coefficient * (result - input.image->usual())});
      }
    });
  });
}

void Invariants::WireCosts() {
  const int n = wiring_.num_cells();
  const std::vector<Constraint>& constraints = wiring_.constraints;
  for (const Constraint& constraint : constraints)
    rules_.push_back({.family = constraint.family, .range = constraint.range});
  broken_.Add(static_cast<int>(constraints.size()));
  rules_of_ = Lists<int>(n, [&](auto add) {
    for (int c = 0; c < std::ssize(constraints); ++c) {
      if (constraints[c].cell != kNoCell && constraints[c].matrix == nullptr)
        add(constraints[c].cell, c);
    }
  });
  const auto add_ends = [](auto add, CellId first, CellId second, const Matrix* matrix, End end) {
    for (int side = 0; side < 2; ++side, matrix = matrix->transposed, std::swap(first, second)) {
      end.entries = matrix->entries.data();
      end.width = matrix->width;
      end.other = second;
      add(first, end);
    }
  };
  soft_ends_ = Lists<End>(n, [&](auto add) {
    for (const PairCost& pair : wiring_.pair_costs)
      add_ends(add, pair.first, pair.second, pair.matrix, {.weight = pair.weight});
  });
  hard_ends_ = Lists<End>(n, [&](auto add) {
    for (int c = 0; c < std::ssize(constraints); ++c) {
      const Constraint& pair = constraints[c];
      if (pair.matrix != nullptr)
        add_ends(add, pair.cell, pair.second, pair.matrix, {.constraint = c});
    }
  });
  for (CellId cell = 0; cell < n; ++cell) {
    const CellSpec& spec = wiring_.cells[cell];
    Cell& own = cells_[cell];
    own.first_price = static_cast<uint32_t>(spec.first_price);
    if (spec.first_price >= 0) own.flags |= kPrices;
    if (spec.weight != 0) own.flags |= kWeight;
    if (!rules_of_[cell].empty()) own.flags |= kRules;
    if (!soft_ends_[cell].empty() || !hard_ends_[cell].empty()) own.flags |= kPairs;
  }
}

void Invariants::WireReaders() {
  readers_ = Lists<Reader>(wiring_.num_cells(), [&](auto add) {
    for (CellId cell = 0; cell < wiring_.num_cells(); ++cell) {
      const CellKind kind = wiring_.cells[cell].kind;
      const std::span<const Input> inputs = wiring_.InputsOf(cell);
      for (int i = 0; kind != CellKind::kSum && i < std::ssize(inputs); ++i) {
        const bool is_entry = kind == CellKind::kElement && i > 0;
        cells_[inputs[i].cell].flags |= is_entry ? kEntry : kReaders;
        if (!is_entry) add(inputs[i].cell, Reader{cell, kind == CellKind::kGlobal ? i : -1});
      }
    }
  });
}

void Invariants::Reset(std::span<const int64_t> numbers) {
  for (CellId cell = 0; cell < wiring_.num_cells(); ++cell) {
    const CellSpec& spec = wiring_.cells[cell];
    int64_t& own = cells_[cell].value;
    if (spec.kind == CellKind::kVariable) {
      own = numbers[cell];
    } else if (spec.kind == CellKind::kSum) {
      own = spec.constant;
      for (const auto& [input, coefficient, image] : wiring_.InputsOf(cell)) {
        const Cell& source = cells_[input];
        own += coefficient *
               (image ? image->At(source.low + static_cast<int64_t>(source.SlotOf(source.value)))
                      : source.value);
      }
    } else {
      own = spec.kind == CellKind::kGlobal ? GlobalOf(cell).Reset(*this) : Compute(cell);
    }
    kept_[cell] = own;
  }
  for (int c = 0; c < std::ssize(rules_); ++c) {
    const auto& [cell, second, range, matrix, family] = wiring_.constraints[c];
    int64_t& degree = rules_[c].degree;
    degree = cell == kNoCell ? 0
             : matrix        ? static_cast<int64_t>(EntryOf(*matrix, cell, second))
                             : rules_[c].DegreeAt(value(cell));
    broken_.Mark(c, degree > 0);
  }
  num_broken_ = static_cast<int>(broken().size());
  cell_writes_.clear();
  degree_writes_.clear();
  slot_writes_.clear();
  link_writes_.clear();
  meter_.Charge(10 * (std::ssize(cells_) + std::ssize(wiring_.inputs) + std::ssize(rules_)));
  Recount();
}

void Invariants::Recount() {
  cost_ = wiring_.constant_cost;
  for (CellId cell = 0; cell < wiring_.num_cells(); ++cell) {
    const Cell& own = cells_[cell];
    if ((own.flags & kPrices) != 0)
      cost_ += wiring_.prices[own.first_price + own.SlotOf(own.value)];
    if ((own.flags & kWeight) != 0)
      cost_ += wiring_.cells[cell].weight * static_cast<double>(own.value);
  }
  for (const PairCost& pair : wiring_.pair_costs)
    cost_ += pair.weight * EntryOf(*pair.matrix, pair.first, pair.second);
  SetHardness(hardness_);
  meter_.Charge(3 * (std::ssize(cells_) + std::ssize(wiring_.pair_costs)));
  committed_ = mark();
}

void Invariants::SetHardness(std::span<const double> hardness) {
  for (size_t family = 0; family < hardness.size(); ++family) hardness_[family] = hardness[family];
  penalty_ = 0;
  for (const int c : broken())
    penalty_ += WeightOf(rules_[c]) * static_cast<double>(rules_[c].degree);
  committed_.penalty = penalty_;
}

void Invariants::SetRange(int c, expr::Interval range) {
  rules_[c].range = range;
  Report(c, rules_[c].DegreeAt(value(wiring_.constraints[c].cell)));
  Commit();
}

void Invariants::SetWeight(int c, double weight) {
  penalty_ += (weight - rules_[c].weight) * hardness_[rules_[c].family] *
              static_cast<double>(rules_[c].degree);
  committed_.penalty = penalty_;
  rules_[c].weight = weight;
}

void Invariants::PublishToPairs(CellId cell, uint64_t from, uint64_t to) {
  double change = 0;
  for (const End& end : soft_ends_[cell]) {
    const Cell& other = cells_[end.other];
    const double* const column = end.entries + other.SlotOf(other.value);
    change += end.weight * (column[to * end.width] - column[from * end.width]);
  }
  cost_ += change;
  for (const End& end : hard_ends_[cell]) {
    const Cell& other = cells_[end.other];
    const double* const column = end.entries + other.SlotOf(other.value);
    const double degree = column[to * end.width];
    if (degree != column[from * end.width]) SetDegree(end.constraint, static_cast<int64_t>(degree));
  }
  steps_ += (std::ssize(soft_ends_[cell]) + std::ssize(hard_ends_[cell])) * 2 / 3;
}

void Invariants::PublishToReaders(CellId cell, int64_t from, int64_t to) {
  const Cell& own = cells_[cell];
  const uint8_t flags = own.flags;
  uint64_t levels = 0;
  steps_ += 3;
  if ((flags & kSlopes) != 0) levels |= AddAll(slopes_[cell], to - from);
  if ((flags & kPoints) != 0) {
    levels |= AddAll(points_[static_cast<int64_t>(own.first_slot + own.SlotOf(from))], -1);
    levels |= AddAll(points_[static_cast<int64_t>(own.first_slot + own.SlotOf(to))], 1);
  }
  if ((flags & kWeight) != 0) cost_ += wiring_.cells[cell].weight * static_cast<double>(to - from);
  if ((flags & kPairs) != 0) PublishToPairs(cell, own.SlotOf(from), own.SlotOf(to));
  if ((flags & kReaders) != 0) {
    for (const auto [reader, position] : readers_[cell]) {
      if (position < 0 || GlobalOf(reader).Notify(*this, position, from, to))
        levels |= Enqueue(reader);
      steps_ += position < 0 ? 1 : 3;
    }
  }
  if ((flags & kEntry) != 0) {
    for (CellId element = links_[cell].first_element; element != kNoCell;
         element = links_[element].after)
      levels |= Enqueue(element);
  }
  busy_levels_[0] |= levels;
}

[[gnu::always_inline]] inline void Invariants::Publish(CellId cell, int64_t to) {
  Cell& own = cells_[cell];
  const int64_t from = std::exchange(own.value, to);
  const uint8_t flags = own.flags;
  cell_writes_.push_back({cell, from});
  if ((flags & kPrices) != 0) {
    const double* const prices = &wiring_.prices[own.first_price];
    cost_ += prices[own.SlotOf(to)] - prices[own.SlotOf(from)];
  }
  if ((flags & kRules) != 0) {
    for (const int c : rules_of_[cell]) Report(c, rules_[c].DegreeAt(to));
    steps_ += 2;
  }
  if ((flags & ~(kPrices | kRules)) != 0) PublishToReaders(cell, from, to);
}

void Invariants::Set(VarId x, int64_t number) {
  if (number != cells_[x].value) Publish(x, number);
}

void Invariants::Relink(CellId element, CellId entry) {
  Link& link = links_[element];
  if (link.entry != kNoCell) {
    (link.before != kNoCell ? links_[link.before].after : links_[link.entry].first_element) =
        link.after;
    if (link.after != kNoCell) links_[link.after].before = link.before;
  }
  link.entry = entry;
  link.before = kNoCell;
  link.after = std::exchange(links_[entry].first_element, element);
  if (link.after != kNoCell) links_[link.after].before = element;
}

int64_t Invariants::Compute(CellId cell) {
  const CellSpec& spec = wiring_.cells[cell];
  if (spec.kind == CellKind::kGlobal) return globals_[spec.detail]->Update(*this, value(cell));
  const std::span<const Input> inputs = wiring_.InputsOf(cell);
  const int64_t first = value(inputs[0].cell);
  steps_ += 3;
  switch (spec.kind) {
    case CellKind::kWithin: {
      if (spec.numbers.size() == 2)
        return first >= spec.numbers[0] && first <= spec.numbers[1] ? 1 : 0;
      const auto end = std::ranges::lower_bound(spec.numbers, first);
      return end != spec.numbers.end() && (*end == first || (end - spec.numbers.begin()) % 2 == 1)
                 ? 1
                 : 0;
    }
    case CellKind::kLookup:
      return spec.numbers[std::clamp<int64_t>(first, 0, std::ssize(spec.numbers) - 1)];
    case CellKind::kIndex:
      return wiring_.domains[spec.detail].IndexOf(first);
    case CellKind::kElement: {
      const CellId entry = inputs[1 + std::clamp<int64_t>(first, 0, std::ssize(inputs) - 2)].cell;
      if (entry != links_[cell].entry) {
        link_writes_.push_back({cell, links_[cell].entry});
        Relink(cell, entry);
      }
      return value(entry);
    }
    default: {
      std::array<int64_t, kMostOperands>
          operands;  // NOLINT(cppcoreguidelines-pro-type-member-init)
      for (size_t i = 0; i < inputs.size(); ++i) operands[i] = value(inputs[i].cell);
      return expr::ResultOf(static_cast<expr::Operator>(spec.detail),
                            {operands.data(), inputs.size()});
    }
  }
}

void Invariants::RunLevel(int level) {
  const std::span<const CellId> waiting(queue_begins_[level], queue_ends_[level]);
  queue_ends_[level] = queue_begins_[level];
  steps_ += 2 + 2 * std::ssize(waiting);
  for (const CellId cell : waiting) {
    Cell& own = cells_[cell];
    own.is_waiting = false;
    const int64_t to = own.is_sum ? own.value + std::exchange(own.pending, 0) : Compute(cell);
    if (to != own.value) Publish(cell, to);
  }
}

// A cell's readers are on higher levels, so each is computed once.
void Invariants::Propagate() {
  for (int word = 0; word <= last_busy_word_; ++word) {
    while (busy_levels_[word] != 0) {
      const int level = 64 * word + std::countr_zero(busy_levels_[word]);
      busy_levels_[word] &= busy_levels_[word] - 1;
      RunLevel(level);
    }
  }
  last_busy_word_ = 0;
  constexpr int64_t kWorkPerStep = 3;
  meter_.Charge(kWorkPerStep * std::exchange(steps_, 1));
}

void Invariants::Undo(const Mark& mark) {
  for (size_t i = cell_writes_.size(); i-- > mark.cells;)
    cells_[cell_writes_[i].id].value = cell_writes_[i].before;
  for (size_t i = degree_writes_.size(); i-- > mark.degrees;)
    rules_[degree_writes_[i].id].degree = degree_writes_[i].before;
  for (size_t i = slot_writes_.size(); i-- > mark.slots;)
    *slot_writes_[i].first = slot_writes_[i].second;
  for (size_t i = link_writes_.size(); i-- > mark.links;)
    Relink(link_writes_[i].id, static_cast<CellId>(link_writes_[i].before));
  cell_writes_.resize(mark.cells);
  degree_writes_.resize(mark.degrees);
  slot_writes_.resize(mark.slots);
  link_writes_.resize(mark.links);
  cost_ = mark.cost;
  penalty_ = mark.penalty;
  num_broken_ = mark.num_broken;
}

void Invariants::Commit() {
  // A double that has been this large has lost its last digits, if only within the move.
  constexpr double kInexact = 0x1p50;
  double peak = std::abs(committed_.cost);
  for (const auto& [cell, earlier] : cell_writes_) {
    const Cell& own = cells_[cell];
    kept_[cell] = own.value;
    if ((own.flags & kWeight) != 0)
      peak = std::max(peak, std::abs(wiring_.cells[cell].weight * static_cast<double>(earlier)));
    if ((own.flags & kPrices) != 0)
      peak = std::max(peak, std::abs(wiring_.prices[own.first_price + own.SlotOf(earlier)]));
  }
  for (const Write& write : degree_writes_) broken_.Mark(write.id, rules_[write.id].degree > 0);
  meter_.Charge(2 * std::ssize(cell_writes_) + 5 * std::ssize(degree_writes_));
  cell_writes_.clear();
  degree_writes_.clear();
  slot_writes_.clear();
  link_writes_.clear();
  if (num_broken_ == 0) penalty_ = 0;
  if (peak > kInexact && std::abs(cost_) <= kInexact) Recount();
  committed_ = mark();
}

}  // namespace trailbound::internal::graph
