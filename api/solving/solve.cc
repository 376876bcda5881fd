#include "trailbound/solve.h"

#include <mutex>
#include <utility>

#include "api/errors.h"
#include "api/expressions/series.h"
#include "api/model/caveats.h"
#include "api/model/overflow.h"
#include "api/solving/host_parts.h"
#include "api/solving/request.h"
#include "lp/osac.h"
#include "search/run/session.h"
#include "search/solve.h"

namespace trailbound {
namespace {

using EntryPoint = internal::Outcome (*)(const internal::Problem&, const internal::Options&,
                                         const internal::Observer&);

absl::StatusOr<Result> RunSearch(EntryPoint search, const Model& model, const Options& options) {
  if (options.offer || options.neighbourhood) {
    return absl::InvalidArgumentError("only a solve takes the options 'offer' and 'neighbourhood'");
  }
  return api::Guard([&] {
    return api::SearchLowered(
        model, options,
        [&](const Model& lowered, const Options& left) {
          const api::Request request(lowered, left);
          if (search == &internal::Enumerate) api::CheckAllCountable(request.problem(), left);
          return request.ToResult(search(request.problem(), request.options, request.observer));
        },
        api::Depth::kFlat);
  });
}

}  // namespace

struct Core::Lazy {
  std::function<std::vector<int>()> find;
  std::once_flag once;
  std::vector<int> places;
};

Core::Core(std::function<std::vector<int>()> find) : lazy_(std::make_shared<Lazy>()) {
  lazy_->find = std::move(find);
}

const std::vector<int>& Core::places() const {
  static const std::vector<int> kNone;
  if (lazy_ == nullptr) return kNone;
  std::call_once(lazy_->once, [this] { lazy_->places = std::exchange(lazy_->find, nullptr)(); });
  return lazy_->places;
}

std::string_view ToString(Outcome outcome) {
  switch (outcome) {
    case Outcome::kOptimal:
      return "optimal";
    case Outcome::kInfeasible:
      return "infeasible";
    case Outcome::kFeasible:
      return "feasible";
    default:
      return "unknown";
  }
}

absl::StatusOr<Result> Solve(const Model& model, const Options& options) {
  return api::Guard([&] {
    if (options.check) return api::SolveChecked(model, options);
    return api::SolveInOrder(model, options, [](const Model& lowered, const Options& left) {
      return api::Request(api::Access::Share(lowered), left).Solve();
    });
  });
}

absl::StatusOr<Result> Enumerate(const Model& model, const Options& options) {
  if (!options.on_solution) return absl::InvalidArgumentError("enumerating needs on_solution");
  if (options.start || !options.partial_start.empty())
    return absl::InvalidArgumentError("enumerating takes no starting solution");
  const auto data = api::Access::Share(model);
  absl::StatusOr<Result> result = RunSearch(internal::Enumerate, model, options);
  if (result.ok()) api::Qualify(*data, api::Question::kAll, *result);
  return result;
}

absl::StatusOr<Result> RootBound(const Model& model, const Options& options) {
  return RunSearch(internal::BoundRoot, model, options);
}

absl::StatusOr<OsacResult> ApplyOsac(const Model& model, const Options& options) {
  return api::Guard([&] {
    Options osac = options;
    osac.osac = true;
    const api::Request request(model, osac);
    internal::Session session(request.data->problem, request.options, request.observer);
    const internal::Context& context = session.context();
    internal::Rescaled rescaled = internal::Osac(context.problem, context.meter);
    context.incumbent.RaiseBound(rescaled.bound());
    const api::ModelData& source = *request.data;
    std::vector<uint64_t> origins = source.origins;
    origins.resize(source.problem.variables.size(), api::Origin::Make(source.stamp, "", false));
    const Model moved = api::Access::Adopt({.problem = std::move(rescaled.problem),
                                            .lists = source.lists,
                                            .origins = std::move(origins),
                                            .as_read = true});
    return OsacResult{moved, rescaled.scale, request.ToResult(session.outcome())};
  });
}

std::string_view Version() { return "0.3.0"; }

}  // namespace trailbound
