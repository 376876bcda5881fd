#include "model/rewrite/draft.h"

#include <algorithm>
#include <numeric>

#include "model/expressions/expressions.h"
#include "model/rewrite/simplify.h"
#include "model/rewrite/unary.h"

namespace trailbound::internal::rewrite {
namespace {

// Opens all sums. Returns false if a weight, or the objective's span, is more than is safe.
bool OpenObjective(const Graph& graph, std::vector<Term>& terms, Wide& constant) {
  constexpr int64_t kLargest = kMaxCost / 4;
  if (terms.empty()) return true;
  std::vector<Wide> weights(graph.size());
  for (const auto& [node, weight] : terms) weights[IndexOf(node)] += weight;
  terms.clear();
  Wide span = 0;
  for (int i = graph.size(); i-- > 0;) {
    const Wide weight = weights[i];
    if (weight == 0) continue;
    const Entry& entry = graph[Node{i}];
    if (Magnitude(weight) > kLargest) return false;
    if (entry.kind == Kind::kSum || entry.kind == Kind::kConstant) {
      constant += weight * entry.numbers.back();
      for (size_t k = 0; k < entry.operands.size(); ++k)
        weights[IndexOf(entry.operands[k])] += weight * entry.numbers[k];
    } else {
      terms.push_back({Node{i}, static_cast<int64_t>(weight)});
      span += Magnitude(weight) * SpanOf(entry);
      if (span > kLargest) return false;
    }
  }
  std::ranges::reverse(terms);
  return true;
}

// The graph leaves out a test that bounds decide, unless they were tightened by that very test.
bool HasNarrowed(const Graph& graph, Node condition) {
  const Entry& entry = graph[condition];
  if (entry.kind != Kind::kWithin || entry.numbers.size() != 2) return false;
  const Entry& tested = graph[entry.operands[0]];
  return entry.numbers[0] <= tested.low && entry.numbers[1] >= tested.high;
}

}  // namespace

Projection Copying(VarId from, VarId to, int64_t shift) {
  return [=](KnownNumbers& known) {
    if (known[from]) known[to] = *known[from] + shift;
  };
}

Draft::Draft(const Problem& stated, const Poll& poll)
    : poll_(poll),
      graph_(&stated.expressions->graph),
      objective_(stated.expressions->objective),
      is_kept_(stated.variables.size()),
      ranks_(stated.variables.size()) {
  std::iota(ranks_.begin(), ranks_.end(), 0);
  for (const Function& function : stated.functions) {
    for (const VarId x : function.scope) is_kept_[x] = true;
  }
  std::vector<Node> required = stated.expressions->required;
  if (std::ranges::any_of(required, [&](Node node) { return HasNarrowed(*graph_, node); }))
    ForgetNarrowing(required, objective_);
  is_settled_ = is_settled_ || !OpenObjective(*graph_, objective_, constant_);
  if (!is_settled_) Analyse(required);
}

// The rules rest on bounds that hold under every assignment, which a copy has. Only an operation
// that would overflow is still narrowed, and the variables under it are kept, so that no rule
// touches it.
void Draft::ForgetNarrowing(std::vector<Node>& required, std::vector<Term>& objective) {
  own_graph_ = std::make_unique<Graph>();
  Substitution copy(*graph_, *own_graph_, poll_);
  for (int i = 0; i < graph_->size(); ++i) {
    const Node node{i};
    if ((*this)[node].kind != Kind::kVariable) continue;
    copy.SetImage(node, own_graph_->Variable(graph_->IdOf(node), graph_->NumbersOf(node)));
  }
  for (Node& condition : required) condition = copy.ImageOf(condition);
  std::erase_if(required, [&](Node condition) { return (*own_graph_)[condition].low == 1; });
  for (Term& term : objective) term.node = copy.ImageOf(term.node);
  graph_ = own_graph_.get();
  is_settled_ = !own_graph_->TakeStatus().ok();
  std::ranges::copy(copy.narrowings(), std::back_inserter(required));
  const std::vector<Use> uses = FindUses(*graph_, copy.narrowings(), {});
  for (int i = 0; i < graph_->size(); ++i) {
    if (uses[i].is_live() && (*this)[Node{i}].kind == Kind::kVariable)
      is_kept_[graph_->IdOf(Node{i})] = true;
  }
}

void Draft::Analyse(const std::vector<Node>& required) {
  constexpr int64_t kWorkPerNode = 30;
  constexpr int64_t kWorkPerRow = 100;
  // A row that stays is read only once.
  std::vector<int> places(graph_->size(), -1);
  for (int r = 0; r < std::ssize(required_); ++r) places[IndexOf(required_[r].node)] = r;
  std::vector<Requirement> before = std::exchange(required_, {});
  required_.reserve(required.size());
  for (const Node node : required) {
    if (const int place = std::exchange(places[IndexOf(node)], -1); place >= 0) {
      required_.push_back(std::move(before[place]));
      continue;
    }
    Requirement read = {node, ReadRow(*graph_, {node})};
    if (read.row && read.row->terms.size() > 1) read.disjuncts = DisjunctsOf(*graph_, *read.row);
    is_settled_ = is_settled_ || (*this)[node].high == 0;
    required_.push_back(std::move(read));
  }
  uses_ = FindUses(*graph_, required, objective_);
  live_.clear();
  for (int i = 0; i < std::ssize(uses_); ++i) {
    if (uses_[i].is_live()) live_.push_back(Node{i});
  }
  poll_(kWorkPerNode * graph_->size() + kWorkPerRow * std::ssize(required));
}

bool Draft::IsFree(Node node) const {
  return (*this)[node].kind == Kind::kVariable && !IsKept(graph_->IdOf(node));
}

Graph& Draft::Edit() {
  constexpr int64_t kWorkPerNode = 200;
  if (own_graph_ == nullptr) {
    poll_(kWorkPerNode * graph_->size());
    own_graph_ = std::make_unique<Graph>(*graph_);
    graph_ = own_graph_.get();
  }
  return *own_graph_;
}

Node Draft::NewVariable(const Numbering& numbers, Node beside) {
  ranks_.push_back(ranks_[graph_->IdOf(beside)]);
  return Edit().Variable(num_variables() - 1, numbers);
}

std::vector<Node> Draft::NextRequired(Substitution& substitution) {
  Graph& graph = Edit();
  std::vector<bool> is_dropped(required_.size());
  for (const int row : dropped_) is_dropped[row] = true;
  std::vector<Node> next;
  for (size_t r = 0; r < required_.size(); ++r) {
    if (is_dropped[r]) continue;
    const Node node = required_[r].node;
    if (substitution.ImageOf(node) == node) {
      next.push_back(node);
    } else {
      AppendConjuncts(graph, substitution.ImageOfCondition(node), next);
    }
  }
  for (const Node node : added_) AppendConjuncts(graph, substitution.ImageOfCondition(node), next);
  std::vector<bool> is_seen(graph.size());
  std::erase_if(next, [&](Node node) {
    const bool is_repeated = is_seen[IndexOf(node)];
    is_seen[IndexOf(node)] = true;
    return is_repeated;
  });
  return next;
}

bool Draft::Commit() {
  Graph& graph = Edit();
  Substitution substitution(graph, graph, poll_);
  for (const Replacement& change : proposed_) substitution.Replace(change.node, change.by);
  const std::vector<Node> required = NextRequired(substitution);

  std::vector<Term> objective = objective_;
  objective.insert(objective.end(), priced_.begin(), priced_.end());
  for (Term& term : objective) term.node = substitution.ImageOf(term.node);
  Wide constant = constant_;
  bool fits = OpenObjective(graph, objective, constant);
  if (fits) GatherUnaryTerms(graph, objective, constant);
  for (const Term& term : objective) graph.CheckUsable(term.node);

  // Every node has a value without its premise, and where one matters a condition already says so.
  graph.TakePremises();
  fits = graph.TakeStatus().ok() && fits;
  if (fits) {
    for (const Replacement& change : proposed_) {
      if (graph[change.node].kind == Kind::kVariable) replaced_.push_back(change);
    }
    objective_ = std::move(objective);
    constant_ = constant;
    is_changed_ = true;
    Analyse(required);
  }
  proposed_.clear();
  dropped_.clear();
  added_.clear();
  priced_.clear();
  return fits;
}

}  // namespace trailbound::internal::rewrite
