// Plays a host against the stepwise engine, and keeps beside it what the host has asked for.
#include <algorithm>

#include "api/testing/census.h"
#include "trailbound/engine.h"

namespace trailbound::api {
namespace {

bool Has(const std::vector<Value>& values, Value value) {
  return std::find(values.begin(), values.end(), value) != values.end();
}

bool Meets(Value value, const Condition& condition) {
  if (condition.relation == Relation::kAtLeast) return value >= condition.value;
  if (condition.relation == Relation::kAtMost) return value <= condition.value;
  return (value == condition.value) == (condition.relation == Relation::kEqual);
}

Options ForEngine(const Options& options) {
  return {.consistency = options.consistency,
          .lp = options.lp,
          .conjoin = options.conjoin,
          .kernel = options.kernel,
          .upper_bound = options.upper_bound,
          .dac_order = options.dac_order,
          .parameters = options.parameters};
}

class EngineWalk {
 public:
  EngineWalk(const Model& model, const Options& options, const Census& census, Dice& dice)
      : census_(census),
        models_{model},
        dice_(dice),
        engine_(Take(Engine::Create(model, ForEngine(options)))),
        loosest_(options.upper_bound.value_or(Cost::Forbidden())),
        bound_(loosest_),
        asked_{census.domains} {}

  void Step() {
    const Var x(dice_.Below(size()));
    const Value value = dice_.OneOf(census_.domains[x.index()]);
    const std::string literal = Spelt({x.index(), value});
    switch (dice_.Below(15)) {
      case 0:
      case 1:
        Did("Push", engine_.Push());
        models_.push_back(models_.back());
        return asked_.push_back(asked_.back());
      case 2:
      case 3:
        if (asked_.size() == 1) return Refused("Pop at level 0", engine_.Pop());
        Did("Pop", engine_.Pop());
        asked_.pop_back();
        return CloseLevels();
      case 4:
        Did("Assign" + literal, engine_.Assign(x, value));
        return Keep(x, {value});
      case 5:
        Did("Remove" + literal, engine_.Remove(x, value));
        std::erase(asked_.back()[x.index()], value);
        return;
      case 6:
        return Tighten();
      case 7:
        return Misuse(x);
      case 8:
      case 9:
        return SetDomains();
      case 10:
        return SetBounds(x, value, dice_.OneOf(census_.domains[x.index()]));
      case 11:
        return Change(x, value);
      case 12:
        return dice_.Below(2) == 0 ? Solve() : Copy();
      default:
        return Propagate();
    }
  }

  void Propagate() {
    const Domains before = EngineDomains();
    calls_ += " Propagate";
    Verify(before, Take(engine_.Propagate()));
    if (size() > 0 && dice_.Below(3) > 0) AskWhy(Var(dice_.Below(size())));
  }

 private:
  int size() const { return static_cast<int>(census_.domains.size()); }

  void Expect(bool holds, const std::string& otherwise) const {
    if (!holds) Mismatch(otherwise + ", after" + calls_);
  }
  void Did(const std::string& call, const absl::Status& status) {
    calls_ += " " + call;
    Expect(status.ok(), std::string(status.message()));
  }
  void Refused(const std::string& call, const absl::Status& status) const {
    Expect(!status.ok() && !status.message().empty(), call + " was accepted");
  }

  void Keep(Var x, const std::vector<Value>& values) {
    std::erase_if(asked_.back()[x.index()], [&](Value value) { return !Has(values, value); });
  }

  void SetBounds(Var x, Value low, Value high) {
    if (low > high && dice_.Below(8) > 0) std::swap(low, high);
    Did("SetBounds" + Spelt({x.index(), low, high}), engine_.SetBounds(x, low, high));
    std::erase_if(asked_.back()[x.index()],
                  [&](Value value) { return value < low || value > high; });
  }

  void CloseLevels() {
    const int num_functions = models_.back().num_functions();
    models_.resize(asked_.size());
    if (models_.back().num_functions() != num_functions) census_ = Census(models_.back());
  }

