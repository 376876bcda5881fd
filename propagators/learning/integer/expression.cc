#include "propagators/learning/integer/expression.h"

#include <algorithm>

namespace trailbound::internal::learning {

LinearSum LinearSum::operator-() const {
  LinearSum opposite = {terms, -constant};
  for (Term& term : opposite.terms) term.view = -term.view;
  return opposite;
}

void LinearSum::Simplify(const Bounds& bounds) {
  std::sort(terms.begin(), terms.end(), [](Term a, Term b) { return a.view < b.view; });
  size_t kept = 0;
  for (size_t i = 0; i < terms.size();) {
    const View view = View::Of(terms[i].view.variable());
    int64_t total = 0;
    for (; i < terms.size() && terms[i].view.variable() == view.variable(); ++i) {
      total += terms[i].view.negated() ? -terms[i].coefficient : terms[i].coefficient;
    }
    if (bounds.IsFixed(view)) {
      constant += Wide{total} * bounds.Lower(view);
    } else if (total != 0) {
      terms[kept++] = total > 0 ? Term{view, total} : Term{-view, -total};
    }
  }
  terms.resize(kept);
}

Wide LinearSum::Lower(const Bounds& bounds) const {
  Wide sum = constant;
  for (const Term& term : terms) sum += Wide{term.coefficient} * bounds.Lower(term.view);
  return sum;
}

Wide LinearSum::Upper(const Bounds& bounds) const {
  Wide sum = constant;
  for (const Term& term : terms) sum += Wide{term.coefficient} * bounds.Upper(term.view);
  return sum;
}

}  // namespace trailbound::internal::learning
