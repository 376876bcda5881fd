#include "model/rewrite/variable_map.h"

#include <algorithm>

#include "model/expressions/values.h"

namespace trailbound::internal::rewrite {
namespace {

// Only a forbidden assignment asks for a number that the variable lacks, and then any will do.
ValueIndex NearestIndex(const Numbering& numbers, int64_t number) {
  if (numbers.listed == nullptr)
    return std::clamp<int64_t>(number - numbers.first, 0, numbers.size - 1);
  return (std::ranges::find(*numbers.listed, number) - numbers.listed->begin()) % numbers.size;
}

}  // namespace

std::optional<VariableMap> VariableMap::Of(const Problem& stated, const Draft& draft,
                                           const Poll& poll) {
  const Graph& graph = draft.graph();
  VariableMap map;
  map.num_stated_ = stated.num_variables();
  map.projections_ = draft.projections();
  map.numbers_.resize(draft.num_variables());
  map.nodes_.resize(draft.num_variables());
  for (int i = 0; i < graph.size(); ++i) {
    const Node node{i};
    if (graph[node].kind != Kind::kVariable) continue;
    map.numbers_[graph.IdOf(node)] = graph.NumbersOf(node);
    map.nodes_[graph.IdOf(node)] = node;
  }

  std::vector<bool> is_live(draft.num_variables());
  for (const Node node : draft.live()) {
    if (graph[node].kind == Kind::kVariable) is_live[graph.IdOf(node)] = true;
  }
  for (VarId x = 0; x < draft.num_variables(); ++x) {
    if (is_live[x] || draft.IsKept(x)) map.left_.push_back(x);
  }
  std::ranges::stable_sort(map.left_, {}, [&](VarId x) { return draft.RankOf(x); });
  map.places_.assign(draft.num_variables(), -1);
  for (VarId place = 0; place < std::ssize(map.left_); ++place)
    map.places_[map.left_[place]] = place;

  // A variable that is neither left nor replaced no longer matters, and takes its first value.
  Substitution copy(graph, map.graph_, poll);
  map.SetImages(map.graph_, copy);
  std::vector<bool> is_replaced(draft.num_variables());
  for (const Draft::Replacement& change : draft.replaced_variables()) {
    copy.Replace(change.node, change.value);
    is_replaced[graph.IdOf(change.node)] = true;
  }
  for (VarId x = 0; x < draft.num_variables(); ++x) {
    if (map.nodes_[x] && map.places_[x] < 0 && !is_replaced[x])
      copy.SetImage(*map.nodes_[x], map.graph_.Constant(map.numbers_[x][0]));
  }
  for (VarId x = 0; x < map.num_stated_; ++x) {
    if (is_replaced[x]) map.definitions_.push_back({x, copy.ImageOf(*map.nodes_[x])});
  }
  map.graph_.TakePremises();
  if (!map.graph_.TakeStatus().ok()) return std::nullopt;
  return map;
}

void VariableMap::SetImages(Graph& graph, Substitution& copy) const {
  for (const VarId x : left_) {
    if (nodes_[x]) copy.SetImage(*nodes_[x], graph.Variable(places_[x], numbers_[x]));
  }
}

std::vector<Variable> VariableMap::VariablesOf(const Problem& stated) const {
  std::vector<Variable> variables;
  variables.reserve(left_.size());
  for (const VarId x : left_)
    variables.push_back(x < num_stated_ ? stated.variables[x] : Variable{numbers_[x].size});
  return variables;
}

Assignment VariableMap::Lift(const Assignment& own) const {
  Assignment stated(num_stated_);
  for (VarId x = 0; x < num_stated_; ++x) {
    if (places_[x] >= 0) stated[x] = own[places_[x]];
  }
  const expr::Values values(graph_, own);
  for (const auto& [x, value] : definitions_) stated[x] = NearestIndex(numbers_[x], values[value]);
  return stated;
}

Assignment VariableMap::Project(const Assignment& stated) const {
  KnownNumbers known(numbers_.size());
  for (VarId x = 0; x < num_stated_; ++x) {
    if (stated[x] != kNoValue && nodes_[x]) known[x] = numbers_[x][stated[x]];
  }
  for (const Projection& project : projections_) project(known);
  Assignment own;
  own.reserve(left_.size());
  for (const VarId x : left_) {
    own.push_back(x < num_stated_ ? stated[x]
                  : known[x]      ? NearestIndex(numbers_[x], *known[x])
                                  : kNoValue);
  }
  InvertDefinitions(known, own);
  return own;
}

// A partial start may give only variables that were replaced. Those that were copies or tests of
// one that is left still tell its value.
void VariableMap::InvertDefinitions(const KnownNumbers& known, Assignment& own) const {
  for (const auto& [x, value] : definitions_) {
    if (!known[x]) continue;
    ValueTest test = {value, {*known[x], *known[x]}};
    if (graph_[value].kind == Kind::kWithin) test = ReadTest(graph_, {value, *known[x] == 1});
    if (graph_[test.node].kind != Kind::kVariable || !test.is_point()) continue;
    ValueIndex& index = own[graph_.IdOf(test.node)];
    if (index == kNoValue) index = NearestIndex(graph_.NumbersOf(test.node), test.ends[0]);
  }
}

}  // namespace trailbound::internal::rewrite
