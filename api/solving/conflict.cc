// A minimal set of functions in conflict. It starts from a core, and shrinks that by solves that
// each stop at their first solution.
#include <atomic>
#include <chrono>
#include <numeric>
#include <optional>
#include <span>

#include "api/errors.h"
#include "api/expressions/lowered.h"
#include "api/expressions/statements.h"
#include "api/model/overflow.h"
#include "api/model/units.h"
#include "api/solving/quick_xplain.h"
#include "api/solving/request.h"
#include "search/learning/assuming/assuming.h"
#include "search/solve.h"
#include "trailbound/solve.h"

namespace trailbound {
namespace {

class ConflictFinder final : private api::ConflictOracle {
 public:
  ConflictFinder(const Model& model, const Options& options)
      : data_(api::Access::Share(model)), request_(model, options), bound_(options.upper_bound) {}

  std::vector<int> Find() {
    if (!data_->caveats.is_whole) {
      api::Refuse(
          "a conflict could be due to ranges that the file does not give; give every variable "
          "bounds");
    }
    std::vector<int> suspects(num_functions());
    std::iota(suspects.begin(), suspects.end(), 0);
    if (!AreInConflict(suspects))
      api::Fail(absl::FailedPreconditionError("the model has a solution"));
    if (std::optional<std::vector<int>> core = Core(); core && AreInConflict(*core)) {
      suspects = *std::move(core);
    }
    std::vector<int> conflict = QuickXplain(*this, suspects);
    for (int& f : conflict) f = data_->numbers.NumberAt(f);
    return conflict;
  }

 private:
  int num_functions() const { return static_cast<int>(data_->problem.functions.size()); }

  // It may take about as long as the solves that it saves.
  std::optional<std::vector<int>> Core() const {
    constexpr int kFewFunctions = 16;
    constexpr int64_t kLeastWork = 200'000'000;
    constexpr int64_t kTimesProof = 10;
    if (num_functions() <= kFewFunctions || !data_->statements.empty()) return std::nullopt;
    std::optional<std::vector<int>> core = internal::GuessConflict(
        request_.problem(), OptionsLeft(), kLeastWork + kTimesProof * work_);
    if (core) std::erase_if(*core, [&](int f) { return f >= num_functions(); });
    return core;
  }

  bool AreInConflict(std::span<const int> functions) {
    Include(functions);
    const bool in_conflict = InConflict();
    DropLast();
    return in_conflict;
  }

  void Include(std::span<const int> functions) override {
    marks_.push_back(included_.size());
    included_.insert(included_.end(), functions.begin(), functions.end());
  }

  void DropLast() override {
    included_.resize(marks_.back());
    marks_.pop_back();
  }

  // The limits are for all the solves together.
  internal::Options OptionsLeft() const {
    internal::Options options = request_.options;
    options.start.reset();
    options.node_limit = std::max<int64_t>(0, options.node_limit - nodes_);
    options.work_limit = std::max<int64_t>(0, options.work_limit - work_);
    options.time_limit = std::max(0.0, options.time_limit - Seconds());
    return options;
  }

  bool InConflict() override {
    const auto cancelled = [user = request_.options.cancel] { return user != nullptr && *user; };
    std::atomic<bool> stop = cancelled();
    // Expressions are lowered together, so each part is lowered afresh.
    const auto stated = std::make_shared<api::ModelData>(api::OnlyFunctions(*data_, included_));
    const auto part = std::make_shared<api::ModelData>(*api::Lower(stated));
    if (!bound_ && api::CanOverflow(part->problem, {})) api::DropCosts(part->problem);
    internal::Options options = OptionsLeft();
    options.cancel = &stop;
    if (bound_) options.upper_bound = api::InternalBound(part->problem.units, *bound_);
    internal::Observer observer;
    observer.on_solution = [&](const auto&, const auto&) { stop = true; };
    observer.on_tick = [&](const auto&) {
      if (cancelled()) stop = true;
    };
    if (!stop) {
      const internal::Outcome outcome = internal::Solve(
          internal::Assuming(part->problem, request_.assumptions), options, observer);
      nodes_ += outcome.nodes;
      work_ += outcome.work;
      if (outcome.solution || outcome.proved) return !outcome.solution.has_value();
    }
    api::Fail(absl::DeadlineExceededError("stopped before the conflict was found"));
  }

  double Seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
  }

  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::shared_ptr<const api::ModelData> data_;
  api::Request request_;
  std::optional<Cost> bound_;
  std::vector<int> included_;
  std::vector<size_t> marks_;
  int64_t nodes_ = 0;
  int64_t work_ = 0;
};

}  // namespace

absl::StatusOr<std::vector<int>> FindConflict(const Model& model, const Options& options) {
  return api::Guard([&] { return ConflictFinder(model, options).Find(); });
}

}  // namespace trailbound