  // Adds a nogood, or costs that make totals worse.
  void Change(Var x, Value value) {
    const Domains before = EngineDomains();
    if (dice_.Below(3) == 0) {
      Clause nogood = {{{x, Relation::kNotEqual, value}}};
      std::string spelt = Spelt({x.index(), value});
      for (int more = dice_.Below(4); more > 0; --more) {
        const Var y(dice_.Below(size()));
        const int relation = dice_.Below(4);
        nogood.conditions.push_back(
            {y, Relation{relation}, dice_.OneOf(census_.domains[y.index()])});
        spelt += Spelt({y.index(), relation, nogood.conditions.back().value});
      }
      if (!Model(models_[0]).Add(nogood).ok()) return;  // Rules take only so large a value.
      Did("Add" + spelt, engine_.Add(nogood));
      for (Model& model : models_) Check(model.Add(nogood));
      has_nogoods_ = true;
    } else {
      Table table = {{x}};
      calls_ += " [";
      while (table.costs.size() < census_.domains[x.index()].size()) {
        table.costs.push_back(census_.Worsened(0, dice_.Below(4)));
        calls_ += " " + table.costs.back().ToString();
      }
      if (!Model(models_[0]).Add(table).ok()) return;
      const absl::Status status = engine_.AddCosts({&table, 1});
      if (absl::IsInvalidArgument(status)) return;  // Too large, in a model of many decimals.
      Did("] AddCosts" + Spelt({x.index()}), status);
      Check(models_.back().Add(table));
    }
    census_ = Census(models_.back());
    Verify(before, Take(engine_.Propagate()), /*may_rebuild=*/true);
  }

  void Copy() {
    calls_ += " Copy";
    engine_ = Take(engine_.Copy());
    Take(engine_.Propagate());
  }

  void Solve() {
    calls_ += " Solve";
    const auto best = std::ranges::find_if(
        census_.solutions, [&](const Solution& solution) { return IsAsked(solution.values); });
    const bool exists = best != census_.solutions.end() && census_.IsBetter(best->cost, bound_);
    const Result result =
        Take(engine_.Solve({.search = dice_.Below(4) == 0 ? Search::kDepthFirst : Search::kAuto}));
    Expect(result.outcome == (exists ? Outcome::kOptimal : Outcome::kInfeasible),
           "the outcome is wrong");
    Expect(!exists || (result.solution->cost == best->cost && result.bound == best->cost &&
                       IsAsked(result.solution->values) &&
                       Take(models_.back().Evaluate(result.solution->values)).total == best->cost),
           "the solution is not the node's best");
  }

  bool IsAsked(const std::vector<Value>& values) const {
    return std::equal(asked_.back().begin(), asked_.back().end(), values.begin(), Has);
  }

  // `claim` must hold of every solution that meets the reason and beats the upper bound.
  template <typename Claim>
  void CheckReason(const std::string& what, const std::vector<Condition>& reason, Claim claim) {
    for (const Condition& decision : reason) {
      Expect(std::ranges::all_of(asked_.back()[decision.variable.index()],
                                 [&](Value value) { return Meets(value, decision); }),
             "the reason for " + what + " has what the host never decided");
    }
    for (const Solution& solution : census_.solutions) {
      if (!census_.IsBetter(solution.cost, bound_)) break;
      const auto is_met = [&](const Condition& decision) {
        return Meets(solution.values[decision.variable.index()], decision);
      };
      if (!std::ranges::all_of(reason, is_met) || claim(solution)) continue;
      Expect(false, "the solution " + Spelt(solution.values) + " refutes the reason for " + what);
    }
  }

  void AskWhy(Var x) {
    const Effort effort = dice_.Below(4) == 0 ? Effort::kMinimal : Effort::kQuick;
    const Cost bound = Take(engine_.Bound());
    if (bound.is_forbidden()) {
      const Condition fact = {x, Relation{dice_.Below(4)}, dice_.OneOf(census_.domains[x.index()])};
      CheckReason(
          "a fact after a failure", Take(engine_.Explain(fact, effort)),
          [&](const Solution& solution) { return Meets(solution.values[x.index()], fact); });
      return CheckReason("the failure", Take(engine_.ExplainFailure(effort)),
                         [](const Solution&) { return false; });
    }
    Refused("ExplainFailure", engine_.ExplainFailure().status());
    CheckReason("the bound", Take(engine_.ExplainBound(effort)),
                [&](const Solution& solution) { return !census_.IsBetter(solution.cost, bound); });
    const std::vector<Value> left = Take(engine_.Domain(x));
    const auto [low, high] = std::ranges::minmax(left);
    Expect(Take(engine_.Bounds(x)) == Interval{low, high}, "a variable's bounds are wrong");
    Expect(Has(left, Take(engine_.Support(x))), "a variable's support is gone");
    const Relation relation = Relation{dice_.Below(4)};
    const Condition fact = {x, relation, dice_.OneOf(census_.domains[x.index()])};
    if (!std::ranges::all_of(left, [&](Value value) { return Meets(value, fact); })) {
      return Refused("Explaining what does not hold", engine_.Explain(fact).status());
    }
    CheckReason("a removal", Take(engine_.Explain(fact, effort)),
                [&](const Solution& solution) { return Meets(solution.values[x.index()], fact); });
  }

  Cost SomeBound() {
    if (census_.solutions.empty() || dice_.Below(3) == 0) return loosest_;
    const Cost cost = dice_.OneOf(census_.solutions).cost;
    return census_.IsBetter(cost, loosest_) ? cost : loosest_;
  }

