// A function that reads its scope in order, with a context-free grammar.
#ifndef TRAILBOUND_MODEL_FORMS_GRAMMAR_H_
#define TRAILBOUND_MODEL_FORMS_GRAMMAR_H_

#include <vector>

#include "model/forms/form.h"

namespace trailbound::internal {

// The cheapest parse in a weighted grammar in Chomsky normal form. A terminal rule may also match
// another symbol than its own, for `substitution` more.
struct Grammar {
  struct TerminalRule {
    int head = 0;
    Symbol symbol = 0;
    Cost cost = 0;
  };
  struct PairRule {
    int head = 0;
    int left = 0;
    int right = 0;
    Cost cost = 0;
  };
  int num_nonterminals = 0;
  int start = 0;
  std::vector<TerminalRule> terminal_rules;
  std::vector<PairRule> pair_rules;
  Cost substitution = kForbidden;

  static constexpr const char* kKind = "grammar";
  Cost Evaluate(const Arguments& arguments) const;
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const;
  void Scale(const Scaler& scale);
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_GRAMMAR_H_
