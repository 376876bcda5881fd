// Unary costs and binary tables under an assignment.
//
// Each value has a score: what its variable's tables would cost with it, the others staying as they
// are. So one change is priced at once, and several with a correction for each table between them.
#ifndef TRAILBOUND_SEARCH_LOCAL_TRACKERS_PAIR_TRACKER_H_
#define TRAILBOUND_SEARCH_LOCAL_TRACKERS_PAIR_TRACKER_H_

#include <array>
#include <cstdint>
#include <span>
#include <unordered_map>
#include <utility>
#include <vector>

#include "base/meter.h"
#include "model/problem.h"
#include "model/structure/lists.h"
#include "search/annealing/violations.h"

namespace trailbound::internal {

struct Shift {
  int index;  // A variable, or a position in a scope.
  ValueIndex from;
  ValueIndex to;
};

class PairTracker {
 public:
  // The arguments outlive this.
  PairTracker(const Problem& problem, Violations& violations, Meter& meter);

  void AddUnary(VarId x, std::span<const Cost> costs);
  // False if the table is too large to take.
  bool AddBinary(int function);
  // After the last of those.
  void Finish();

  double Reset(const Assignment& values);
  // After the weight has changed by `step`. Returns the change in energy.
  double Reweigh(int c, double step, const Assignment& values);

  bool Owns(int c) const { return c >= first_constraint_ && c < end_constraint_; }
  // The second is negative for a unary constraint.
  std::pair<VarId, VarId> VariablesOf(int c) const;
  bool HasTables(VarId x) const { return !ends_[x].empty(); }
  bool HasScores(VarId x) const { return first_value_[x] >= 0; }
  Cost UnaryCost(VarId x, ValueIndex a) const { return unary_[x].empty() ? 0 : unary_[x][a]; }
  bool Allows(VarId x, ValueIndex a) const {
    return unary_[x].empty() || unary_[x][a] < problem_.top;
  }
  double Score(VarId x, ValueIndex a) const {
    return HasScores(x) ? scores_[first_value_[x] + a] : 0;
  }
  // What the tables of some functions add to a score.
  template <typename Filter>
  double ScoreWithin(VarId x, ValueIndex a, const Assignment& values, Filter is_within) const {
    double score = 0;
    for (const End& end : ends_[x]) {
      if (is_within(edges_[end.edge].function)) score += At(end, a, values[end.other]);
    }
    return score;
  }

  // What several shifts add beyond their scores. `places` gives each variable's shift, or -1.
  double Correction(std::span<const Shift> shifts, std::span<const int> places) const;
  // The values are as before the shift.
  void Commit(const Shift& shift, const Assignment& values);

 private:
  // A table as one of its variables sees it: a row for each own value.
  struct Matrix {
    int width = 0;
    std::vector<double> soft;  // 0 where it forbids.
    std::vector<uint8_t> forbids;
    Lists<int> forbidden;  // The columns of each row that it forbids.
  };
  struct End {
    const Matrix* matrix = nullptr;
    VarId other = 0;
    int edge = 0;
  };
  struct Edge {
    VarId x;
    VarId y;
    int function;
    const Matrix* forward;
    const Matrix* backward;
  };

  Matrix MakeMatrix(const Table& table, bool transposed) const;
  double At(const End& end, ValueIndex own, ValueIndex other) const {
    const size_t cell = own * end.matrix->width + other;
    return end.matrix->soft[cell] +
           end.matrix->forbids[cell] * violations_.weight(first_constraint_ + end.edge);
  }
  void AddForbidden(const Matrix& matrix, ValueIndex row, VarId other, double amount);
  double AddUnaryWeight(VarId x, double amount, ValueIndex value);
  int UnaryConstraint(VarId x) const { return end_constraint_ - problem_.num_variables() + x; }

  const Problem& problem_;
  Violations& violations_;
  Meter& meter_;
  std::vector<std::vector<Cost>> unary_;
  // By content, since a model often repeats one table many times.
  struct ByCosts {
    size_t operator()(const Table* table) const;
    bool operator()(const Table* a, const Table* b) const;
  };
  std::unordered_map<const Table*, std::array<Matrix, 2>, ByCosts, ByCosts> matrices_;
  int64_t num_cells_ = 0;
  std::vector<Edge> edges_;
  Lists<End> ends_;
  std::vector<int> end_between_;  // [x][y], if the variables are few: its place in ends_[x], or -1.
  std::vector<int64_t> first_value_;
  std::vector<double> scores_;
  int first_constraint_ = 0;  // The edges, and then a constraint for each variable.
  int end_constraint_ = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_LOCAL_TRACKERS_PAIR_TRACKER_H_
