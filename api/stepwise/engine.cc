#include "trailbound/engine.h"

#include <algorithm>
#include <atomic>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/model/units.h"
#include "api/solving/conditions.h"
#include "api/solving/request.h"
#include "api/stepwise/decisions.h"
#include "api/stepwise/stepper.h"

namespace trailbound {
namespace api {

struct EngineData {
  explicit EngineData(const Request& request)
      : model(request.data),
        stepper(Stepper::Make(*model, request.options)),
        decisions(*model, request.options) {}

  // The indices of those values, in ascending order.
  std::vector<internal::ValueIndex> Indices(Var x, std::span<const Value> values) const {
    const internal::VarId id = model->IdOf(x);
    std::vector<internal::ValueIndex> indices(values.size());
    for (size_t i = 0; i < values.size(); ++i) indices[i] = model->IndexOf(id, values[i]);
    std::sort(indices.begin(), indices.end());
    indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
    if (!indices.empty()) CheckSpan(id, {indices.front(), indices.back()});
    return indices;
  }

  void CheckSpan(internal::VarId x, Stepper::Ends ends) const {
    if (ends.second - ends.first < internal::kMaxDomainSize) return;
    Refuse(absl::StrCat("a list of the values of ", model->Describe(x), " may span at most ",
                        internal::kMaxDomainSize, "; use its bounds"));
  }

  void Decide(const Condition& condition) {
    stepper->Impose(ToAssumption(*model, condition));
    decisions.Add(condition);
  }

  // Of every value that is left.
  bool Holds(const Condition& condition) const {
    const internal::Assumption fact = ToAssumption(*model, condition);
    const internal::VarId x = fact.variable;
    if (stepper->failed()) return true;
    if (condition.relation == Relation::kNotEqual) return !stepper->Contains(x, fact.value);
    const auto [low, high] = stepper->EndsOf(x);
    return std::ranges::all_of(fact.ranks ? stepper->Domain(x) : Stepper::Indices{low, high},
                               [&](internal::ValueIndex a) { return fact.Allows(a); });
  }

  internal::Cost ToBound(const Cost& bound) const {
    return stepper->Attainable(InternalBound(model->problem.units, bound));
  }

  // Runs a step that may call the user's code. If that throws, the network is left half changed.
  template <typename Step>
  bool Risk(Step step) {
    broken = true;
    const bool result = step();
    broken = false;
    return result;
  }

