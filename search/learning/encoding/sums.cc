// Rows, sums and counts of symbols, as linear constraints.
#include <algorithm>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "propagators/learning/integer/linear.h"
#include "propagators/learning/integer/matching.h"
#include "search/learning/encoding/forms.h"

namespace trailbound::internal::learning {
namespace {

// The terms are on one variable, in order, and none is 0. They become a single term where they can,
// since its bounds then know that just one of them counts.
void AddIndicators(Encoding& encoding, VarId x, std::span<const Row::Term> terms, LinearSum& sum) {
  constexpr int64_t kMaxValuesPerTerm = 8;
  Variables& variables = encoding.variables;
  const ValueIndex size = encoding.problem.variables[x].size;
  const auto like_first = [&](const Row::Term& term) {
    return term.coefficient == terms[0].coefficient;
  };
  if (terms.size() == 1 || size <= 2 || size > kMaxValuesPerTerm * std::ssize(terms)) {
    for (const Row::Term& term : terms) sum.Add(variables.Equals(x, term.value), term.coefficient);
  } else if (std::ranges::all_of(terms, like_first)) {
    std::vector<ValueIndex> values;
    for (const Row::Term& term : terms) values.push_back(term.value);
    sum.Add(variables.IsOneOf(x, std::move(values)), terms[0].coefficient);
  } else {
    int64_t divisor = 0;
    for (const Row::Term& term : terms) divisor = std::gcd(divisor, term.coefficient);
    std::vector<int64_t> numbers(size);
    for (const Row::Term& term : terms) numbers[term.value] = term.coefficient / divisor;
    sum.Add(variables.Mapped(x, numbers), divisor);
  }
}

std::vector<Row::Term> MergedIndicators(std::vector<Row::Term> terms) {
  const auto key = [](const Row::Term& term) { return std::pair(term.position, term.value); };
  std::ranges::sort(terms, {}, key);
  for (size_t i = 1; i < terms.size(); ++i) {
    if (key(terms[i - 1]) == key(terms[i]))
      terms[i].coefficient += std::exchange(terms[i - 1].coefficient, 0);
  }
  std::erase_if(terms, [](const Row::Term& term) { return term.coefficient == 0; });
  return terms;
}

// How often each symbol occurs at the positions from `begin` to `end`.
std::map<Symbol, LinearSum> SymbolCounts(Encoding& encoding, const Function& function, int begin,
                                         int end) {
  std::map<Symbol, LinearSum> counts;
  for (int i = begin; i < end && !encoding.solver.interrupted(); ++i) {
    const std::vector<Literal>& values = encoding.variables.Values(function.scope[i]);
    encoding.solver.meter().Charge(50 * std::ssize(values));
    for (ValueIndex a = 0; a < std::ssize(values); ++a)
      counts[function.SymbolAt(i, a)].Add(values[a], 1);
  }
  return counts;
}

// `most` has a limit for each symbol of the scope.
void AddLimitsTogether(Encoding& encoding, const Function& function,
                       const std::map<Symbol, int64_t>& most) {
  std::map<Symbol, Seats> by_symbol;
  for (int i = 0; i < function.arity() && !encoding.solver.interrupted(); ++i) {
    const std::vector<Literal>& values = encoding.variables.Values(function.scope[i]);
    for (ValueIndex a = 0; a < std::ssize(values); ++a)
      by_symbol[function.SymbolAt(i, a)].takers.push_back({i, values[a]});
  }
  if (encoding.solver.interrupted()) return;
  std::vector<Seats> values;
  values.reserve(by_symbol.size());
  for (auto& [symbol, seats] : by_symbol)
    values.push_back({most.at(symbol), std::move(seats.takers)});
  AddMatching(encoding.solver, function.arity(), values);
}

// The k-th occurrence makes k - 1 more pairs.
void AddPairCosts(Encoding& encoding, const LinearSum& count, int arity, Cost pair_cost) {
  LinearSum unpaid = count;
  Literal previous = kTrue;
  for (int64_t k = 1; k < std::min<int64_t>(arity, std::ssize(count.terms)) && previous != kFalse;
       ++k) {
    const Literal reached =
        encoding.objective.NewRelaxationLiteral(SaturatingMultiply(pair_cost, k));
    encoding.solver.AddClause({~reached, previous});
    unpaid.Add(previous = reached, -1);
  }
  AddAtMost(encoding.solver, std::move(unpaid), 1);
}

}  // namespace

void Encode(Encoding& encoding, const Function& function, const LinearRows& form) {
  for (const Row& row : form.rows) {
    if (encoding.solver.interrupted()) return;
    encoding.solver.meter().Charge(50 * std::ssize(row.terms));
    const std::vector<Row::Term> terms = MergedIndicators(row.terms);
    LinearSum sum;
    for (size_t begin = 0, end = 0; begin < terms.size(); begin = end) {
      while (end < terms.size() && terms[end].position == terms[begin].position) ++end;
      AddIndicators(encoding, function.scope[terms[begin].position], {&terms[begin], end - begin},
                    sum);
    }
    encoding.objective.AddPenalty(std::move(sum), row);
  }
}

void Encode(Encoding& encoding, const Function& function, const Cardinality& form) {
  std::map<Symbol, LinearSum> counts = SymbolCounts(encoding, function, 0, function.arity());
  const Cost top = encoding.objective.top();
  std::map<Symbol, int64_t> most;
  for (const auto& [symbol, count] : counts) {
    most[symbol] = form.pair_cost >= top ? 1 : std::ssize(count.terms);
    if (form.pair_cost > 0) AddPairCosts(encoding, count, function.arity(), form.pair_cost);
  }
  for (const CountRange& range : form.ranges) {
    const LinearSum& count = counts[range.symbol];
    encoding.objective.AddPenalty(
        count, {.low = range.low, .high = kMaxRowSum, .shortage = range.shortage});
    encoding.objective.AddPenalty(count,
                                  {.low = -kMaxRowSum, .high = range.high, .excess = range.excess});
    if (range.excess >= top) most[range.symbol] = std::min<int64_t>(most[range.symbol], range.high);
  }
  // Each symbol must take the positions that the others cannot, as in a permutation.
  int64_t spare = -function.arity();
  for (const auto& [symbol, limit] : most) spare += limit;
  for (const auto& [symbol, limit] : most) {
    if (limit > spare) AddAtLeast(encoding.solver, counts[symbol], limit - spare);
  }
  if (spare <= function.arity() && function.arity() <= kMostMatched)
    AddLimitsTogether(encoding, function, most);
}

void Encode(Encoding& encoding, const Function& function, const CardinalityVar& form) {
  if (form.weight == 0) return;
  std::map<Symbol, LinearSum> counts = SymbolCounts(encoding, function, 0, function.arity());
  Objective& objective = encoding.objective;
  LinearSum shortage;
  LinearSum excess;
  Wide most = function.arity();
  for (const CountRange& range : form.ranges) {
    const View missing = objective.NewAmount(range.low, form.weight);
    const View surplus = objective.NewAmount(function.arity() - range.high, form.weight);
    AddAtLeast(encoding.solver, LinearSum(counts[range.symbol]).Add(missing, 1), range.low);
    AddAtMost(encoding.solver, LinearSum(counts[range.symbol]).Add(surplus, -1), range.high);
    shortage.Add(missing, 1);
    excess.Add(surplus, 1);
    most += range.low;
  }
  const Shifted larger = {objective.NewAmount(most, form.weight)};
  AddAtMost(encoding.solver, shortage.Add(larger, -1), 0);
  AddAtMost(encoding.solver, excess.Add(larger, -1), 0);
  objective.Add(larger, form.weight);
}

// The halves are equally long, so where no symbol may be in surplus, none may be lacking.
void Encode(Encoding& encoding, const Function& function, const Same& form) {
  const int half = function.arity() / 2;
  std::map<Symbol, LinearSum> surplus = SymbolCounts(encoding, function, 0, half);
  for (const auto& [symbol, count] : SymbolCounts(encoding, function, half, function.arity())) {
    LinearSum& sum = surplus[symbol];
    sum.constant -= count.constant;
    for (const auto [view, coefficient] : count.terms) sum.Add(view, -coefficient);
  }
  const Cost shortage = form.weight >= encoding.objective.top() ? form.weight : 0;
  for (const auto& [symbol, sum] : surplus) {
    encoding.objective.AddPenalty(sum, {.shortage = shortage, .excess = form.weight});
  }
}

void Encode(Encoding& encoding, const Function& function, const DistinctCount& form) {
  Solver& solver = encoding.solver;
  LinearSum distinct;
  for (const auto& [symbol, count] : SymbolCounts(encoding, function, 0, function.arity())) {
    const Literal used = solver.NewBoolean();
    distinct.Add(used, 1);
    AddAtLeast(solver, count, 1, used);
    for (const LinearSum::Term& term : count.terms) solver.AddClause({~Raised(term.view), used});
  }
  AddAtMost(solver, distinct, function.arity());
  encoding.objective.AddPenalty(
      distinct,
      {.low = form.low, .high = form.high, .shortage = form.weight, .excess = form.weight});
}

}  // namespace trailbound::internal::learning
