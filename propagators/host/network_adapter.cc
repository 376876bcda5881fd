#include "propagators/host/network_adapter.h"

#include <algorithm>
#include <memory>
#include <vector>

#include "propagators/host/host_run.h"
#include "propagators/network/global_propagator.h"

namespace trailbound::internal {
namespace {

class NetworkAdapter final : public GlobalPropagator, private HostRun {
 public:
  NetworkAdapter(State& state, const Function& function, const HostCode& code)
      : GlobalPropagator(
            state, DefinitionOf(function),
            CostClass{static_cast<int>(CostClass::kCounting) + code.propagator.priority}),
        HostRun(code, state.trail()),
        event_(code.propagator.event),
        own_prices_(*this) {
    EnablePooling();
  }

  const char* kind() const override { return "host"; }
  Cost Minimum() override { return 0; }
  void MinimumPerValue(int position, Cost* out) override {
    for (const ValueIndex a : domain(position)) out[a] = 0;
  }
  bool exact() const override { return false; }
  Cost hidden_cost() const override { return kForbidden; }
  bool follows_costs() const override { return event_ == trailbound::Event::kPrice; }
  Cost gain() const override { return own_gain_; }

  bool Enforce(Consistency consistency) override {
    if (!TakeEvents() && state().upper_bound() == seen_bound_) return true;
    trail().Set(seen_bound_, state().upper_bound());
    trail().Set(own_gain_, 0);
    const Conclusions& found = Run(woken_, state().gap() + projected());
    const Cost minimum = found.minimum - projected();
    const Cost limit = state().gap() - minimum;
    if (limit <= 0) return false;

    std::vector<std::pair<int, ValueIndex>> removals;
    removals.reserve(found.removals.size());
    for (const Removal& removal : found.removals)
      removals.emplace_back(removal.position, removal.value);
    for (int i = 0; i < arity() && found.has_shares; ++i) {
      Cost* const share = shares(i);
      for (const ValueIndex a : domain(i)) share[a] = 0;
      ForEachShare(i, [&](ValueIndex a, Cost given) {
        share[a] = given;
        if (given >= limit) removals.emplace_back(i, a);
      });
    }
    if (!Credit(minimum, found.has_shares && consistency >= Consistency::kFullDirectional))
      return false;
    return std::ranges::all_of(removals, [&](auto removal) {
      return state().Remove(scope()[removal.first], removal.second);
    });
  }

 private:
  // Returns whether there are any.
  bool TakeEvents() {
    constexpr int kWorkPerChange = 100;  // A guess at what the host's code takes.
    own_prices_.Read();
    woken_.clear();
    for (const int i : own_prices_.changed()) {
      if (event_ != trailbound::Event::kFixed || IsFixed(i) || seen_bound_ < 0) woken_.push_back(i);
    }
    Charge(kWorkPerChange * std::ssize(woken_));
    return !woken_.empty();
  }

  bool Credit(Cost minimum, bool moves) {
    if (!follows_costs()) return ProjectToC0(minimum);
    const Cost c0 = state().c0();
    if (moves && !MoveShares(minimum)) return false;
    if (state().c0() == c0) own_gain_ = std::max<Cost>(minimum, 0);
    return true;
  }

  std::span<const Cost> PricesOf(int position) override {
    static_assert(kGone == Prices::kGone);
    const std::span<const Cost> prices = own_prices_[position];
    if (follows_costs()) return prices;
    std::ranges::transform(prices, scratch(),
                           [](Cost price) { return price == kGone ? kGone : 0; });
    return {scratch(), prices.size()};
  }

  trailbound::Event event_;
  Prices own_prices_;
  std::vector<int> woken_;
  // On the trail, as of the last run. The bound is negative before the first.
  Cost seen_bound_ = -1;
  Cost own_gain_ = 0;
};

}  // namespace

bool AddHostPropagator(Network& network, const Function& function) {
  const HostCode* const code = HostCodeOf(function);
  if (code == nullptr) return false;
  auto adapter = std::make_unique<NetworkAdapter>(network.state(), function, *code);
  const Consistency consistency =
      adapter->follows_costs() ? Consistency::kFullDirectional : Consistency::kArc;
  network.Add(std::move(adapter), consistency);
  return true;
}

}  // namespace trailbound::internal
