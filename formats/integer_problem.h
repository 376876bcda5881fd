// What the readers of files with integer variables give, and what FlatZinc is written from.
#ifndef TRAILBOUND_FORMATS_INTEGER_PROBLEM_H_
#define TRAILBOUND_FORMATS_INTEGER_PROBLEM_H_

#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "model/problem.h"

namespace trailbound::internal {

namespace flatzinc {
struct Interface;
}  // namespace flatzinc

struct FloatTerm {
  VarId variable = 0;
  long double coefficient = 0;
};

// A linear row in floating point.
struct FloatRow {
  std::vector<FloatTerm> terms;
  long double low = -std::numeric_limits<long double>::infinity();
  long double high = std::numeric_limits<long double>::infinity();
  std::string name;
};

// Where the problem is not quite the file, so that what is proved of one need not hold of the
// other.
struct Caveats {
  // Beyond every total, either way.
  static constexpr Wide kNoLimit = Wide{1} << 120;

  // Whether the domains hold every solution. They do not if the reader had to choose a bound.
  bool is_whole = true;
  // A solution that they miss is no better than one that they hold, or has at least this total,
  // which is a cost plus Units::offset.
  Wide least_missed = kNoLimit;
  // These rows, as written. The problem has them rounded outwards, so a solution may break them.
  std::vector<FloatRow> rounded_rows;
};

struct TermLabel {
  std::string name;
  int priority = 0;
};

struct IntegerProblem {
  Problem problem;
  std::vector<Numbering> numbers;  // What each variable's values stand for. None: their indices.
  // One for each of the first required conditions, which are the file's rules. The rest are the
  // premises on which the graph's bounds rest.
  std::vector<std::string> rule_names;
  std::vector<TermLabel> term_labels;  // Likewise, for the first terms of the objective.
  Caveats caveats;
  std::shared_ptr<const flatzinc::Interface> flatzinc;  // Null for any other format.
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_FORMATS_INTEGER_PROBLEM_H_
