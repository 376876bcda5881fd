#include "tests/propagators/random_forms.h"

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "tests/harness/random_problem.h"

namespace trailbound::internal {
namespace {

constexpr int kNumSymbols = 5;  // More than any domain has.

class ScrambledOracle final : public Oracle {
 public:
  explicit ScrambledOracle(Cost unit) : unit_(unit) {}
  Cost Evaluate(Tuple tuple) const override {
    int hash = 3;
    for (const ValueIndex a : tuple) hash = (hash * 7 + a * 5) % 11;
    return hash == 10 ? kForbidden : hash * unit_;
  }

 private:
  Cost unit_;
};

class FormMaker {
 public:
  FormMaker(Random& random, std::vector<int> sizes, Cost unit)
      : random_(random), sizes_(std::move(sizes)), unit_(unit) {}

  Form Make(FormKind kind) {
    switch (kind) {
      case FormKind::kCardinality:
        return Cardinality{Ranges(/*repeat=*/true), random_.OneIn(2) ? Weight() : 0};
      case FormKind::kCardinalityVar:
        return CardinalityVar{Ranges(/*repeat=*/false), Weight()};
      case FormKind::kSame:
        return Same{Weight()};
      case FormKind::kDistinctCount:
        return DistinctCount{random_.Between(0, 4), random_.Between(1, 5), Weight()};
      case FormKind::kAutomaton:
        return MakeAutomaton();
      case FormKind::kGrammar:
        return MakeGrammar();
      case FormKind::kExtremum:
        return MakeExtremum();
      case FormKind::kCount:
        return Rows(1, 0, random_.OneIn(3) ? -2 : 1);
      case FormKind::kSmallRows:
        return Rows(random_.Between(1, 4), 3, 1);
      case FormKind::kLargeRows:
        return Rows(random_.Between(1, 2), 1000, random_.OneIn(2) ? 1 : int64_t{1} << 44);
      case FormKind::kOpaque:
        break;
    }
    return Opaque{std::make_shared<ScrambledOracle>(unit_)};
  }

 private:
  Cost Weight() { return random_.OneIn(8) ? kForbidden : unit_ * random_.Between(0, 9); }
  Cost Extra() { return random_.OneIn(2) ? 0 : Weight(); }
  Symbol AnySymbol() { return random_.Between(0, random_.OneIn(6) ? kNumSymbols - 1 : 2); }

  std::vector<CountRange> Ranges(bool repeat) {
    std::vector<CountRange> ranges;
    for (const Symbol symbol : random_.Sample(kNumSymbols, random_.Between(0, kNumSymbols))) {
      const int low = random_.OneIn(12) ? 7 : random_.Between(0, 2);
      const int high = random_.OneIn(12) ? 0 : low + random_.Between(0, 1);
      ranges.push_back({repeat ? AnySymbol() : symbol, low, high, Extra(), Weight()});
    }
    return ranges;
  }

  Automaton MakeAutomaton() {
    Automaton form = {.substitution = random_.OneIn(3) ? kForbidden : Weight(),
                      .insertion_or_deletion = random_.OneIn(2) ? kForbidden : Weight()};
    const int last = random_.Between(0, 3);
    for (int q = 0; q <= last; ++q) {
      form.start_costs.push_back(q > 0 && random_.OneIn(2) ? kForbidden : Extra());
      form.final_costs.push_back(q < last && random_.OneIn(2) ? kForbidden : Extra());
    }
    form.arcs.resize(random_.Between(last, 4 * last + 3));
    for (Automaton::Arc& arc : form.arcs) {
      arc = {random_.Between(0, last), AnySymbol(), random_.Between(0, last), Extra()};
    }
    return form;
  }

  Grammar MakeGrammar() {
    Grammar form = {.num_nonterminals = random_.Between(1, 3),
                    .substitution = random_.OneIn(3) ? kForbidden : Weight()};
    const auto any = [&] { return random_.Between(0, form.num_nonterminals - 1); };
    form.start = any();
    form.terminal_rules.resize(random_.Between(2, 6));
    for (Grammar::TerminalRule& rule : form.terminal_rules) rule = {any(), AnySymbol(), Extra()};
    form.pair_rules.resize(random_.Between(2, 5));
    for (Grammar::PairRule& rule : form.pair_rules) rule = {any(), any(), any(), Extra()};
    return form;
  }

  Extremum MakeExtremum() {
    Extremum form = {.is_max = random_.OneIn(2)};
    for (const int size : sizes_) {
      for (Cost& cost : form.costs.emplace_back(size)) cost = Weight();
    }
    return form;
  }

  // Coefficients are `scale` times a number up to `spread` in magnitude, or times 1 for a spread of
  // 0. The range is near a random tuple's sum.
  LinearRows Rows(int count, int spread, int64_t scale) {
    LinearRows form;
    for (int r = 0; r < count; ++r) {
      Row& row = form.rows.emplace_back();
      int64_t sum = 0;
      for (int i = 0; i < sizes_.size(); ++i) {
        if (spread < 10 && random_.OneIn(4)) continue;
        const ValueIndex chosen = random_.Between(0, sizes_[i] - 1);
        for (ValueIndex a = 0; a < sizes_[i]; ++a) {
          const int factor = spread == 0 ? random_.Between(0, 1) : random_.Between(-spread, spread);
          row.terms.push_back({i, a, scale * factor});
          sum += a == chosen ? scale * factor : 0;
        }
      }
      row.low = sum - random_.Between(-1, 1);
      row.high = random_.OneIn(3) ? kMaxRowSum : row.low + random_.Between(-1, 2 + spread);
      row.shortage = Weight();
      row.excess = Weight();
      row.shape = random_.OneIn(2) ? Row::Shape::kLinear : Row::Shape(random_.Between(1, 2));
    }
    return form;
  }

  Random& random_;
  std::vector<int> sizes_;
  Cost unit_;
};

}  // namespace

Problem RandomFormProblem(FormKind kind, uint64_t seed, Cost unit) {
  Random random(seed);
  // A row needs many sums before it is given up as a graph.
  const bool large = kind == FormKind::kLargeRows;
  const int n = large ? 6 : 5;
  Problem problem = RandomTableProblem(random, n, large || random.OneIn(4) ? 4 : 3,
                                       random.Between(0, 1), 2, unit);
  if (random.OneIn(4)) problem.top = std::min(kMaxCost, unit * random.Between(10, 60));
  for (int count = random.Between(1, 3); count > 0; --count) {
    int arity = large || random.OneIn(2) ? n : random.Between(1, n);
    if (kind == FormKind::kSame) arity = std::max(2, arity / 2 * 2);
    Function function = {.scope = random.Sample(n, arity)};
    const std::vector<int> sizes = problem.SizesOf(function.scope);
    function.form = FormMaker(random, sizes, unit).Make(kind);
    if (random.OneIn(4)) {
      for (const int size : sizes) {
        for (Symbol& symbol : function.symbols.emplace_back(size)) symbol = random.Between(0, 3);
      }
    }
    problem.functions.push_back(std::move(function));
  }
  return problem;
}

}  // namespace trailbound::internal
