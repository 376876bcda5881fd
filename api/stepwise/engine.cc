#include "trailbound/engine.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/model/units.h"
#include "api/solving/conditions.h"
#include "api/stepwise/engine_data.h"
#include "api/stepwise/solve_node.h"

namespace trailbound {
namespace {

using api::EngineData;

// What a call needs of the stepper.
enum class Use { kNothing, kReading, kPropagating };

template <typename Body>
auto UseEngine(EngineData* engine, Use use, Body body) {
  return api::Guard([&] {
    const auto refuse = [](const char* cause) { api::Fail(absl::FailedPreconditionError(cause)); };
    if (engine == nullptr) refuse("the engine was moved from");
    if (engine->in_use.exchange(true)) refuse("the engine is in the middle of another call");
    const auto release = [](EngineData* data) {
      data->in_use.store(false, std::memory_order_release);
    };
    const std::unique_ptr<EngineData, decltype(release)> held(engine, release);
    if (engine->is_broken) refuse("the engine was stopped by an error while it propagated");
    if (use != Use::kNothing) engine->Refresh(use == Use::kPropagating);
    return body(*engine);
  });
}

template <typename Body>
auto UseEngine(EngineData* engine, Body body) {
  return UseEngine(engine, Use::kReading, body);
}

// Runs a step that may call the user's code. If that throws, the stepper is left half changed.
template <typename Step>
auto Risk(EngineData& engine, Step step) {
  engine.is_broken = true;
  auto result = step();
  engine.is_broken = false;
  return result;
}

void Settle(EngineData& engine) {
  Risk(engine, [&] {
    engine.stepper().Settle();
    return true;
  });
}

void CheckSpan(const api::ModelData& model, internal::VarId x, api::Ends ends) {
  if (ends.second - ends.first < internal::kMaxDomainSize) return;
  api::Refuse(absl::StrCat("a list of the values of ", model.Describe(x), " may span at most ",
                           internal::kMaxDomainSize, "; use its bounds"));
}

api::Indices ToIndices(const api::ModelData& model, Var x, std::span<const Value> values) {
  const internal::VarId id = model.IdOf(x);
  api::Indices indices(values.size());
  for (size_t i = 0; i < values.size(); ++i) indices[i] = model.IndexOf(id, values[i]);
  std::sort(indices.begin(), indices.end());
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
  if (!indices.empty()) CheckSpan(model, id, {indices.front(), indices.back()});
  return indices;
}

void Decide(EngineData& engine, const Condition& condition) {
  engine.stepper().Apply(api::StepOf(engine.model(), condition));
}

// Of every value that is left.
bool Holds(const EngineData& engine, const Condition& condition) {
  const api::Stepper& stepper = engine.stepper();
  const internal::Assumption fact = ToAssumption(engine.model(), condition);
  const internal::VarId x = fact.variable;
  if (stepper.failed()) return true;
  if (condition.relation == Relation::kNotEqual) return !stepper.Contains(x, fact.value);
  const auto [low, high] = stepper.EndsOf(x);
  return std::ranges::all_of(fact.ranks ? stepper.Domain(x) : api::Indices{low, high},
                             [&](internal::ValueIndex a) { return fact.Allows(a); });
}

std::vector<Condition> ExplainClaim(EngineData& engine, const std::optional<Condition>& fact,
                                    Effort effort) {
  if (fact) api::Negation(*fact);  // It refuses one that says nothing.
  return Risk(engine, [&] { return engine.explainer().Explain(fact, effort); });
}

}  // namespace

Engine::Engine(std::unique_ptr<EngineData> data) : data_(std::move(data)) {}
Engine::Engine(Engine&&) noexcept = default;
Engine& Engine::operator=(Engine&&) noexcept = default;
Engine::~Engine() = default;

absl::StatusOr<Engine> Engine::Create(const Model& model, const Options& options) {
  return api::Guard([&] { return Engine(std::make_unique<EngineData>(model, options)); });
}

absl::StatusOr<Engine> Engine::Copy() const {
  return UseEngine(data_.get(), [](EngineData& engine) { return Engine(engine.Copy()); });
}

int Engine::level() const { return data_ == nullptr ? 0 : data_->stepper().level(); }

bool Engine::interrupted() const { return data_ != nullptr && data_->stepper().interrupted(); }

absl::Status Engine::Push() {
  return UseEngine(data_.get(), Use::kPropagating, [](EngineData& engine) {
    Settle(engine);
    engine.stepper().Push();
  });
}

absl::Status Engine::Pop() {
  return UseEngine(data_.get(), Use::kNothing, [](EngineData& engine) {
    if (engine.stepper().level() == 0) api::Fail(absl::FailedPreconditionError("no level is open"));
    engine.stepper().Pop();
  });
}

absl::Status Engine::Assign(Var x, Value value) { return Restrict(x, {&value, 1}); }

absl::Status Engine::Remove(Var x, Value value) {
  return UseEngine(data_.get(), [&](EngineData& engine) {
    const internal::VarId id = engine.model().IdOf(x);
    Decide(engine,
           {x, Relation::kNotEqual, engine.model().ValueAt(id, engine.model().IndexOf(id, value))});
  });
}

absl::Status Engine::Restrict(Var x, std::span<const Value> values) {
  return UseEngine(data_.get(), [&](EngineData& engine) {
    engine.stepper().Apply({x.index(), ToIndices(engine.model(), x, values)});
  });
}

absl::Status Engine::SetBounds(Var x, Value low, Value high) {
  return UseEngine(data_.get(), [&](EngineData& engine) {
    const Condition floor = Checked(engine.model(), {x, Relation::kAtLeast, low});
    const Condition ceiling = Checked(engine.model(), {x, Relation::kAtMost, high});
    if (low != kNoLow) Decide(engine, floor);
    if (high != kNoHigh) Decide(engine, ceiling);
  });
}

absl::Status Engine::SetUpperBound(const Cost& bound) {
  return UseEngine(data_.get(), [&](EngineData& engine) {
    engine.stepper().SetUpperBound(engine.SetUpperBound(bound, /*may_loosen=*/false));
  });
}

absl::Status Engine::AddCosts(std::span<const Table> tables) {
  return UseEngine(data_.get(), Use::kNothing,
                   [&](EngineData& engine) { engine.AddCosts(tables); });
}

absl::Status Engine::Add(const CostFunction& function) {
  return UseEngine(data_.get(), Use::kNothing, [&](EngineData& engine) { engine.Add(function); });
}

absl::StatusOr<bool> Engine::Propagate() {
  return UseEngine(data_.get(), Use::kPropagating, [](EngineData& engine) {
    return Risk(engine, [&] { return engine.stepper().Propagate(); });
  });
}

absl::StatusOr<bool> Engine::SetDomains(std::span<const std::vector<Value>> domains,
                                        const Cost& upper_bound) {
  return UseEngine(data_.get(), Use::kPropagating, [&](EngineData& engine) {
    const int count = engine.model().num_own();
    if (domains.size() != count) {
      api::Refuse(absl::StrCat("there are ", domains.size(), " domains for ", count, " variables"));
    }
    std::vector<api::Indices> indices(count);
    for (int x = 0; x < count; ++x) indices[x] = ToIndices(engine.model(), Var(x), domains[x]);
    const internal::Cost bound = engine.SetUpperBound(upper_bound, /*may_loosen=*/true);
    return Risk(engine, [&] { return engine.stepper().SetDomains(indices, bound); });
  });
}

absl::StatusOr<Result> Engine::Solve(const Options& options) {
  return UseEngine(data_.get(), Use::kPropagating, [&](EngineData& engine) {
    Settle(engine);
    return api::SolveNode(engine, options);
  });
}

absl::StatusOr<Cost> Engine::Bound() const {
  return UseEngine(data_.get(), [](const EngineData& engine) {
    if (engine.stepper().failed()) return Cost::Forbidden();
    return api::UserTotal(engine.units(), engine.stepper().LowerBound());
  });
}

absl::StatusOr<std::vector<Value>> Engine::Domain(Var x) const {
  return UseEngine(data_.get(), [&](const EngineData& engine) {
    const internal::VarId id = engine.model().IdOf(x);
    if (engine.stepper().failed()) return std::vector<Value>();
    if (engine.model().IsWide(id)) CheckSpan(engine.model(), id, engine.stepper().EndsOf(id));
    std::vector<Value> values = engine.stepper().Domain(id);
    for (Value& value : values) value = engine.model().ValueAt(id, value);
    return values;
  });
}

absl::StatusOr<Interval> Engine::Bounds(Var x) const {
  return UseEngine(data_.get(), [&](const EngineData& engine) {
    const api::ModelData& model = engine.model();
    const internal::VarId id = model.IdOf(x);
    Interval bounds = {kNoHigh, kNoLow};
    if (engine.stepper().failed()) return bounds;
    const auto [low, high] = engine.stepper().EndsOf(id);
    for (const internal::ValueIndex a :
         model.ListOf(id) ? engine.stepper().Domain(id) : api::Indices{low, high}) {
      const Value value = model.ValueAt(id, a);
      bounds = {std::min(bounds.low, value), std::max(bounds.high, value)};
    }
    return bounds;
  });
}

absl::StatusOr<Cost> Engine::UnaryCost(Var x, Value value) const {
  return UseEngine(data_.get(), [&](const EngineData& engine) {
    const internal::ValueIndex a = engine.model().IndexOf(engine.model().IdOf(x), value);
    api::Stepper& stepper = engine.stepper();
    if (stepper.failed() || !stepper.Contains(x.index(), a)) return Cost::Forbidden();
    if (!stepper.IsListed(x.index())) return Cost(0);
    const internal::Cost above = stepper.network().BoundWith(x.index(), a) - stepper.LowerBound();
    return api::UserPenalty(engine.model().problem.units, std::max<internal::Cost>(above, 0));
  });
}

absl::StatusOr<Value> Engine::Support(Var x) const {
  return UseEngine(data_.get(), [&](const EngineData& engine) {
    const internal::VarId id = engine.model().IdOf(x);
    api::Stepper& stepper = engine.stepper();
    if (stepper.failed())
      api::Fail(absl::FailedPreconditionError("no value is left after a failure"));
    if (!stepper.IsListed(id)) return engine.model().ValueAt(id, stepper.EndsOf(id).first);
    api::NetworkKernel& kernel = stepper.network();
    return engine.model().ValueAt(
        id, stepper.has_added_costs() ? kernel.network().BestValue(id) : kernel.BestValue(id));
  });
}

absl::StatusOr<double> Engine::LpValue(Var x, Value value) const {
  return UseEngine(data_.get(), [&](const EngineData& engine) {
    const internal::VarId id = engine.model().IdOf(x);
    const internal::ValueIndex a = engine.model().IndexOf(id, value);
    api::Stepper& stepper = engine.stepper();
    if (!stepper.network().has_relaxation() || !stepper.IsListed(id)) {
      api::Fail(absl::FailedPreconditionError(
          engine.model().Describe(id) +
          " is in no LP of the whole model; create the engine with lp dual, or conjoin blocks"));
    }
    if (stepper.has_added_costs()) {
      api::Fail(absl::FailedPreconditionError(
          "the LP does not have the costs that were added above level 0; add them at level 0"));
    }
    return stepper.failed() || !stepper.Contains(id, a) ? 0.0 : stepper.network().Fraction(id, a);
  });
}

absl::StatusOr<std::vector<Statistic>> Engine::Statistics() const {
  return UseEngine(data_.get(), [](const EngineData& engine) {
    internal::Outcome counts = engine.Counts();
    counts.statistics.methods["engine"] = {.work = counts.work, .nodes = counts.nodes};
    return engine.request().ToResult(counts).statistics;
  });
}

absl::StatusOr<std::vector<Literal>> Engine::Removed() const {
  return UseEngine(data_.get(), [](const EngineData& engine) {
    std::vector<Literal> removed;
    if (engine.stepper().failed()) return removed;
    for (const auto& [x, a] : engine.stepper().removed()) {
      removed.push_back({engine.model().VarAt(x), engine.model().ValueAt(x, a)});
    }
    return removed;
  });
}

absl::StatusOr<std::vector<Condition>> Engine::Explain(const Condition& fact, Effort effort) {
  return UseEngine(data_.get(), [&](EngineData& engine) {
    if (!Holds(engine, fact)) {
      api::Fail(absl::FailedPreconditionError("the condition does not hold of every value left"));
    }
    return ExplainClaim(engine, Checked(engine.model(), fact), effort);
  });
}

absl::StatusOr<std::vector<Condition>> Engine::ExplainBound(Effort effort) {
  return UseEngine(data_.get(),
                   [&](EngineData& engine) { return ExplainClaim(engine, std::nullopt, effort); });
}

absl::StatusOr<std::vector<Condition>> Engine::ExplainFailure(Effort effort) {
  return UseEngine(data_.get(), [&](EngineData& engine) {
    if (!engine.stepper().failed()) api::Fail(absl::FailedPreconditionError("nothing has failed"));
    return ExplainClaim(engine, std::nullopt, effort);
  });
}

}  // namespace trailbound
