// The stepwise engine's learning solver, for wide domains and rules over integers.
//
// A small variable has a Boolean for each value. Any other has only its two bounds there, so the
// values that are taken from between them are kept here, and cut off when a bound meets one.
//
// The solver records a reason for each of its own deductions. This notes where every other change
// came from, so that any fact can be traced back to the host's steps.
#ifndef TRAILBOUND_API_STEPWISE_INTERVAL_KERNEL_H_
#define TRAILBOUND_API_STEPWISE_INTERVAL_KERNEL_H_

#include <map>
#include <optional>
#include <vector>

#include "api/stepwise/step.h"
#include "engine/learning/analysis.h"
#include "engine/learning/solver.h"
#include "search/learning/encoding/encoding.h"

namespace trailbound::api {

class IntervalKernel {
 public:
  using Time = internal::learning::Time;

  // Keeps the assignments that cost less than `top`. The problem and the meter outlive this.
  IntervalKernel(const internal::Problem& problem, internal::Cost top, internal::Meter& meter);

  // ---- After a failure, these do nothing until a pop ----

  bool failed() const { return failure_.has_value(); }
  void Push();
  void Pop();
  // `place` is the step's in the log.
  void Apply(const Step& step, int place);
  // The network has removed the value, under so many steps.
  void Import(internal::VarId x, internal::ValueIndex a, int num_steps);
  // It has been deduced elsewhere, under so many steps.
  void Import(const internal::Assumption& fact, int num_steps);
  void Propagate(internal::Cost upper_bound);

  // ---- Reading ----

  bool interrupted() { return solver_.interrupted(); }
  internal::Cost LowerBound() const { return encoding_.objective.Lower(); }
  bool Contains(internal::VarId x, internal::ValueIndex a) const { return ContainsAt(x, a, now()); }
  Ends EndsOf(internal::VarId x) const;
  Indices Domain(internal::VarId x) const;
  Time now() const { return solver_.bounds().now(); }
  // The variables that have changed since then, above the root.
  std::vector<internal::VarId> ChangedSince(Time time) const;
  // Appends the values that the variable has lost since then.
  void ListLosses(internal::VarId x, Time time, std::vector<IndexPair>& losses) const;

  // ---- Reasons ----

  // Nothing unless it holds of every value left here.
  std::optional<Grounds> Explain(const internal::Assumption& fact);
  Grounds ExplainLowerBound();
  Grounds ExplainFailure();

 private:
  using Literal = internal::learning::Literal;

  struct Encoded {
    internal::learning::View index;
    std::vector<Literal> values;  // May be empty.
  };
  // Of a change that the solver did not deduce: whichever of these it has.
  struct Source {
    int num_whole = 0;
    std::optional<Exclusion> part;
    Literal premise = internal::learning::kTrue;
  };
  // What is yet to be traced back.
  struct Leads {
    std::vector<Literal> literals;
    std::vector<Source> sources;
  };

  Ends EndsAt(internal::VarId x, Time time) const;
  bool ContainsAt(internal::VarId x, internal::ValueIndex a, Time time) const;
  void Set(Literal literal, const Source& source);
  void Remove(internal::VarId x, internal::ValueIndex a, const Source& source);
  // source_of(ends) gives the source of the loss of those values.
  template <typename SourceOf>
  void KeepBetween(internal::VarId x, Ends ends, SourceOf source_of);
  template <typename SourceOf>
  void Impose(const internal::Assumption& fact, SourceOf source_of);
  void Close(internal::VarId x, int num_steps);
  void SkipHoles(internal::VarId x);
  void FailInSolver();
  void AddLoss(internal::VarId x, internal::ValueIndex a, Leads& leads) const;
  Grounds Trace(Leads leads);

  internal::learning::Solver solver_;
  internal::learning::Encoding encoding_;
  internal::learning::Analysis analysis_{solver_};
  std::vector<Encoded> variables_;
  std::vector<std::vector<internal::VarId>> owners_;  // By the solver's variable.

  std::map<IndexPair, Source> holes_;
  std::vector<IndexPair> hole_log_;
  std::vector<size_t> marks_;                     // That log's size as each level opened.
  std::vector<std::pair<Time, Source>> sources_;  // By rising time.
  std::optional<Leads> failure_;
};

}  // namespace trailbound::api

#endif  // TRAILBOUND_API_STEPWISE_INTERVAL_KERNEL_H_
