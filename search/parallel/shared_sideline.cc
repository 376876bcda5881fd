#include "search/parallel/shared_sideline.h"

#include <algorithm>
#include <iterator>
#include <string>

namespace trailbound::internal {
namespace {

// A thread may hold open nodes that the others wait for, so its exact methods never quite stop.
constexpr double kMostOfAThread = 0.97;

}  // namespace

SharedSideline::SharedSideline(const Context& stated, std::span<const MethodSpec> methods,
                               Sideline& first, int num_threads)
    : stated_(stated),
      ceiling_(stated.incumbent.cost() + (stated.incumbent.has_solution() ? 1 : 0)),
      first_(first),
      num_threads_(num_threads),
      others_share_(kMostOfAThread) {
  std::ranges::copy_if(methods, std::back_inserter(methods_),
                       [](const MethodSpec& method) { return !method.proves; });
  first.set_allies({[this](double share) { return Divide(share); },
                    [this](Cost cost) { return cost == others_best_; }});
}

// Returns the first thread's part. That keeps some in any case, for the relaxations.
double SharedSideline::Divide(double share) {
  constexpr double kLeastKept = 0.6;
  const double all = share * num_threads_;
  const double own = std::max(kLeastKept * share, all - kMostOfAThread * (num_threads_ - 1));
  others_share_ = (all - own) / (num_threads_ - 1);
  return own;
}

SharedSideline::Seat::Seat(SharedSideline& shared, Meter& meter, uint64_t seed)
    : relay_(shared.stated_, shared.ceiling_, meter, [this, &shared] {
        const Cost cost = relay_.incumbent.cost();
        if (cost < shared.stated_.incumbent.cost()) shared.others_best_ = cost;
      }) {
  relay_.hearing = Relay::kOuter;
  relay_.incumbent.set_hint(shared.stated_.incumbent.hint());
  relay_.context.seed = seed;
  relay_.context.note = [](const std::string&) {};
  sideline_.emplace(relay_.context, shared.methods_);
  sideline_->set_allies({.own_part = [&shared](double) { return shared.others_share_.load(); }});
}

bool SharedSideline::Seat::TakeTurn() {
  constexpr int64_t kTurn = 5'000'000;
  return sideline_->RunAlone(kTurn);
}

}  // namespace trailbound::internal
