// The keywords that count each value's occurrences: all-different, cardinality, same, n-value.
#include <algorithm>
#include <array>
#include <map>
#include <numeric>

#include "formats/keywords/call.h"

namespace trailbound::internal {
namespace {

using build::Occurrences;

int LargestDomain(const KeywordCall& call) { return std::ranges::max(call.scope().sizes); }

std::vector<Occurrences> ReadBounds(KeywordCall& call, Cost weight, bool own_weights = false) {
  std::vector<Occurrences> bounds;
  call.Records("bounds", [&] {
    Occurrences& o = bounds.emplace_back(Occurrences{call.Value("value"), call.Count("lower bound"),
                                                     call.Count("upper bound"), weight, weight});
    if (own_weights) {
      o.shortage = call.Weight("shortage weight");
      o.excess = call.Weight("excess weight");
    }
  });
  return bounds;
}

// One row per value. `sign_of(position)` is each position's coefficient.
template <typename SignOf>
void AddCountRows(KeywordCall& call, const std::vector<Occurrences>& bounds, build::Penalty penalty,
                  SignOf sign_of) {
  call.CheckExpansion(Wide{call.arity()} * bounds.size());
  std::vector<Row> rows;
  for (const Occurrences& o : bounds) {
    Row& row = rows.emplace_back(Row{{}, o.low, o.high, penalty.weight, penalty.weight});
    row.shape = penalty.shape;
    for (int i = 0; i < call.arity(); ++i) {
      const std::optional<ValueIndex> a = call.scope().IndexOf(i, o.value);
      if (a && sign_of(i) != 0) row.terms.push_back({i, *a, sign_of(i)});
    }
  }
  call.Add(build::FromRows(call.scope(), std::move(rows)));
}

// A flow handles the linear penalty, and any shape is as good once a violation is forbidden.
bool IsLinear(build::Penalty penalty) {
  return penalty.shape == Row::Shape::kLinear || penalty.weight == kForbidden;
}

std::vector<Occurrences> EachValue(int num_values, int low, int high, Cost weight) {
  std::vector<Occurrences> bounds;
  bounds.reserve(num_values);
  for (int value = 0; value < num_values; ++value) {
    bounds.push_back({value, low, high, weight, weight});
  }
  return bounds;
}

void AddShapedCardinality(KeywordCall& call, const std::vector<Occurrences>& bounds,
                          build::Penalty penalty, int begin, int end) {
  const bool ordered = std::ranges::all_of(bounds, [](auto& o) { return o.low <= o.high; });
  if (!IsLinear(penalty) || !ordered) {
    AddCountRows(call, bounds, penalty, [&](int i) { return i >= begin && i < end ? 1 : 0; });
    return;
  }
  std::vector<int> positions(end - begin);
  std::iota(positions.begin(), positions.end(), begin);
  call.Add(build::CardinalityDec(call.Subscope(positions), bounds));
}

void AddShapedSame(KeywordCall& call, build::Penalty penalty) {
  if (call.arity() % 2 != 0) call.Fail("the scope must hold two lists of the same length");
  if (IsLinear(penalty)) {
    call.Add(build::SameVal(call.scope(), penalty.weight));
    return;
  }
  AddCountRows(call, EachValue(LargestDomain(call), 0, 0, 0), penalty,
               [&](int i) { return i < call.arity() / 2 ? 1 : -1; });
}

// `alldiff` and `gcc` compare named values by name. A name stands for its rank of first appearance.
build::Scope ScopeByValueName(KeywordCall& call) {
  build::Scope scope = call.scope();
  const std::vector<Variable>& variables = call.builder().problem().variables;
  const auto is_unnamed = [&](VarId x) { return variables[x].value_names.empty(); };
  if (std::ranges::any_of(scope.variables, is_unnamed)) return scope;
  std::map<std::string_view, build::Value> ranks;
  for (const VarId x : scope.variables) {
    call.builder().Charge(variables[x].size);
    std::vector<build::Value>& values = scope.values.emplace_back();
    for (const std::string& name : variables[x].value_names) {
      values.push_back(ranks.try_emplace(name, ranks.size()).first->second);
    }
  }
  return scope;
}

// toulbar2 saves these after moving costs. A value's cost is paid if the value is unused in an
// `alldiff`, and for each use in a `gcc`.
void ReadDeltaCosts(KeywordCall& call, std::vector<Occurrences>& bounds) {
  if (!call.parameters().Has("deltacosts")) return;
  call.Records("deltacosts", [&] {
    const build::Value value = call.Value("value");
    const Cost cost = call.Weight("cost");
    bounds.push_back(call.keyword() == "gcc" ? Occurrences{value, 0, 0, 0, cost}
                                             : Occurrences{value, 1, call.arity(), cost, 0});
  });
}

void ReadSoftAllDifferent(KeywordCall& call) {
  const std::string_view metric = call.Choice("metric", {"var", "dec", "decbi"});
  const Cost weight = call.Weight("cost");
  call.Add(metric == "var" ? build::AllDifferentVar(call.scope(), weight)
                           : build::AllDifferentDec(call.scope(), weight));
}

void ReadAllDifferentByKnapsacks(KeywordCall& call) {
  call.Choice("metric", {"hard"});
  call.Weight("cost");
  call.Add(build::AllDifferentVar(call.scope(), kForbidden));
}

void ReadHardAllDifferent(KeywordCall& call) {
  std::vector<build::Value> excepted;
  if (call.parameters().Has("exceptedvalues")) excepted = call.Values("exceptedvalues");
  const build::Scope scope = ScopeByValueName(call);
  build::Value num_values = LargestDomain(call);
  for (const auto& values : scope.values) {
    num_values = std::max(num_values, std::ranges::max(values) + 1);
  }
  std::vector<Occurrences> bounds = EachValue(static_cast<int>(num_values), 0, 1, kForbidden);
  std::sort(excepted.begin(), excepted.end());
  std::erase_if(bounds, [&](auto& o) { return std::ranges::binary_search(excepted, o.value); });
  ReadDeltaCosts(call, bounds);
  call.Add(build::CardinalityDec(scope, bounds));
}

void ReadShapedAllDifferent(KeywordCall& call) {
  const build::Penalty penalty = call.ShapedPenalty();
  AddShapedCardinality(call, EachValue(LargestDomain(call), 0, 1, penalty.weight), penalty, 0,
                       call.arity());
}

void ReadSoftCardinality(KeywordCall& call) {
  const std::string_view metric = call.Choice("metric", {"var", "dec", "wdec"});
  const Cost weight = call.Weight("cost");
  const std::vector<Occurrences> bounds = ReadBounds(call, weight, metric == "wdec");
  // `sgccdp` is a sum of amongs, so its `var` is the `dec` of `sgcc`.
  call.Add(metric == "var" && call.keyword() == "sgcc"
               ? build::CardinalityByVar(call.scope(), bounds, weight)
               : build::CardinalityDec(call.scope(), bounds));
}

void ReadCardinalityByKnapsacks(KeywordCall& call) {
  call.Choice("metric", {"hard", "var"});
  call.Weight("cost");
  call.Add(build::CardinalityDec(call.scope(), ReadBounds(call, kForbidden)));
}

void ReadHardCardinality(KeywordCall& call) {
  std::vector<Occurrences> bounds = ReadBounds(call, kForbidden);
  ReadDeltaCosts(call, bounds);
  call.Add(build::CardinalityDec(ScopeByValueName(call), bounds));
}

void ReadShapedCardinality(KeywordCall& call) {
  const build::Penalty penalty = call.ShapedPenalty();
  AddShapedCardinality(call, ReadBounds(call, penalty.weight), penalty, 0, call.arity());
}

void ReadSoftSame(KeywordCall& call) {
  const Cost weight = call.Weight("cost");
  std::array<int64_t, 2> lengths = {ParameterSource::kCounted, ParameterSource::kCounted};
  if (!call.parameters().IsNamed()) lengths = {call.Count("list size"), call.Count("list size")};
  std::vector<int> positions;
  const auto read = [&] { positions.push_back(call.Position("variable")); };
  call.List("vars1", read, lengths[0]);
  const size_t half = positions.size();
  call.List("vars2", read, lengths[1]);
  if (positions.size() != 2 * half) call.Fail("the two lists must have the same length");
  if (half == 0) return;
  const build::Scope scope = call.Subscope(positions);
  call.Add(call.keyword() == "ssame" ? build::SameVar(scope, weight)
                                     : build::SameVal(scope, weight));
}

void ReadShapedSame(KeywordCall& call) { AddShapedSame(call, call.ShapedPenalty()); }

void ReadSameAndCardinality(KeywordCall& call) {
  const build::Penalty penalty = call.ShapedPenalty();
  const std::vector<Occurrences> bounds = ReadBounds(call, penalty.weight);
  AddShapedSame(call, penalty);
  AddShapedCardinality(call, bounds, penalty, 0, call.arity() / 2);
  AddShapedCardinality(call, bounds, penalty, call.arity() / 2, call.arity());
}

void ReadNValue(KeywordCall& call) {
  const Cost weight = call.Weight("cost");
  const int low = call.Count("min");
  call.Add(build::NValue(call.scope(), low, call.Count("max"), weight));
}

constexpr auto kCountingKeywords = std::to_array<Keyword>({
    {"salldiff", ReadSoftAllDifferent},
    {"salldiffdp", ReadSoftAllDifferent},
    {"salldiffkp", ReadAllDifferentByKnapsacks},
    {"alldiff", ReadHardAllDifferent},
    {"walldiff", ReadShapedAllDifferent},
    {"walldifferent", ReadShapedAllDifferent},
    {"sgcc", ReadSoftCardinality},
    {"sgccdp", ReadSoftCardinality},
    {"sgcckp", ReadCardinalityByKnapsacks},
    {"gcc", ReadHardCardinality},
    {"wgcc", ReadShapedCardinality},
    {"ssame", ReadSoftSame},
    {"ssameval", ReadSoftSame},
    {"wsame", ReadShapedSame},
    {"wsamegcc", ReadSameAndCardinality},
    {"snvalue", ReadNValue},
});

}  // namespace

std::span<const Keyword> CountingKeywords() { return kCountingKeywords; }

}  // namespace trailbound::internal
