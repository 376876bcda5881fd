#include "engine/network/verifier.h"

#include <algorithm>
#include <numeric>

#include "model/evaluate.h"

namespace trailbound::internal {
namespace {

template <typename Number = int64_t>
std::string Describe(const std::vector<Number>& numbers) {
  std::string text = "(";
  for (const Number number : numbers) text += (text.size() > 1 ? " " : "") + std::to_string(number);
  return text + ")";
}

std::vector<Assignment> CurrentTuples(const State& state, const std::vector<VarId>& scope) {
  std::vector<int> sizes;
  sizes.reserve(scope.size());
  for (const VarId x : scope) sizes.push_back(state.domain(x).size());
  std::vector<Assignment> tuples;
  Assignment indices(scope.size());
  do {
    Assignment& tuple = tuples.emplace_back(scope.size());
    for (size_t i = 0; i < scope.size(); ++i) tuple[i] = state.domain(scope[i])[indices[i]];
  } while (NextTuple(sizes, indices));
  return tuples;
}

// Of an allowed tuple; kForbidden otherwise.
Cost CurrentCostOf(const Propagator& function, const Assignment& tuple) {
  Cost cost = function.Evaluate(tuple);
  if (cost >= function.state().top()) return kForbidden;
  for (int i = 0; i < function.arity(); ++i) cost -= function.delta(i)[tuple[i]];
  return cost - function.projected();
}

}  // namespace

Verifier::Listing Verifier::List(const Propagator& function) const {
  Listing listing = {.scope = function.scope()};
  for (Assignment& tuple : CurrentTuples(state_, function.scope())) {
    const Cost cost = CurrentCostOf(function, tuple);
    if (cost == kForbidden) continue;
    listing.costs.push_back(cost);
    listing.tuples.push_back(std::move(tuple));
  }
  return listing;
}

Verifier::Listing Verifier::List(const Arc& arc) const {
  Listing listing = {.scope = {arc.own(), arc.other}};
  listing.tuples = CurrentTuples(state_, listing.scope);
  for (const Assignment& pair : listing.tuples) {
    listing.costs.push_back(network_.binaries_->CurrentCost(arc, pair[0], pair[1]));
  }
  return listing;
}

Cost Verifier::Least(const Listing& listing, VarId x, ValueIndex a,
                     const std::vector<VarId>& providers) const {
  Cost least = kForbidden;
  for (size_t row = 0; row < listing.tuples.size(); ++row) {
    Cost cost = std::min(listing.costs[row], kForbidden);
    for (size_t i = 0; i < listing.scope.size(); ++i) {
      const VarId y = listing.scope[i];
      const ValueIndex b = listing.tuples[row][i];
      if (y == x && b != a) cost = kForbidden;
      if (std::count(providers.begin(), providers.end(), y) > 0) {
        cost = SaturatingAdd(cost, state_.unary(y)[b]);
      }
    }
    least = std::min(least, cost);
  }
  return least;
}

std::string Verifier::CheckEquivalence(const Problem& problem) const {
  const Graph& graph = network_.graph();
  std::vector<VarId> all(state_.num_variables());
  std::iota(all.begin(), all.end(), 0);
  Assignment tuple;
  for (const Assignment& assignment : CurrentTuples(state_, all)) {
    Wide total = state_.c0();
    Cost least_term = 0;
    const auto add = [&](Cost cost) {
      total += cost;
      least_term = std::min(least_term, cost);
    };
    for (const VarId x : all) {
      add(state_.unary(x)[assignment[x]]);
      if (state_.IsFixed(x)) continue;
      for (const Arc* arc : graph.arcs(x)) {
        if (!arc->other_is_later) continue;
        add(network_.binaries_->CurrentCost(*arc, assignment[x], assignment[arc->other]));
      }
    }
    for (int index = 0; index < graph.num_functions(); ++index) {
      if (!graph.function(index).attached) continue;
      const Propagator& function = *graph.function(index).propagator;
      tuple.clear();
      for (const VarId x : function.scope()) tuple.push_back(assignment[x]);
      add(CurrentCostOf(function, tuple));
    }
    const Cost expected = std::min(TotalCost(problem, assignment), state_.top());
    const auto actual = static_cast<Cost>(std::min<Wide>(total, state_.top()));
    if (least_term < 0) return "a cost of " + Describe(assignment) + " is negative";
    if (actual != expected) {
      return Describe(assignment) + " totals " + std::to_string(actual) + ", not " +
             std::to_string(expected);
    }
    if (expected < std::min(network_.LowerBound(), state_.upper_bound())) {
      return Describe(assignment) + " is below the lower bound";
    }
    for (const VarId x : all) {
      if (expected >= std::min(network_.BoundWith(x, assignment[x]), state_.upper_bound()))
        continue;
      return Describe(assignment) + " is below the bound with its value of " + std::to_string(x);
    }
  }
  return "";
}

// Well below the cap, neither weights nor deltas are cut short.
bool Verifier::CanBeExact(const Propagator& function) const {
  return function.exact() && state_.top() < function.cap() / 1024;
}

std::string Verifier::CheckAnswers() const {
  for (int index = 0; index < network_.graph().num_functions(); ++index) {
    const FunctionNode& node = network_.graph().function(index);
    if (!node.attached) continue;
    Propagator& function = *node.propagator;
    const Listing listing = List(function);
    // A propagator may count forbidden tuples too, at any cost from `top` up, less their deltas.
    Cost forbidden = state_.top() - function.projected();
    for (int i = 0; i < function.arity(); ++i) {
      Cost most = -function.cap();
      for (const ValueIndex a : function.domain(i)) most = std::max(most, function.delta(i)[a]);
      forbidden -= most;
    }
    const auto is_wrong = [&](Cost answer, Cost least) {
      return (least < kForbidden && answer > least) ||
             (CanBeExact(function) && answer < std::min(least, forbidden));
    };
    const auto fault = [&](const std::string& what, Cost answer, Cost least) {
      return "on " + Describe(function.scope()) + ", the minimum" + what + " is " +
             std::to_string(least) + ", not " + std::to_string(answer);
    };

    const Cost minimum = function.Minimum();
    if (is_wrong(minimum, Least(listing, -1, 0))) return fault("", minimum, Least(listing, -1, 0));
    std::vector<Cost> minima(state_.max_domain_size());
    for (const int i : function.dac_positions()) {
      if (function.domain(i).size() == 1) continue;
      function.MinimumPerValue(i, minima.data());
      for (const ValueIndex a : function.domain(i)) {
        const Cost least = Least(listing, function.scope()[i], a);
        if (!is_wrong(minima[a], least)) continue;
        return fault(" at position and value " + Describe({i, a}), minima[a], least);
      }
    }
  }
  return "";
}

std::string Verifier::CheckNode(VarId x) const {
  const ValueIndex support = state_.support(x);
  bool holds = state_.domain(x).Contains(support) && state_.unary(x)[support] == 0;
  for (const ValueIndex a : state_.domain(x)) holds &= state_.unary(x)[a] < state_.gap();
  return holds ? "" : "variable " + std::to_string(x) + " is not node consistent";
}

std::string Verifier::CheckFunction(const Listing& listing, Consistency consistency) const {
  const std::string where = " on " + Describe(listing.scope);
  if (consistency == Consistency::kNode) return "";
  if (Least(listing, -1, 0) != 0) return "no tuple costs 0" + where;
  for (const VarId x : listing.scope) {
    std::vector<VarId> later;
    for (const VarId y : listing.scope) {
      if (state_.rank(y) > state_.rank(x) && !state_.IsFixed(x)) later.push_back(y);
    }
    for (const ValueIndex a : state_.domain(x)) {
      const Cost least = Least(listing, x, a);
      if (consistency >= Consistency::kStrongZeroInverse &&
          state_.unary(x)[a] + least >= state_.gap()) {
        return Describe({x, a}) + " reaches the upper bound" + where;
      }
      if (consistency >= Consistency::kArc && least != 0) {
        return Describe({x, a}) + " has no support" + where;
      }
      if (consistency >= Consistency::kFullDirectional && Least(listing, x, a, later) != 0) {
        return Describe({x, a}) + " has no full support" + where;
      }
    }
  }
  return "";
}

std::string Verifier::CheckExistential(VarId x) const {
  std::vector<std::pair<Listing, std::vector<VarId>>> parts;
  std::vector<VarId> taken = {x};
  for (const Arc* arc : network_.graph().arcs(x)) {
    parts.emplace_back(List(*arc), std::vector<VarId>{arc->other});
    taken.push_back(arc->other);
  }
  for (const Watcher& watcher : network_.graph().watchers(x)) {
    const FunctionNode& node = network_.graph().function(watcher.function);
    if (!node.attached || node.consistency != Consistency::kExistential) continue;
    std::vector<VarId> providers;
    for (const VarId y : node.propagator->scope()) {
      if (std::count(taken.begin(), taken.end(), y) == 0) providers.push_back(y);
    }
    taken.insert(taken.end(), providers.begin(), providers.end());
    if (CanBeExact(*node.propagator)) parts.emplace_back(List(*node.propagator), providers);
  }
  for (const ValueIndex a : state_.domain(x)) {
    const auto supports = [&](const auto& part) {
      return Least(part.first, x, a, part.second) == 0;
    };
    if (state_.unary(x)[a] == 0 && std::all_of(parts.begin(), parts.end(), supports)) return "";
  }
  return "variable " + std::to_string(x) + " has no existential support";
}

std::string Verifier::CheckConsistency() const {
  // These are the two stated cases in which the engine settles for less.
  const bool extends =
      network_.extensions_left_ >= 0 && state_.top() <= BinaryTables::kMaxExtension / 1024;
  const auto promised = [&](Consistency consistency) {
    return extends ? consistency : std::min(consistency, Consistency::kArc);
  };
  const Consistency binary = promised(network_.binary_consistency_);

  std::string fault;
  for (VarId x = 0; x < state_.num_variables() && fault.empty(); ++x) {
    fault = CheckNode(x);
    if (state_.IsFixed(x)) continue;
    for (const Arc* arc : network_.graph().arcs(x)) {
      if (fault.empty() && arc->other_is_later) fault = CheckFunction(List(*arc), binary);
    }
    if (fault.empty() && binary == Consistency::kExistential) fault = CheckExistential(x);
  }
  for (int index = 0; index < network_.graph().num_functions() && fault.empty(); ++index) {
    const FunctionNode& node = network_.graph().function(index);
    if (!node.attached || !CanBeExact(*node.propagator)) continue;
    fault = CheckFunction(List(*node.propagator), promised(node.consistency));
  }
  return fault;
}

}  // namespace trailbound::internal
