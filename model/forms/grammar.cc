#include "model/forms/grammar.h"

#include <algorithm>

#include "model/limits.h"

namespace trailbound::internal {

Cost Grammar::Evaluate(const Arguments& arguments) const {
  const size_t n = arguments.arity();
  std::vector<Cost> chart(n * (n + 1) * num_nonterminals, kForbidden);
  const auto cell = [&](size_t begin, size_t end) {
    return &chart[(begin * (n + 1) + end) * num_nonterminals];
  };
  for (int i = 0; i < n; ++i) {
    for (const TerminalRule& rule : terminal_rules) {
      const Cost mismatch = rule.symbol == arguments.SymbolAt(i) ? 0 : substitution;
      Lower(cell(i, i + 1)[rule.head], rule.cost + mismatch);
    }
  }
  for (size_t length = 2; length <= n; ++length) {
    for (size_t begin = 0, end = length; end <= n; ++begin, ++end) {
      for (size_t split = begin + 1; split < end; ++split) {
        for (const PairRule& rule : pair_rules) {
          Lower(cell(begin, end)[rule.head],
                cell(begin, split)[rule.left] + cell(split, end)[rule.right] + rule.cost);
        }
      }
    }
  }
  return cell(0, n)[start];
}

void Grammar::Validate(FormChecker& check) const {
  if (!check.InRange("the number of nonterminals", num_nonterminals, 1, kMaxStates)) return;
  const auto nonterminal = [&](int a) {
    check.InRange("a nonterminal", a, 0, num_nonterminals - 1);
  };
  check.InRange("the grammar's chart size",
                int64_t{check.arity()} * check.arity() * num_nonterminals, 1, kMaxFileExpansion);
  nonterminal(start);
  check.Costs({substitution});
  for (const TerminalRule& rule : terminal_rules) {
    nonterminal(rule.head);
    check.InRange("a symbol", rule.symbol, 0, kMaxSymbol);
    check.Costs({rule.cost});
  }
  for (const PairRule& rule : pair_rules) {
    for (const int a : {rule.head, rule.left, rule.right}) nonterminal(a);
    check.Costs({rule.cost});
  }
}

Cost Grammar::Ceiling(const Ceilings& ceilings) const {
  Cost largest = 0;
  for (const auto& rule : terminal_rules) largest = std::max(largest, ceilings.Allowed(rule.cost));
  for (const auto& rule : pair_rules) largest = std::max(largest, ceilings.Allowed(rule.cost));
  return Saturate(Wide{2 * largest + ceilings.Allowed(substitution)} * ceilings.arity);
}

void Grammar::Scale(const Scaler& scale) {
  scale(substitution);
  for (TerminalRule& rule : terminal_rules) scale(rule.cost);
  for (PairRule& rule : pair_rules) scale(rule.cost);
}

}  // namespace trailbound::internal
