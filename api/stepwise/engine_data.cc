#include "api/stepwise/engine_data.h"

#include <algorithm>
#include <chrono>
#include <utility>
#include <variant>

#include "absl/strings/str_cat.h"
#include "api/errors.h"
#include "api/expressions/lowered.h"
#include "api/model/names.h"
#include "api/model/overflow.h"
#include "api/model/units.h"
#include "api/solving/conditions.h"

namespace trailbound::api {
namespace {

// A model that is not flat in time gives no engine at all.
std::shared_ptr<const ModelData> LowerWithin(const Model& model, const Options& options) {
  constexpr int kPollsPerLook = 256;
  const auto start = std::chrono::steady_clock::now();
  int64_t polls = 0;
  return Lower(Access::Share(model), nullptr, [&] {
    if (++polls % kPollsPerLook != 0) return;
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    if (spent.count() <= options.time_limit && (options.cancel == nullptr || !*options.cancel))
      return;
    Fail(absl::DeadlineExceededError("stopped before the model's expressions were lowered"));
  });
}

// Nothing unless the function is a hard clause on numbered values.
std::optional<Nogoods::Conditions> AsNogood(const ModelData& model, const CostFunction& function) {
  const auto* const clause = std::get_if<Clause>(&function);
  if (clause == nullptr || !clause->weight.is_forbidden() || clause->when) return std::nullopt;
  Nogoods::Conditions conditions;
  for (const Condition& condition : clause->conditions) {
    if (IsStandIn(condition.value)) return std::nullopt;
    conditions.push_back(ToAssumption(model, condition));
  }
  return conditions;
}

}  // namespace

const char* FirstSearchOption(const Options& options) {
  const Options plain;
  const std::pair<const char*, bool> are_set[] = {
      {"osac", options.osac},
      {"search", options.search != plain.search},
      {"start", options.start || !options.partial_start.empty()},
      {"threads", options.threads != plain.threads},
      {"checkpoint", !options.checkpoint.empty()},
      {"node_limit", options.node_limit != plain.node_limit},
      {"gap", options.gap != plain.gap || options.absolute_gap != plain.absolute_gap},
      {"target", options.target.has_value()},
      {"stall_limit", options.stall_limit != plain.stall_limit},
      {"on_solution", options.on_solution != nullptr},
      {"on_bound", options.on_bound != nullptr},
      {"on_note", options.on_note != nullptr},
      {"branch", options.branch != nullptr},
      {"offer", options.offer != nullptr},
      {"neighbourhood", options.neighbourhood != nullptr},
      {"check", options.check != nullptr}};
  for (const auto& [name, is_set] : are_set) {
    if (is_set) return name;
  }
  return nullptr;
}

EngineData::EngineData(const Model& source, Options options)
    : source_(source), options_(std::move(options)) {
  if (const char* const name = FirstSearchOption(options_)) {
    Refuse(absl::StrCat("an engine only propagates, and cannot follow the option '", name,
                        "'; give it to the engine's solve"));
  }
  Rebuild(nullptr);
}

std::unique_ptr<EngineData> EngineData::Copy() {
  std::unique_ptr<EngineData> copy(new EngineData);
  copy->source_ = source_;
  copy->options_ = options_;
  copy->upper_bound_ = upper_bound_;
  copy->headroom_ = headroom_;
  copy->has_new_model_ = false;
  copy->has_top_as_read_ = has_top_as_read_;
  copy->request_ = request_;
  copy->Rebuild(stepper_.get());
  return copy;
}

internal::Units EngineData::units() const {
  internal::Units shifted = model().problem.units;
  shifted.offset += stepper_->shift();
  return shifted;
}

void EngineData::Refresh(bool propagates) {
  if (has_new_model_ || (propagates && stepper_->interrupted())) return Rebuild(stepper_.get());
  stepper_->limits().StartCall();
  is_broken = true;
  stepper_->CatchUp();
  is_broken = false;
}

// Nothing changes unless it succeeds.
void EngineData::Rebuild(const Stepper* old) {
  std::shared_ptr<const Request> request =
      has_new_model_ ? std::make_shared<Request>(LowerWithin(source_, options_), options_)
                     : request_;
  // A total that cannot be counted would pass for a failure.
  if (has_new_model_ && upper_bound_.is_forbidden())
    CheckAllCountable(request->problem(), options_);
  Stepper::Setup setup = {*request->data, request->problem(), request->options, headroom_};
  if (options_.on_tick) {
    setup.on_tick = [call = options_.on_tick, least = UserTotal(request->data->problem.units, 0)](
                        double seconds) { call({.bound = least, .seconds = seconds}); };
  }
  auto stepper = std::make_unique<Stepper>(setup);
  if (old != nullptr) {
    if (!has_new_model_) {
      for (const auto& clause : old->nogoods().clauses()) stepper->AddNogood(clause);
    }
    stepper->Replay(*old);
    internal::Units shifted = request->data->problem.units;
    shifted.offset += stepper->shift();
    stepper->SetUpperBound(stepper->Attainable(InternalBound(shifted, upper_bound_)));
    stepper->Settle();
    stepper->ReportLossesSince(*old);
  }
  if (stepper_ != nullptr) earlier_counts_ = Counts();
  explainer_ = std::make_unique<Explainer>(setup, *stepper);
  stepper_ = std::move(stepper);
  request_ = std::move(request);
  if (has_new_model_) has_top_as_read_ = Access::Share(source_)->as_read;
  has_new_model_ = false;
}

internal::Outcome EngineData::Counts() const {
  internal::Outcome counts = earlier_counts_;
  const internal::Meter& meter = stepper_->limits().meter();
  counts.work += meter.work();
  counts.nodes += meter.nodes();
  counts.statistics.Add(meter.statistics());
  return counts;
}

void EngineData::Add(const CostFunction& function) {
  Check(source_.Add(function));
  if (has_new_model_) return;
  has_new_model_ = true;
  if (std::optional<Nogoods::Conditions> nogood = AsNogood(model(), function)) {
    stepper_->AddNogood(*std::move(nogood));
    has_new_model_ = false;
  }
}

Step EngineData::ToStep(const Table& table) const {
  if (table.scope.size() != 1) Refuse("added costs are on one variable each");
  const internal::VarId x = model().IdOf(table.scope[0]);
  const internal::ValueIndex size = model().problem.variables[x].size;
  if (std::ssize(table.costs) != size) {
    Refuse(absl::StrCat("there are ", table.costs.size(), " costs for the ", size, " values of ",
                        model().Describe(x)));
  }
  CostReader reader(model().problem.units,
                    model().round ? CostReader::Mode::kRound : CostReader::Mode::kExact);
  std::vector<internal::Cost> costs;
  costs.reserve(size);
  Step::Costs added;
  for (const Cost& cost : table.costs)
    internal::Lower(added.shift, costs.emplace_back(reader.Entry(cost)));
  for (internal::Cost& cost : costs) {
    if (cost == internal::kForbidden) continue;
    cost -= added.shift;
    added.most = std::max(added.most, cost);
  }
  added.table = internal::Table::Dense({static_cast<int>(size)}, std::move(costs));
  return {x, std::move(added)};
}

void EngineData::AddCosts(std::span<const Table> tables) {
  std::vector<Step> steps;
  steps.reserve(tables.size());
  internal::Wide needed = 0;
  bool has_shift = false;
  for (const Table& table : tables) {
    const Step::Costs& added = *steps.emplace_back(ToStep(table)).costs();
    needed += added.most;
    has_shift |= added.shift < 0;
  }
  if (stepper_->level() == 0) {  // No pop will undo them.
    for (const Table& table : tables) Add(table);
    return;
  }
  // Room for a few times as much makes it rare to need more.
  constexpr int kSpare = 4;
  const internal::Wide total = headroom_ - stepper_->room() + needed;
  if (total >= internal::kMaxCost / kSpare) Refuse("the added costs are too large in all");
  // A file's top may be just past its largest total, and adding to the model lifts such a one.
  if (has_top_as_read_) Add(Table{{}, {0}});
  if (needed > stepper_->room() || has_new_model_) {
    headroom_ = std::max(headroom_, static_cast<internal::Cost>(kSpare * total));
    Rebuild(stepper_.get());
  }
  if (has_shift && stepper_->upper_bound() < internal::kMaxCost) {
    Fail(absl::FailedPreconditionError(
        "values may have been removed by the upper bound, so an added cost must not make a total "
        "better; shift the costs by a constant, or give the bound to the engine's solve"));
  }
  for (Step& step : steps) stepper_->Apply(std::move(step));
}

internal::Cost EngineData::SetUpperBound(const Cost& bound, bool may_loosen) {
  const internal::Cost wanted =
      stepper_->Attainable(InternalBound(may_loosen ? model().problem.units : units(), bound));
  if (!may_loosen && wanted > stepper_->upper_bound()) {
    Fail(absl::FailedPreconditionError("only SetDomains can loosen the upper bound"));
  }
  upper_bound_ = bound;
  return wanted;
}

}  // namespace trailbound::api
