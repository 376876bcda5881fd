// A FlatZinc file as it was written, with its names resolved. Booleans are the numbers 0 and 1.
#ifndef TRAILBOUND_FORMATS_FLATZINC_DOCUMENT_H_
#define TRAILBOUND_FORMATS_FLATZINC_DOCUMENT_H_

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "formats/integer_problem.h"
#include "formats/text/scanner.h"
#include "model/expressions/graph.h"
#include "model/problem.h"

namespace trailbound::internal::flatzinc {

using expr::Interval;
using expr::IntervalSet;

struct Datum {
  enum class Kind : uint8_t { kNumber, kVariable, kSet, kArray, kAnnotation, kString, kOther };

  Kind kind = Kind::kNumber;
  int64_t number = 0;  // Or its place among the document's things of that kind.

  bool is_variable() const { return kind == Kind::kVariable; }
};
using Data = std::vector<Datum>;

struct Declaration {
  std::string name;
  IntervalSet domain;  // Ascending and apart. Without bounds, it ends at +-kBeyond.
  int64_t line = 0;
  // A variable of a model that we wrote, which stays one. Its own order of values may be empty.
  std::optional<Variable> stated;
  std::vector<int64_t> values;

  Interval hull() const {
    return domain.empty() ? Interval{0, 0} : Interval{domain.front().low, domain.back().high};
  }
  bool is_bounded() const { return hull().low > -expr::kBeyond && hull().high < expr::kBeyond; }
};

struct Annotation {
  std::string name;
  Data arguments;
};

struct Constraint {
  std::string predicate;
  Data arguments;
  int defines = -1;  // The variable that `defines_var` names.
  int64_t line = 0;
  std::string name;
};

struct Output {
  std::string name;
  bool is_boolean = false;
  std::vector<Interval> index_sets;  // None for a single variable.
  Data entries;
};

// A part of what is minimised that has a name or a priority.
struct LabelledTerm {
  Datum operand;
  int64_t weight = 0;
  TermLabel label;
};

enum class Goal { kSatisfy, kMinimize, kMaximize };

struct Document {
  std::vector<Declaration> variables;
  std::deque<IntervalSet> sets;  // Each ascending and apart.
  std::deque<Data> arrays;
  std::deque<Annotation> annotations;
  std::deque<std::string> strings;
  std::vector<Constraint> constraints;
  std::vector<Output> outputs;
  Goal goal = Goal::kSatisfy;
  Datum objective;
  Data solve_annotations;
  int64_t solve_line = 0;
  // Of a model that we wrote.
  std::string name;
  int decimals = 0;
  std::optional<int64_t> forbidden;  // The best objective that is not allowed.
  std::vector<LabelledTerm> terms;

  Interval HullOf(Datum operand) const {
    return operand.is_variable() ? variables[operand.number].hull()
                                 : Interval{operand.number, operand.number};
  }
};

// Throws a FormatError at the first fault.
Document Parse(Scanner& in);

// Both are ascending and apart, and so is the result.
IntervalSet Intersection(const IntervalSet& a, const IntervalSet& b);

}  // namespace trailbound::internal::flatzinc

#endif  // TRAILBOUND_FORMATS_FLATZINC_DOCUMENT_H_
