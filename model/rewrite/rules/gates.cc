// A Boolean that clauses tie to a condition both ways is replaced by it. The clauses are
// `b or p or q`, `not b or not p` and `not b or not q`, for any number of conditions p and q, and b
// of either sign. With one condition that is a reification in two halves. The solutions stay one to
// one.
//
// If each literal of a clause is such an output, they say that exactly one holds, and become that.
#include <algorithm>
#include <optional>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/hash/hash.h"
#include "model/rewrite/acyclic.h"
#include "model/rewrite/rules/rules.h"
#include "model/rewrite/simplify.h"

namespace trailbound::internal::rewrite {
namespace {

// A clause of a Boolean's literal and one test.
struct BinaryClause {
  BinaryClause(const Graph& graph, Literal own, Literal other)
      : boolean(own.node), is_positive(own.is_positive), test(ReadTest(graph, other)) {}

  bool operator==(const BinaryClause&) const = default;
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const BinaryClause& clause) {
    return Hash::combine(std::move(hash), clause.boolean, clause.is_positive, clause.test.node,
                         clause.test.ends);
  }

  Node boolean;
  bool is_positive;
  ValueTest test;
};

struct Gate {
  Literal output;  // It holds just when none of the inputs does.
  Literals inputs;
  std::vector<int> rows;
  bool is_choice = false;  // The same holds of each input.
};

class GateFinder {
 public:
  explicit GateFinder(const Draft& draft) : draft_(draft), partners_(2 * draft.graph().size()) {
    for (int r = 0; r < std::ssize(draft.required()); ++r) {
      const Literals& literals = draft.required()[r].disjuncts;
      if (literals.size() != 2) continue;
      for (const int i : {0, 1}) {
        if (!IsFreeBoolean(literals[i].node)) continue;
        binaries_.emplace(BinaryClause(draft.graph(), literals[i], literals[1 - i]), r);
        ++partners_[PlaceOf(literals[i])];
      }
    }
  }

  std::vector<Gate> Run() const {
    std::vector<Gate> gates;
    std::vector<bool> is_output(draft_.graph().size());
    std::vector<bool> is_used(draft_.required().size());
    for (int r = 0; r < std::ssize(is_used) && !binaries_.empty(); ++r) {
      const Literals& literals = draft_.required()[r].disjuncts;
      // The last Boolean is likely the one that was made for the purpose.
      for (size_t i = literals.size(); i-- > 0 && !is_used[r];) {
        if (is_output[IndexOf(literals[i].node)]) continue;
        std::optional<Gate> gate = GateOf(r, i);
        if (!gate || std::ranges::any_of(gate->rows, [&](int row) { return is_used[row]; }))
          continue;
        WidenToChoice(r, *gate);
        for (const int row : gate->rows) is_used[row] = true;
        is_output[IndexOf(literals[i].node)] = true;
        gates.push_back(*std::move(gate));
      }
    }
    return gates;
  }

 private:
  static int PlaceOf(Literal literal) {
    return 2 * IndexOf(literal.node) + (literal.is_positive ? 1 : 0);
  }
  bool IsFreeBoolean(Node node) const { return IsBoolean(draft_[node]) && draft_.IsFree(node); }

  std::optional<Gate> GateOf(int r, size_t place) const {
    const Literals& literals = draft_.required()[r].disjuncts;
    const Literal output = literals[place];
    if (partners_[PlaceOf(output.Negated())] + 1 < std::ssize(literals)) return std::nullopt;
    Gate gate = {.output = output, .rows = {r}};
    for (size_t i = 0; i < literals.size(); ++i) {
      if (i == place) continue;
      const auto found = binaries_.find({draft_.graph(), output.Negated(), literals[i].Negated()});
      if (found == binaries_.end()) return std::nullopt;
      gate.inputs.push_back(literals[i]);
      gate.rows.push_back(found->second);
    }
    return gate;
  }

  void WidenToChoice(int r, Gate& gate) const {
    if (gate.inputs.size() < 2) return;
    std::vector<int> rows;
    for (size_t i = 0; i <= gate.inputs.size(); ++i) {
      const std::optional<Gate> other = GateOf(r, i);
      if (!other) return;
      rows.insert(rows.end(), other->rows.begin(), other->rows.end());
    }
    gate.rows = std::move(rows);
    gate.is_choice = true;
  }

  const Draft& draft_;
  absl::flat_hash_map<BinaryClause, int> binaries_;
  std::vector<int> partners_;  // By literal: how many binary clauses have it.
};

}  // namespace

int DefineGates(Draft& draft) {
  const std::vector<Gate> gates = GateFinder(draft).Run();
  std::vector<Dependency> dependencies;
  for (const Gate& gate : gates) {
    dependencies.push_back({gate.output.node});
    if (gate.is_choice) continue;
    for (const Literal& input : gate.inputs) dependencies.back().inputs.push_back(input.node);
  }
  const std::vector<int> kept = KeepAcyclic(draft, dependencies);
  for (const int i : kept) {
    Graph& graph = draft.Edit();
    const auto& [output, inputs, rows, is_choice] = gates[i];
    if (is_choice) {
      std::vector<Term> terms = {{NodeOf(graph, output)}};
      for (const Literal& input : inputs) terms.push_back({NodeOf(graph, input)});
      draft.Require(graph.Between(graph.Sum(std::move(terms)), 1, 1));
    } else {
      draft.Replace(output.node, NodeOf(graph, {SimpleAny(graph, inputs), !output.is_positive}));
    }
    for (const int row : rows) draft.Drop(row);
  }
  return static_cast<int>(kept.size());
}

}  // namespace trailbound::internal::rewrite
