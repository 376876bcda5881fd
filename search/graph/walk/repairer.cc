#include "search/graph/walk/repairer.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>

#include "model/expressions/values.h"

namespace trailbound::internal::graph {
namespace {

constexpr int kMostSteps = 40;
constexpr int64_t kWorkPerStep = 25;
// A variable with more numbers is taken for an amount, and moves by no more than it must.
constexpr int64_t kMostLabels = 200;

int64_t DividedDown(int64_t a, int64_t b) {
  return a / b - (a % b != 0 && (a < 0) != (b < 0) ? 1 : 0);
}
int64_t DividedUp(int64_t a, int64_t b) { return -DividedDown(-a, b); }

}  // namespace

Repairer::Repairer(Walk& walk, std::span<const int64_t> radices)
    : walk_(walk),
      state_(walk.state()),
      wiring_(walk.wiring()),
      random_(walk.random()),
      radices_(radices),
      set_in_(wiring_.num_variables(), -1) {}

bool Repairer::Make(VarId x, int64_t number) {
  const int64_t before = state_.value(x);
  if (set_in_[x] == chain_ || !walk_.Set(x, number)) return false;
  set_in_[x] = chain_;
  if (before != number) vacated_.push_back(before);
  return true;
}

void Repairer::MakeSuggested() {
  for (const auto [x, number] : changes_) Make(x, number);
}

int64_t Repairer::DrawOther(VarId x) {
  const Domain& domain = wiring_.domains[x];
  const int64_t present = state_.value(x);
  const int64_t radix = radices_[x];
  if (radix > 0 && random_.Below(4) > 0) {
    const int64_t other = domain.Draw(random_);
    const int64_t mixed = random_.Below(2) == 0 ? other - other % radix + present % radix
                                                : present - present % radix + other % radix;
    if (mixed != present && domain.Contains(mixed)) return mixed;
  }
  if (domain.size() <= kMostLabels || radix > 0 || random_.Below(4) == 0) {
    const int64_t other = domain.At(Domain::DrawBelow(domain.size() - 1, random_));
    return other != present ? other : domain.high();
  }
  const int bits =
      random_.Below(static_cast<int>(std::bit_width(static_cast<uint64_t>(domain.size()))));
  const int64_t distance = 1 + Domain::DrawBelow(int64_t{1} << bits, random_);
  return domain.At(
      std::clamp<int64_t>(domain.RankOf(present) + (random_.Below(2) == 0 ? distance : -distance),
                          0, domain.size() - 1));
}

void Repairer::Begin() {
  changes_.clear();
  need_ = Need::kForced;
  goes_through_element_ = false;
  steps_left_ = kMostSteps;
}

bool Repairer::Suggest(const Wish& wish) {
  Begin();
  return Pursue(wish) && !changes_.empty();
}

bool Repairer::SuggestFor(int constraint) {
  const Constraint& own = wiring_.constraints[constraint];
  if (own.cell == kNoCell) return false;
  if (own.matrix == nullptr)
    return Suggest({own.cell, state_.range(constraint).low, state_.range(constraint).high});
  Begin();
  return PursuePair(own) && !changes_.empty();
}

// A guess, from the few cells below it.
bool Repairer::CanMove(CellId cell, int depth) const {
  constexpr int kDeepest = 3;
  constexpr size_t kMostInputs = 4;
  if (cell < wiring_.num_variables()) return walk_.IsFree(cell) && set_in_[cell] != chain_;
  const std::span<const Input> inputs = wiring_.InputsOf(cell);
  if (depth == kDeepest) return !inputs.empty();
  if (wiring_.cells[cell].kind == CellKind::kElement) {
    const int64_t picked =
        std::clamp<int64_t>(state_.value(inputs[0].cell), 0, std::ssize(inputs) - 2);
    return CanMove(inputs[1 + picked].cell, depth + 1) || CanMove(inputs[0].cell, depth + 1);
  }
  return inputs.size() > kMostInputs || std::ranges::any_of(inputs, [&](const Input& input) {
           return CanMove(input.cell, depth + 1);
         });
}

bool Repairer::Pursue(const Wish& wish) {
  walk_.meter().Charge(kWorkPerStep);
  const CellSpec& spec = wiring_.cells[wish.cell];
  if (--steps_left_ < 0) return false;
  if (spec.kind == CellKind::kVariable) return PursueVariable(wish);
  if (wish.Allows(state_.value(wish.cell))) return true;
  const std::span<const Input> inputs = wiring_.InputsOf(wish.cell);
  switch (spec.kind) {
    case CellKind::kSum:
      return !inputs.empty() && PursueSum(wish);
    case CellKind::kWithin:
      return PursueTest(wish);
    case CellKind::kLookup:
      return PursueAny(inputs[0].cell, [&](int64_t index) {
        return index >= 0 && index < std::ssize(spec.numbers) && wish.Allows(spec.numbers[index]);
      });
    case CellKind::kIndex:
      return PursueAny(inputs[0].cell, [&](int64_t number) {
        return wish.Allows(wiring_.domains[spec.detail].IndexOf(number));
      });
    case CellKind::kElement:
      return PursueElement(wish);
    case CellKind::kOperation:
      return PursueOperation(wish);
    default: {
      const std::optional<Global::Advice> advice =
          state_.GlobalOf(wish.cell).Advise(state_, wish, random_);
      if (!advice) return false;
      need_ = std::max(need_, advice->is_exchange ? Need::kExchange : Need::kChosen);
      return Pursue(advice->wish);
    }
  }
}

bool Repairer::PursueVariable(const Wish& wish) {
  const VarId x = wish.cell;
  const int64_t present = state_.value(x);
  const Domain& domain = wiring_.domains[x];
  const auto take = [&](int64_t number) {
    if (!wish.Allows(number) || !domain.Contains(number)) return false;
    changes_.push_back({x, number});
    return true;
  };
  if (!CanMove(x)) return wish.Allows(present);
  if (take(present)) return true;
  const int64_t first = domain.RankOf(wish.low);
  const int64_t end = domain.RankOf(wish.high + 1);
  const int64_t choices = wish.outside ? domain.size() - (end - first) : end - first;
  if (choices <= 0) return false;
  if (choices > 1) Choose();
  if (domain.size() > kMostLabels && radices_[x] == 0 && random_.Below(4) > 0) {
    if (!wish.outside) return take(domain.At(present < wish.low ? first : end - 1));
    return take(
        domain.At(end == domain.size() || (first > 0 && random_.Below(2) == 0) ? first - 1 : end));
  }
  if (!vacated_.empty() && random_.Below(2) == 0 && take(vacated_.back())) return true;
  const int64_t rank = Domain::DrawBelow(choices, random_);
  return take(domain.At(!wish.outside ? first + rank : rank < first ? rank : rank + end - first));
}

// Some value of the cell that `allows` takes, from a random one on.
template <typename Allows>
bool Repairer::PursueAny(CellId cell, Allows allows) {
  constexpr int64_t kMostLooks = 128;
  const CellSpec& spec = wiring_.cells[cell];
  const int64_t n = spec.num_values();
  Choose();
  int64_t offset = Domain::DrawBelow(n, random_);
  for (int64_t k = 0; k < std::min(n, kMostLooks); ++k, offset = offset + 1 < n ? offset + 1 : 0) {
    const int64_t number = spec.bounds.low + offset;
    if (!allows(number) || !Admits(cell, number)) continue;
    walk_.meter().Charge(3 * k);
    return Pursue(Wish::Equal(cell, number));
  }
  walk_.meter().Charge(3 * std::min(n, kMostLooks));
  return false;
}

bool Repairer::PursueSum(const Wish& wish) {
  constexpr int kFewTerms = 4;
  const CellSpec& spec = wiring_.cells[wish.cell];
  const std::span<const Input> terms = wiring_.InputsOf(wish.cell);
  const int64_t value = state_.value(wish.cell);
  const int n = static_cast<int>(terms.size());
  if (n == 1 && terms[0].image != nullptr && wish.outside) {
    return PursueAny(terms[0].cell, [&](int64_t number) {
      return wish.Allows(spec.constant + terms[0].coefficient * terms[0].image->At(number));
    });
  }
  if (wish.outside) {
    const bool may_fall = wish.low > spec.bounds.low;
    const bool may_rise = wish.high < spec.bounds.high;
    const Wish below = {wish.cell, spec.bounds.low, wish.low - 1};
    const Wish above = {wish.cell, wish.high + 1, spec.bounds.high};
    const bool falls_first = random_.Below(2) == 0;
    return (falls_first && may_fall && PursueSum(below)) || (may_rise && PursueSum(above)) ||
           (!falls_first && may_fall && PursueSum(below));
  }
  if (wish.low == wish.high && n > 1 && n <= kFewTerms && SolveDigits(wish)) return true;
  const auto can_move = [&](const Input& term) { return CanMove(term.cell); };
  if (n > kFewTerms || std::ranges::count_if(terms, can_move) > 1) Choose();

  const int64_t least = std::max(wish.low, spec.bounds.low) - value;
  const int64_t most = std::min(wish.high, spec.bounds.high) - value;
  int looks = 0;
  bool is_found = false;
  for (int i = random_.Below(n); looks < n && !is_found && steps_left_ > 0;
       ++looks, i = i + 1 < n ? i + 1 : 0) {
    const Input& term = terms[i];
    const bool must_grow = (least > 0) == (term.coefficient > 0);
    const expr::Interval own = term.image ? expr::Interval{term.image->least(), term.image->most()}
                                          : wiring_.cells[term.cell].bounds;
    if (ShareOf(term) != (must_grow ? own.high : own.low) && can_move(term))
      is_found = PursueTerm(term, least, most);
  }
  walk_.meter().Charge(int64_t{6} * looks);
  return is_found;
}

// For a sum such as 2 * opponent + home, in which the value decides every term.
bool Repairer::SolveDigits(const Wish& wish) {
  boost::container::small_vector<Input, 4> open;
  int64_t rest = wish.low - state_.value(wish.cell);
  for (const Input& term : wiring_.InputsOf(wish.cell)) {
    if (term.image != nullptr) return false;
    if (!CanMove(term.cell)) continue;
    open.push_back(term);
    rest += term.coefficient * state_.value(term.cell);
  }
  if (open.size() < 2) return false;
  std::sort(open.begin(), open.end(), [](const Input& a, const Input& b) {
    return std::abs(a.coefficient) < std::abs(b.coefficient);
  });
  boost::container::small_vector<Wish, 4> digits;
  while (!open.empty()) {
    const Input top = open.back();
    open.pop_back();
    expr::Interval left = {rest, rest};
    for (const Input& term : open) {
      const expr::Interval own = wiring_.cells[term.cell].bounds;
      left.low -= term.coefficient * (term.coefficient > 0 ? own.high : own.low);
      left.high -= term.coefficient * (term.coefficient > 0 ? own.low : own.high);
    }
    if (top.coefficient < 0) std::swap(left.low, left.high);
    const int64_t digit = DividedUp(left.low, top.coefficient);
    if (digit != DividedDown(left.high, top.coefficient)) return false;
    digits.push_back(Wish::Equal(top.cell, digit));
    rest -= top.coefficient * digit;
  }
  if (std::ranges::all_of(digits, [&](const Wish& digit) { return Pursue(digit); })) return true;
  changes_.clear();
  steps_left_ = 0;
  return false;
}

// The term should change by between `least` and `most`, or as much of that as it can.
bool Repairer::PursueTerm(const Input& term, int64_t least, int64_t most) {
  const int64_t share = ShareOf(term);
  const expr::Interval own = term.image ? expr::Interval{term.image->least(), term.image->most()}
                                        : wiring_.cells[term.cell].bounds;
  const bool must_grow = (least > 0) == (term.coefficient > 0);
  if (term.coefficient < 0) std::swap(least, most);
  int64_t low = std::max(share + DividedUp(least, term.coefficient), own.low);
  int64_t high = std::min(share + DividedDown(most, term.coefficient), own.high);
  if (low > high) {
    Choose();
    low = high = must_grow ? std::min(low, own.high) : std::max(high, own.low);
  }
  if (term.image == nullptr) return Pursue({term.cell, low, high});
  return PursueImage(term, low, high) || (must_grow ? PursueImage(term, share + 1, own.high)
                                                    : PursueImage(term, own.low, share - 1));
}

bool Repairer::PursueImage(const Input& term, int64_t low, int64_t high) {
  const Image& image = *term.image;
  const auto gives = [&](int64_t number) {
    const int64_t result = image.At(number);
    return result >= low && result <= high && Admits(term.cell, number);
  };
  // Of a pair such as a period and a room, the part that the image does not read stays.
  if (const int64_t radix = term.cell < wiring_.num_variables() ? radices_[term.cell] : 0;
      radix > 0 && low == high) {
    const int64_t present = state_.value(term.cell);
    for (const int64_t number : {low * radix + present % radix, present - present % radix + low}) {
      if (gives(number)) return Pursue(Wish::Equal(term.cell, number));
    }
  }
  const std::span<const Image::Point> points = image.Giving(low, high);
  const bool takes_usual = image.usual() >= low && image.usual() <= high;
  if (!takes_usual && points.size() <= 1)
    return !points.empty() && Pursue(Wish::Equal(term.cell, points[0].argument));
  if (takes_usual && image.points().size() == 1)
    return Pursue(Wish::Unequal(term.cell, state_.value(term.cell)));
  Choose();
  if (!vacated_.empty() && random_.Below(2) == 0 && gives(vacated_.back()))
    return Pursue(Wish::Equal(term.cell, vacated_.back()));
  if (takes_usual) return PursueAny(term.cell, gives);
  const int n = static_cast<int>(points.size());
  for (int k = 0, i = random_.Below(n); k < n; ++k, i = i + 1 < n ? i + 1 : 0) {
    if (Admits(term.cell, points[i].argument))
      return Pursue(Wish::Equal(term.cell, points[i].argument));
  }
  return false;
}

bool Repairer::PursueTest(const Wish& wish) {
  const std::span<const int64_t> ends = wiring_.cells[wish.cell].numbers;
  const CellId tested = wiring_.InputsOf(wish.cell)[0].cell;
  const int64_t value = state_.value(tested);
  // The interval that holds the value, or one beside it.
  size_t i = (std::ranges::lower_bound(ends, value) - ends.begin()) / 2 * 2;
  if (state_.value(wish.cell) != 0) return Pursue({tested, ends[i], ends[i + 1], /*outside=*/true});
  if (ends.size() > 2) Choose();
  if (i == ends.size() || (i > 0 && random_.Below(2) == 0)) i -= 2;
  return Pursue({tested, ends[i], ends[i + 1]});
}

bool Repairer::PursueElement(const Wish& wish) {
  const std::span<const Input> inputs = wiring_.InputsOf(wish.cell);
  const std::span<const Input> entries = inputs.subspan(1);
  const CellId index = inputs[0].cell;
  const CellId picked =
      entries[std::clamp<int64_t>(state_.value(index), 0, std::ssize(entries) - 1)].cell;
  const bool may_repick = CanMove(index);
  if (CanMove(picked) && (!may_repick || state_.value(index) != state_.kept(index) ||
                          !vacated_.empty() || random_.Below(2) == 0)) {
    goes_through_element_ = true;
    return Pursue({picked, wish.low, wish.high, wish.outside});
  }
  return may_repick && PursueAny(index, [&](int64_t i) {
           return i >= 0 && i < std::ssize(entries) && wish.Allows(state_.value(entries[i].cell));
         });
}

bool Repairer::PursueOperation(const Wish& wish) {
  const auto op = static_cast<expr::Operator>(wiring_.cells[wish.cell].detail);
  const std::span<const Input> inputs = wiring_.InputsOf(wish.cell);
  const int n = static_cast<int>(inputs.size());
  const int64_t value = state_.value(wish.cell);
  Choose();
  if (op == expr::Operator::kAbsolute && !wish.outside) {
    const CellId operand = inputs[0].cell;
    const bool stays_negative =
        (state_.value(operand) < 0) != (wish.low > 0 && random_.Below(3) == 0);
    if (wish.low <= 0) return Pursue({operand, -wish.high, wish.high});
    return Pursue(stays_negative ? Wish{operand, -wish.high, -wish.low}
                                 : Wish{operand, wish.low, wish.high});
  }
  const bool brings_in =
      !wish.outside &&
      (op == expr::Operator::kMaximum ? value > wish.high
                                      : op == expr::Operator::kMinimum && value < wish.low);
  int i = random_.Below(n);
  for (int k = 0;
       k < n && (!CanMove(inputs[i].cell) || (brings_in && state_.value(inputs[i].cell) != value));
       ++k)
    i = (i + 1) % n;
  const CellId operand = inputs[i].cell;
  if (op < expr::Operator::kAbsolute) return Pursue({operand, wish.low, wish.high, wish.outside});
  const auto gives = [&](int64_t number) {
    std::array<int64_t, 2> operands = {state_.value(inputs.front().cell),
                                       state_.value(inputs.back().cell)};
    operands[i] = number;
    return wish.Allows(expr::ResultOf(op, std::span(operands).first(n)));
  };
  return PursueAny(operand, gives) || Pursue(Wish::Unequal(operand, state_.value(operand)));
}

// Where one cell has just moved, the other takes the value that it left, as in a Kempe chain.
bool Repairer::PursuePair(const Constraint& pair) {
  const bool moves_first = CanMove(pair.cell) && (!CanMove(pair.second) || random_.Below(2) == 0);
  const CellId own = moves_first ? pair.cell : pair.second;
  const CellId other = moves_first ? pair.second : pair.cell;
  const Matrix& matrix = moves_first ? *pair.matrix->transposed : *pair.matrix;
  const expr::Interval bounds = wiring_.cells[own].bounds;
  const expr::Interval other_bounds = wiring_.cells[other].bounds;
  const int64_t row =
      std::clamp(state_.value(other), other_bounds.low, other_bounds.high) - other_bounds.low;
  const auto allows = [&](int64_t number) {
    return number >= bounds.low && number <= bounds.high &&
           matrix.At(row, number - bounds.low) == 0;
  };
  if (!CanMove(own)) return false;
  if (state_.value(other) == state_.value(own) && allows(state_.kept(other))) {
    need_ = Need::kExchange;
    return Pursue(Wish::Equal(own, state_.kept(other)));
  }
  const auto entries = std::span(matrix.entries).subspan(row * matrix.width, matrix.width);
  walk_.meter().Charge(matrix.width);
  if (std::ranges::count(entries, 0.0) != 1) return PursueAny(own, allows);
  return Pursue(Wish::Equal(own, bounds.low + (std::ranges::find(entries, 0.0) - entries.begin())));
}

}  // namespace trailbound::internal::graph