  std::shared_ptr<const ModelData> model;
  std::unique_ptr<Stepper> stepper;
  Decisions decisions;
  std::atomic<bool> in_use = false;
  bool broken = false;
};

}  // namespace api
namespace {

using api::EngineData;

template <typename Body>
auto UseEngine(EngineData* engine, Body body) {
  return api::Guard([&] {
    const auto refuse = [](const char* cause) { api::Fail(absl::FailedPreconditionError(cause)); };
    if (engine == nullptr) refuse("the engine was moved from");
    if (engine->in_use.exchange(true)) refuse("the engine is in the middle of another call");
    const auto release = [](EngineData* data) { data->in_use = false; };
    const std::unique_ptr<EngineData, decltype(release)> held(engine, release);
    if (engine->broken) refuse("the engine was stopped by an error while it propagated");
    return body(*engine);
  });
}

}  // namespace

Engine::Engine(std::unique_ptr<EngineData> data) : data_(std::move(data)) {}
Engine::Engine(Engine&&) noexcept = default;
Engine& Engine::operator=(Engine&&) noexcept = default;
Engine::~Engine() = default;

absl::StatusOr<Engine> Engine::Create(const Model& model, const Options& options) {
  return api::Guard(
      [&] { return Engine(std::make_unique<EngineData>(api::Request(model, options))); });
}

int Engine::level() const { return data_ == nullptr ? 0 : data_->stepper->level(); }

absl::Status Engine::Push() {
  return UseEngine(data_.get(), [](EngineData& engine) {
    engine.Risk([&] {
      engine.stepper->Push();
      return true;
    });
    engine.decisions.Push();
  });
}

absl::Status Engine::Pop() {
  return UseEngine(data_.get(), [](EngineData& engine) {
    if (engine.stepper->level() == 0) api::Fail(absl::FailedPreconditionError("no level is open"));
    engine.stepper->Pop();
    engine.decisions.Pop();
  });
}

absl::Status Engine::Assign(Var x, Value value) { return Restrict(x, {&value, 1}); }

absl::Status Engine::Remove(Var x, Value value) {
  return UseEngine(data_.get(), [&](EngineData& engine) {
    const internal::VarId id = engine.model->IdOf(x);
    engine.Decide(
        {x, Relation::kNotEqual, engine.model->ValueAt(id, engine.model->IndexOf(id, value))});
  });
}

absl::Status Engine::Restrict(Var x, std::span<const Value> values) {
  return UseEngine(data_.get(), [&](EngineData& engine) {
    std::vector<internal::ValueIndex> kept = engine.Indices(x, values);
    engine.stepper->Restrict(x.index(), kept);
    engine.decisions.Add(x.index(), std::move(kept));
  });
}

absl::Status Engine::SetBounds(Var x, Value low, Value high) {
  return UseEngine(data_.get(), [&](EngineData& engine) {
    const Condition floor = Checked(*engine.model, {x, Relation::kAtLeast, low});
    const Condition ceiling = Checked(*engine.model, {x, Relation::kAtMost, high});
    if (low != kNoLow) engine.Decide(floor);
    if (high != kNoHigh) engine.Decide(ceiling);
  });
}

absl::Status Engine::SetUpperBound(const Cost& bound) {
  return UseEngine(data_.get(), [&](EngineData& engine) {
    const internal::Cost wanted = engine.ToBound(bound);
    if (wanted > engine.stepper->upper_bound()) {
      api::Fail(absl::FailedPreconditionError("only SetDomains can loosen the upper bound"));
    }
    engine.stepper->SetUpperBound(wanted);
  });
}

absl::StatusOr<bool> Engine::Propagate() {
  return UseEngine(data_.get(), [](EngineData& engine) {
    return engine.Risk([&] { return engine.stepper->Propagate(); });
  });
}

absl::StatusOr<bool> Engine::SetDomains(std::span<const std::vector<Value>> domains,
                                        const Cost& upper_bound) {
  return UseEngine(data_.get(), [&](EngineData& engine) {
    const int count = engine.model->num_own();
    if (domains.size() != count) {
      api::Refuse(absl::StrCat("there are ", domains.size(), " domains for ", count, " variables"));
    }
    std::vector<std::vector<internal::ValueIndex>> indices(count);
    for (int x = 0; x < count; ++x) indices[x] = engine.Indices(Var(x), domains[x]);
    const internal::Cost bound = engine.ToBound(upper_bound);
    const bool alive = engine.Risk([&] { return engine.stepper->SetDomains(indices, bound); });
    engine.decisions.Clear();
    for (int x = 0; x < count; ++x) engine.decisions.Add(x, std::move(indices[x]));
    return alive;
  });
}

absl::StatusOr<Cost> Engine::Bound() const {
  return UseEngine(data_.get(), [](const EngineData& engine) {
    if (engine.stepper->failed()) return Cost::Forbidden();
    return api::UserTotal(engine.model->problem.units, engine.stepper->LowerBound());
  });
}

absl::StatusOr<std::vector<Value>> Engine::Domain(Var x) const {
  return UseEngine(data_.get(), [&](const EngineData& engine) {
    const internal::VarId id = engine.model->IdOf(x);
    if (engine.stepper->failed()) return std::vector<Value>();
    if (engine.model->IsWide(id)) engine.CheckSpan(id, engine.stepper->EndsOf(id));
    std::vector<Value> values = engine.stepper->Domain(id);
    for (Value& value : values) value = engine.model->ValueAt(id, value);
    return values;
  });
}

absl::StatusOr<Interval> Engine::Bounds(Var x) const {
  return UseEngine(data_.get(), [&](const EngineData& engine) {
    const api::ModelData& model = *engine.model;
    const internal::VarId id = model.IdOf(x);
    Interval bounds = {kNoHigh, kNoLow};
    if (engine.stepper->failed()) return bounds;
    const auto [low, high] = engine.stepper->EndsOf(id);
    for (const internal::ValueIndex a :
         model.ListOf(id) ? engine.stepper->Domain(id) : api::Stepper::Indices{low, high}) {
      const Value value = model.ValueAt(id, a);
      bounds = {std::min(bounds.low, value), std::max(bounds.high, value)};
    }
    return bounds;
  });
}

absl::StatusOr<Cost> Engine::UnaryCost(Var x, Value value) const {
  return UseEngine(data_.get(), [&](const EngineData& engine) {
    const internal::ValueIndex a = engine.model->IndexOf(engine.model->IdOf(x), value);
    const api::Stepper& stepper = *engine.stepper;
    if (stepper.failed() || !stepper.Contains(x.index(), a)) return Cost::Forbidden();
    return api::UserPenalty(engine.model->problem.units, stepper.UnaryCost(x.index(), a));
  });
}

absl::StatusOr<std::vector<Literal>> Engine::Removed() const {
  return UseEngine(data_.get(), [](const EngineData& engine) {
    std::vector<Literal> removed;
    if (engine.stepper->failed()) return removed;
    for (const auto& [x, a] : engine.stepper->Removed()) {
      removed.push_back({engine.model->VarAt(x), engine.model->ValueAt(x, a)});
    }
    return removed;
  });
}

absl::StatusOr<std::vector<Condition>> Engine::Explain(const Condition& fact) {
  return UseEngine(data_.get(), [&](EngineData& engine) {
    if (!engine.Holds(fact)) {
      api::Fail(absl::FailedPreconditionError("the condition does not hold of every value left"));
    }
    return engine.decisions.Explain(api::Negation(Checked(*engine.model, fact)),
                                    engine.stepper->upper_bound());
  });
}

absl::StatusOr<std::vector<Condition>> Engine::ExplainBound() {
  return UseEngine(data_.get(), [](EngineData& engine) {
    const api::Stepper& stepper = *engine.stepper;
    const internal::Cost bound = stepper.failed() ? internal::kForbidden : stepper.LowerBound();
    return engine.decisions.Explain(std::nullopt, std::min(bound, stepper.upper_bound()));
  });
}

absl::StatusOr<std::vector<Condition>> Engine::ExplainFailure() {
  return UseEngine(data_.get(), [](EngineData& engine) {
    if (!engine.stepper->failed()) api::Fail(absl::FailedPreconditionError("nothing has failed"));
    return engine.decisions.Explain(std::nullopt, engine.stepper->upper_bound());
  });
}

}  // namespace trailbound
