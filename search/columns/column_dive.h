// Rounds the master's mixtures into a solution: it fixes the values that they are surest of, a few
// at a time, and generates columns after each step. A step that costs much is taken back and made
// smaller.
#ifndef TRAILBOUND_SEARCH_COLUMNS_COLUMN_DIVE_H_
#define TRAILBOUND_SEARCH_COLUMNS_COLUMN_DIVE_H_

#include <vector>

#include "base/split_mix.h"
#include "search/columns/column_generation.h"
#include "search/method.h"
#include "search/saving/wire.h"

namespace trailbound::internal {

class ColumnDive {
 public:
  // The generation outlives this.
  ColumnDive(const Context& context, ColumnGeneration& generation)
      : context_(context), generation_(generation), random_(context.seed) {}

  // From where the generation stands. Later dives keep a part of the best solution.
  void Start();
  // From a root that is far from solved, for an early solution: longer steps, each tried one way.
  void StartHastily();
  // Likewise for the rest of this one.
  void Hurry() { is_hasty_ = true; }
  // False once the dive is over.
  bool Step();
  // Writes or reads how far the dives have got, so that those of a later run are new ones.
  void Transfer(Wire& wire);

 private:
  struct Candidate {
    double sureness;
    int block;
    int layer;
    VarId x;
    ValueIndex value;
  };

  void KeepPartOfBest();
  std::vector<Candidate> Candidates();
  void Fix(const std::vector<Candidate>& candidates, size_t count);
  double Settle();
  bool Finish(bool is_cut_off);

  const Context context_;
  ColumnGeneration& generation_;
  SplitMix random_;
  int dives_ = 0;
  int steps_ = 0;
  bool is_hasty_ = false;
  double level_ = 0;        // The relaxation's value before the step.
  double free_part_ = 0.3;  // Of the best solution.
  Cost cost_before_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_COLUMNS_COLUMN_DIVE_H_
