// Affine expressions over the learning engine's variables.
#ifndef TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_EXPRESSION_H_
#define TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_EXPRESSION_H_

#include <cstdint>
#include <vector>

#include "engine/learning/bounds.h"
#include "engine/learning/literal.h"
#include "model/cost.h"

namespace trailbound::internal::learning {

// view + offset.
struct Shifted {
  View view = kZero;
  int64_t offset = 0;

  Shifted operator-() const { return {-view, -offset}; }
  Shifted operator+(int64_t more) const { return {view, offset + more}; }
  int64_t Lower(const Bounds& bounds) const { return bounds.Lower(view) + offset; }
  int64_t Upper(const Bounds& bounds) const { return bounds.Upper(view) + offset; }
};

inline Literal AtLeast(Shifted x, int64_t bound) { return AtLeast(x.view, bound - x.offset); }
inline Literal AtMost(Shifted x, int64_t bound) { return AtMost(x.view, bound - x.offset); }

struct LinearSum {
  struct Term {
    View view;
    int64_t coefficient = 0;
  };

  std::vector<Term> terms;
  Wide constant = 0;

  LinearSum& Add(View view, int64_t coefficient) {
    terms.push_back({view, coefficient});
    return *this;
  }
  LinearSum& Add(Shifted x, int64_t coefficient) {
    constant += Wide{coefficient} * x.offset;
    return Add(x.view, coefficient);
  }
  // A literal on a Boolean counts 1 where it is true.
  LinearSum& Add(Literal boolean, int64_t coefficient) {
    return Add(Shifted{boolean.view, 1 - boolean.bound}, coefficient);
  }
  LinearSum operator-() const;

  // Leaves each open variable once, with a positive coefficient.
  void Simplify(const Bounds& bounds);
  // Of a simplified sum.
  Wide Lower(const Bounds& bounds) const;
  Wide Upper(const Bounds& bounds) const;
};

}  // namespace trailbound::internal::learning

#endif  // TRAILBOUND_PROPAGATORS_LEARNING_INTEGER_EXPRESSION_H_
