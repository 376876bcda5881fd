#include "api/testing/audit.h"

#include <algorithm>
#include <map>
#include <utility>

#include "api/functions/custom.h"

namespace trailbound::api {
namespace {

class Audit final : public Propagation {
 public:
  Audit(Propagation& run, const Custom& custom, const Domains& domains, int decimals)
      : run_(run), custom_(custom), all_(domains), decimals_(decimals), left_(domains.size()) {
    for (int i = 0; i < std::ssize(left_); ++i) {
      for (const auto [value, price] : run.choices(i)) {
        left_[i].push_back(value);
        prices_[{i, value}] = price;
        has_prices_ |= price != 0;
      }
    }
  }

  std::span<const int> changed() const override { return run_.changed(); }
  std::span<const Choice> choices(int position) override { return run_.choices(position); }
  int64_t limit() const override { return run_.limit(); }
  int64_t Get(int cell) const override { return run_.Get(cell); }
  void Set(int cell, int64_t content) override { run_.Set(cell, content); }

  void Remove(int position, Value value, Reason reason) override {
    run_.Remove(position, value, reason);
    CheckRemoval(position, value, reason);
  }

  void SetBounds(int position, Value low, Value high, Reason reason) override {
    run_.SetBounds(position, low, high, reason);
    for (const Value value : left_[position]) {
      if (value < low || value > high) CheckRemoval(position, value, reason);
    }
  }

  void SetMinimum(int64_t minimum, Reason reason) override {
    run_.SetMinimum(minimum, reason);
    minimum_ = std::min(minimum, limit());
    Check("its minimum", DomainsUnder(reason), [&](const auto&) { return minimum_; });
  }

  void Share(int position, std::span<const int64_t> shares) override {
    run_.Share(position, shares);
    for (size_t k = 0; k < shares.size(); ++k) shares_[{position, left_[position][k]}] = shares[k];
  }

  void CheckShares() {
    if (shares_.empty()) return;
    Check("its minimum and shares", left_,
          [&](const auto& tuple) { return minimum_ + Sum(shares_, tuple); });
  }

 private:
  using ByValue = std::map<std::pair<int, Value>, int64_t>;

  static Cost::Digits Sum(ByValue& amounts, const std::vector<Value>& tuple) {
    Cost::Digits sum = 0;
    for (int i = 0; i < std::ssize(tuple); ++i) sum += amounts[{i, tuple[i]}];
    return sum;
  }

  // A reason counts only where all prices are 0.
  Domains DomainsUnder(Reason reason) const {
    if (!reason || has_prices_) return left_;
    Domains domains = all_;
    for (const int position : *reason) domains[position] = left_[position];
    return domains;
  }

  void CheckRemoval(int position, Value value, Reason reason) {
    if (std::ranges::count(left_[position], value) == 0) return;
    Domains domains = DomainsUnder(reason);
    domains[position] = {value};
    Check("a removal", domains, [&](const auto&) { return limit(); });
  }

  template <typename Least>
  void Check(const std::string& what, const Domains& domains, Least least) {
    ForEachTuple(domains, [&](const std::vector<Value>& tuple) {
      const std::optional<Cost::Digits> cost = custom_.cost(tuple).Scaled(decimals_);
      if (!cost || *cost + Sum(prices_, tuple) >= least(tuple)) return;
      std::string choices;
      for (int i = 0; i < std::ssize(left_); ++i) {
        for (const Value value : left_[i])
          choices += " " + std::to_string(value) + ":" + std::to_string(prices_[{i, value}]);
        choices += ";";
      }
      Mismatch("the tuple " + Spelt(tuple) + " refutes " + what +
               " or the reason given, in a propagator's run with the limit " +
               std::to_string(limit()) + " and the prices" + choices);
    });
  }

  Propagation& run_;
  const Custom& custom_;
  const Domains& all_;
  int decimals_;
  Domains left_;
  ByValue prices_;
  bool has_prices_ = false;
  int64_t minimum_ = 0;
  ByValue shares_;
};

}  // namespace

Custom Audited(Custom custom, Domains domains, int decimals) {
  Propagator propagator = PropagatorOf(custom, decimals);
  if (!propagator.run) return custom;
  propagator.run = [custom, domains = std::move(domains), decimals,
                    own = propagator.run](Propagation& run) {
    Audit audit(run, custom, domains, decimals);
    own(audit);
    audit.CheckShares();
  };
  custom.propagator = std::move(propagator);
  return custom;
}

}  // namespace trailbound::api