  void Tighten() {
    const Cost bound = SomeBound();
    if (census_.IsBetter(bound_, bound)) return Refused("Loosening", engine_.SetUpperBound(bound));
    Did("SetUpperBound(" + bound.ToString() + ")", engine_.SetUpperBound(bound));
    bound_ = bound;
  }

  void Misuse(Var x) {
    std::vector<Value> values = {census_.domains[x.index()].front(), 0};
    while (Has(census_.domains[x.index()], values.back())) ++values.back();
    Refused("A value outside the domain", engine_.Restrict(x, values));
    Refused("A variable outside the model", engine_.Remove(Var(size()), 0));
    Refused("A bound of NaN", engine_.SetUpperBound(Cost::Parse("?")));
    Refused("Too few domains", engine_.SetDomains(std::span(census_.domains).subspan(1)).status());
  }

  // To a sibling, an ancestor, a descendant, a leaf or a stranger.
  void SetDomains() {
    Domains domains = dice_.Below(4) == 0 ? census_.domains : dice_.OneOf(asked_);
    const bool leaf = dice_.Below(5) == 0;
    calls_ += " SetDomains[";
    for (int x = 0; x < size(); ++x) {
      if (domains[x].empty() || dice_.Below(3) == 0) domains[x] = dice_.Most(census_.domains[x]);
      if (leaf) domains[x] = {dice_.OneOf(domains[x])};
      calls_ += Spelt(domains[x]);
    }
    if (dice_.Below(2) == 0) bound_ = SomeBound();
    calls_ += bound_.ToString() + "]";
    asked_ = {domains};
    CloseLevels();
    Verify(domains, Take(engine_.SetDomains(domains, bound_)));
  }

  Domains EngineDomains() const {
    Domains domains;
    for (int x = 0; x < size(); ++x) domains.push_back(Take(engine_.Domain(Var(x))));
    return domains;
  }

  // An engine that is built again may get values back, and report their removal a second time.
  // After a pop, so may one that enforces a nogood again.
  void Verify(const Domains& before, bool consistent, bool may_rebuild = false) const {
    Expect(engine_.level() + 1 == asked_.size(), "the level is wrong");
    const Domains after = EngineDomains();
    const Cost bound = Take(engine_.Bound());
    Expect(consistent != bound.is_forbidden(), "the bound and the verdict disagree");

    std::vector<Literal> gone;
    std::vector<std::vector<Cost>> value_bounds(size());
    bool fixed = consistent;
    for (int x = 0; x < size() && consistent; ++x) {
      fixed &= after[x].size() == 1;
      for (const Value value : after[x]) {
        Expect(Has(asked_.back()[x], value), "a value that the host removed is back");
        value_bounds[x].push_back(census_.Worsened(bound, Take(engine_.UnaryCost(Var(x), value))));
      }
      for (const Value value : before[x]) {
        if (!Has(after[x], value)) gone.push_back({Var(x), value});
      }
    }
    std::vector<Literal> removed = Take(engine_.Removed());
    if (may_rebuild || has_nogoods_)
      std::erase_if(removed,
                    [&](Literal lost) { return !Has(before[lost.variable.index()], lost.value); });
    Expect(std::is_permutation(gone.begin(), gone.end(), removed.begin(), removed.end()),
           "the list of removed values is wrong");

    bool exact = false;
    for (const auto& [values, cost, origins] : census_.solutions) {
      if (!census_.IsBetter(cost, bound_)) break;
      if (!IsAsked(values)) continue;
      for (int x = 0; x < size(); ++x) {
        const size_t i = std::find(after[x].begin(), after[x].end(), values[x]) - after[x].begin();
        if (i < after[x].size() && !census_.IsBetter(cost, value_bounds[x][i])) continue;
        Expect(false, "the solution " + Spelt(values) + " of cost " + cost.ToString() +
                          " is lost, or beats a bound");
      }
      exact = cost == bound;
    }
    Expect(!fixed || exact, "a full assignment has the wrong cost, " + bound.ToString());
  }

  Census census_;              // Of the last model.
  std::vector<Model> models_;  // For each level, with what was added.
  Dice& dice_;
  Engine engine_;
  Cost loosest_;
  Cost bound_;
  std::vector<Domains> asked_;  // For each level.
  bool has_nogoods_ = false;
  std::string calls_;
};

}  // namespace

void WalkEngine(const Model& model, const Options& options, const Census& census, Dice& dice) {
  constexpr int kSteps = 60;
  EngineWalk walk(model, options, census, dice);
  walk.Propagate();
  for (int step = 0; step < kSteps && model.num_variables() > 0; ++step) walk.Step();
}

}  // namespace trailbound::api
