// Which values of different variables mean the same: those that the functions count as one symbol,
// or where no function says, those of one index. It only guides moves, so it may be wrong.
#ifndef TRAILBOUND_MODEL_STRUCTURE_LABELS_H_
#define TRAILBOUND_MODEL_STRUCTURE_LABELS_H_

#include <vector>

#include "base/meter.h"
#include "model/problem.h"

namespace trailbound::internal {

class Labels {
 public:
  // The problem outlives this.
  Labels(const Problem& problem, Meter& meter);

  ValueIndex Of(VarId x, ValueIndex a) const {
    return alphabet_of_[x] < 0 ? a : alphabets_[alphabet_of_[x]].labels[a];
  }
  // The value of `x` with that label, or kNoValue.
  ValueIndex Find(VarId x, ValueIndex label) const;
  // The value of `y` that means what `a` does for `x`, or kNoValue.
  ValueIndex Translate(VarId x, ValueIndex a, VarId y) const {
    if (alphabet_of_[x] != alphabet_of_[y]) return Find(y, Of(x, a));
    return a < problem_.variables[y].size ? a : kNoValue;
  }
  bool AreAlike(VarId x, VarId y) const {
    return alphabet_of_[x] == alphabet_of_[y] &&
           problem_.variables[x].size == problem_.variables[y].size;
  }

 private:
  struct Alphabet {
    std::vector<int> labels;
    std::vector<int> values;  // For each label from `least` on.
    int least = 0;
  };

  const Problem& problem_;
  std::vector<int> alphabet_of_;  // Negative where labels are indices.
  std::vector<Alphabet> alphabets_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_STRUCTURE_LABELS_H_
