// A variable that matters only under one guard, and then equals some expression, is replaced by
// that. It is how the optional tasks that stand for one task's alternatives come to share its
// start. Where the guard fails any value will do, so each solution is kept but for that variable.
#include <algorithm>
#include <cstdlib>
#include <map>

#include "absl/container/flat_hash_map.h"
#include "model/rewrite/rules/rules.h"
#include "model/rewrite/simplify.h"

namespace trailbound::internal::rewrite {
namespace {

class AlternativeFinder {
 public:
  struct Equation {
    int row = 0;
    Literal guard;
    LinearRow linear;
  };

  explicit AlternativeFinder(const Draft& draft) : draft_(draft) {
    for (int r = 0; r < std::ssize(draft.required()); ++r) {
      const Requirement& condition = draft.required()[r];
      if (draft[condition.node].kind == Kind::kTasks) NoteTasks(draft[condition.node]);
      if (condition.disjuncts.size() != 2) continue;
      for (const int i : {0, 1})
        NoteImplication(r, condition.disjuncts[i].Negated(), condition.disjuncts[1 - i]);
    }
  }

  // Each variable with its equation. Those with one such variable come first, since they tie it to
  // the task's own. An equation is taken only while none of its variables is, so there is no
  // circle.
  std::vector<std::pair<Term, const Equation*>> Choose() {
    const auto count_local = [&](const Equation& equation) {
      return std::ranges::count_if(equation.linear.terms,
                                   [&](const Term& term) { return IsLocal(term.node); });
    };
    std::ranges::stable_sort(equations_, {}, count_local);
    std::vector<std::pair<Term, const Equation*>> chosen;
    for (const Equation& equation : equations_) {
      std::optional<Term> best;
      bool is_taken = false;
      for (const Term& term : equation.linear.terms) {
        if (!IsLocal(term.node)) continue;
        is_taken = is_taken || guarded_[term.node].is_taken;
        if (std::abs(term.coefficient) == 1 && (!best || !draft_.UseOf(term.node).is_structural))
          best = term;
      }
      if (!best || is_taken || IsLocal(guarded_[best->node].guard.node)) continue;
      guarded_[best->node].is_taken = true;
      chosen.emplace_back(*best, &equation);
    }
    return chosen;
  }

 private:
  struct Guarded {
    ValueTest guard;
    int paths = 0;  // Those that lead through that guard.
    bool is_taken = false;
  };

  bool IsLocal(Node node) const {
    const auto found = guarded_.find(node);
    return found != guarded_.end() && found->second.paths == draft_.UseOf(node).paths;
  }

  void Note(Node node, const ValueTest& guard) {
    const Entry& entry = draft_[node];
    if (!IsIntervalVariable(entry) || entry.is_condition() || !draft_.IsFree(node) ||
        draft_.UseOf(node).is_in_objective()) {
      return;
    }
    Guarded& guarded = guarded_.try_emplace(node, Guarded{guard}).first->second;
    guarded.paths += guarded.guard == guard ? 1 : 0;
  }

  void NoteTasks(const Entry& tasks) {
    for (size_t i = 1; i < tasks.operands.size(); i += 4) {
      const ValueTest present = ReadTest(draft_.graph(), {tasks.operands[i + 3]});
      if (draft_[present.node].kind != Kind::kVariable) continue;
      for (size_t k = i; k < i + 3; ++k) {
        const Entry& operand = draft_[tasks.operands[k]];
        Note(operand.is_affine() ? operand.operands[0] : tasks.operands[k], present);
      }
    }
  }

  void NoteImplication(int r, Literal guard, Literal consequence) {
    if (draft_[consequence.node].kind != Kind::kWithin) return;
    const ValueTest test = ReadTest(draft_.graph(), guard);
    if (draft_[test.node].kind != Kind::kVariable) return;
    std::optional<LinearRow> row = ReadRow(draft_.graph(), consequence);
    if (!row) return;
    for (const Term& term : row->terms) Note(term.node, test);
    if (row->is_equation()) equations_.push_back({r, guard, *std::move(row)});
  }

  const Draft& draft_;
  absl::flat_hash_map<Node, Guarded> guarded_;
  std::vector<Equation> equations_;
};

}  // namespace

int MergeAlternatives(Draft& draft) {
  AlternativeFinder finder(draft);
  const auto chosen = finder.Choose();
  for (const auto& [own, equation] : chosen) {
    Graph& graph = draft.Edit();
    std::vector<Term> terms;
    for (const auto& [node, coefficient] : equation->linear.terms) {
      if (node != own.node) terms.push_back({node, -own.coefficient * coefficient});
    }
    const Node shared = graph.Sum(std::move(terms), own.coefficient * equation->linear.low);
    draft.Replace(own.node, shared, graph.Clamp(shared, graph[own.node].low, graph[own.node].high));
    draft.Drop(equation->row);
    draft.Require(
        SimpleAny(graph, {equation->guard.Negated(), {InDomainOf(graph, own.node, shared)}}));
  }
  return static_cast<int>(chosen.size());
}

}  // namespace trailbound::internal::rewrite
