// The problem that a CP-SAT model is becoming, and the pieces that its constraints are made of.
// Whatever is malformed is refused: see message.h.
#ifndef TRAILBOUND_FORMATS_CPSAT_BUILDER_H_
#define TRAILBOUND_FORMATS_CPSAT_BUILDER_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "formats/cpsat/message.h"
#include "formats/cpsat/translate.h"
#include "model/builders.h"
#include "model/expressions/expressions.h"

namespace trailbound::internal::cpsat {

using expr::kBeyond;
using expr::Node;
using expr::Operator;
using expr::Term;

// From the ends of its intervals, in turn.
expr::IntervalSet SetOfEnds(const Integers& ends);

class Builder {
 public:
  explicit Builder(bool one_to_one) : one_to_one_(one_to_one) {}

  expr::Graph& graph() { return expressions_->graph; }
  const std::vector<Node>& required() const { return expressions_->required; }
  bool is_one_to_one() const { return one_to_one_; }

  // `domain` is ascending and apart.
  void AddStatedVariable(const expr::IntervalSet& domain);
  // One that the constraint at hand needs. It takes its least value unless that is enforced.
  Node AddOwnVariable(const expr::IntervalSet& domain);
  bool HasValue(int64_t variable, int64_t value) const;

  // A negative reference is to the opposite of a variable, or the negation of a literal.
  Node Integer(int64_t reference);
  Node Literal(int64_t reference);
  std::vector<Node> Literals(const Integers& references);
  std::vector<Term> Terms(const Integers& references, const Integers& coefficients);
  Node Expression(const Message& linear);
  std::vector<Node> Expressions(const Message& parent, int field);
  // The field of expressions, or else the older one of variables.
  std::vector<Node> Expressions(const Message& parent, int field, int variables_field);

  // Until the next call, what is required is so only if these literals all hold.
  void Enforce(const Integers& literals);
  bool is_always_enforced() const { return escapes_.empty(); }
  Node IsEnforced() { return graph().Not(graph().Any(escapes_)); }
  void Require(Node condition) { RequireAny({condition}); }
  void RequireAny(std::vector<Node> conditions);
  void Minimize(std::vector<Term> terms) { expressions_->objective = std::move(terms); }

  // For a function that lists values. Nothing unless it is always enforced, and each node is a
  // constant or linear in one variable, of few values.
  std::optional<build::Scope> ListedScope(std::span<const Node> nodes);
  void Add(build::Result function);

  // By the index of their constraints.
  absl::flat_hash_map<int64_t, expr::Activity>& intervals() { return intervals_; }

  // Refuses what has overflowed since the last call.
  void Check();
  Translation Finish();

 private:
  Node AddVariable(const expr::IntervalSet& domain);
  Node StatedVariable(int64_t index) const;

  bool one_to_one_;
  Translation translation_;
  std::shared_ptr<expr::Expressions> expressions_ = std::make_shared<expr::Expressions>();
  std::vector<Node> stated_;
  std::vector<Node> escapes_;  // The negations of the enforcement literals.
  absl::flat_hash_map<int64_t, expr::Activity> intervals_;
};

}  // namespace trailbound::internal::cpsat

#endif  // TRAILBOUND_FORMATS_CPSAT_BUILDER_H_
