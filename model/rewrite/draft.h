// A problem's expressions, while the rules rewrite them.
//
// A rule reads the draft, proposes changes, and they all take effect together at Commit(). The
// graph only grows, so a node means the same throughout; it is the problem's own until the first
// Edit().
#ifndef TRAILBOUND_MODEL_REWRITE_DRAFT_H_
#define TRAILBOUND_MODEL_REWRITE_DRAFT_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "model/problem.h"
#include "model/rewrite/conditions.h"
#include "model/rewrite/substitution.h"
#include "model/rewrite/usage.h"

namespace trailbound::internal::rewrite {

// The numbers that a start gives the variables, by VarId. Those that rules made come last.
using KnownNumbers = std::vector<std::optional<int64_t>>;
// Fills in those of new variables, from those that they stand for.
using Projection = std::function<void(KnownNumbers&)>;
// For `to` = `from` + shift.
Projection Copying(VarId from, VarId to, int64_t shift);

// A required condition, as rules read it.
struct Requirement {
  Node node = {};
  std::optional<LinearRow> row;
  Literals disjuncts;  // Empty unless it is a clause of several.
};

class Draft {
 public:
  // Both outlive this. The problem has expressions.
  Draft(const Problem& stated, const Poll& poll);

  // ---- Reading ----

  // After Edit(), a reference from before it lacks the nodes that are made.
  const Graph& graph() const { return *graph_; }
  const Entry& operator[](Node node) const { return (*graph_)[node]; }
  const std::vector<Requirement>& required() const { return required_; }
  // No term is a sum or a constant, and no node is in two.
  const std::vector<Term>& objective() const { return objective_; }
  // For a node that was there at the last commit.
  const Use& UseOf(Node node) const { return uses_[IndexOf(node)]; }
  // The nodes that are in use, ascending.
  const std::vector<Node>& live() const { return live_; }
  // Whether it is a variable that may be replaced. One that a function of the problem has is kept.
  bool IsFree(Node node) const;
  bool is_changed() const { return is_changed_; }
  // Whether no rule can help: there is no solution, or the numbers are too large to work with.
  bool is_settled() const { return is_settled_; }
  void Charge(int64_t work) const { poll_(work); }

  // ---- Proposing ----

  Graph& Edit();
  // In the order of the variables, it comes where `beside` does.
  Node NewVariable(const Numbering& numbers, Node beside);
  void AddProjection(Projection projection) { projections_.push_back(std::move(projection)); }
  // In every solution, `by` must keep to the bounds and the domain of `node`. Replacements may
  // speak of each other, but not in a circle.
  void Replace(Node node, Node by) { Replace(node, by, by); }
  // For a variable whose value does not matter where `by` leaves its domain. `value` never does.
  void Replace(Node variable, Node by, Node value) { proposed_.push_back({variable, by, value}); }
  // By its place in required().
  void Drop(int row) { dropped_.push_back(row); }
  void Require(Node condition) { added_.push_back(condition); }
  void Minimize(Node node, int64_t weight) { priced_.push_back({node, weight}); }

  // If something would overflow, it forgets the proposals and returns false.
  bool Commit();

  // ---- The outcome ----

  struct Replacement {
    Node node = {};
    Node by = {};
    Node value = {};
  };
  const std::vector<Replacement>& replaced_variables() const { return replaced_; }
  const std::vector<Projection>& projections() const { return projections_; }
  Wide objective_constant() const { return constant_; }
  int num_variables() const { return static_cast<int>(ranks_.size()); }
  bool IsKept(VarId x) const { return x < std::ssize(is_kept_) && is_kept_[x]; }
  // The stated variable in whose place this one comes.
  VarId RankOf(VarId x) const { return ranks_[x]; }

 private:
  void ForgetNarrowing(std::vector<Node>& required, std::vector<Term>& objective);
  std::vector<Node> NextRequired(Substitution& substitution);
  void Analyse(const std::vector<Node>& required);

  const Poll& poll_;
  const Graph* graph_;
  std::unique_ptr<Graph> own_graph_;
  std::vector<Requirement> required_;
  std::vector<Term> objective_;
  Wide constant_ = 0;
  std::vector<Use> uses_;
  std::vector<Node> live_;
  std::vector<bool> is_kept_;
  std::vector<VarId> ranks_;
  bool is_changed_ = false;
  bool is_settled_ = false;

  std::vector<Replacement> proposed_;
  std::vector<int> dropped_;
  std::vector<Node> added_;
  std::vector<Term> priced_;

  std::vector<Replacement> replaced_;
  std::vector<Projection> projections_;
};

}  // namespace trailbound::internal::rewrite

#endif  // TRAILBOUND_MODEL_REWRITE_DRAFT_H_
