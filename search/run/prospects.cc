#include "search/run/prospects.h"

#include <algorithm>
#include <utility>

#include "search/run/tuning.h"

namespace trailbound::internal {
namespace {

class Rated final : public Method {
 public:
  Rated(const Context& context, Prospects& prospects, std::unique_ptr<Method> method,
        double patience, double most)
      : context_(context),
        prospects_(prospects),
        method_(std::move(method)),
        patience_(patience),
        most_(most) {}

  bool Run(int64_t work) override {
    const Cost cost = context_.incumbent.cost();
    const int64_t before = context_.meter.work();
    const bool goes_on = method_->Run(work);
    work_ += static_cast<double>(context_.meter.work() - before + 1);
    if (context_.incumbent.cost() < cost) last_gain_ = work_;
    // With no solution yet there may be none, so the proof keeps about half.
    constexpr double kMostWithoutSolution = 20;
    const double hope = patience_ * last_gain_ / work_;
    const double deserved = context_.incumbent.has_solution()
                                ? most_ * std::min(hope * hope, 1.0)
                                : std::min(most_, kMostWithoutSolution);
    merit_ = std::max(1.0, std::min(deserved, prospects_.Leeway()));
    return goes_on;
  }

  double Merit() const override { return merit_ * method_->Merit(); }

 private:
  Context context_;
  Prospects& prospects_;
  std::unique_ptr<Method> method_;
  double patience_;
  double most_;
  double work_ = 0;
  double last_gain_ = 0;
  double merit_ = 1;
};

}  // namespace

// A bound that rose in both of the last two spells may go on so. One jump, as at a root, says
// little.
bool Prospects::IsProofFar() {
  const int64_t work = context_.meter.work() - start_;
  const Cost bound = context_.incumbent.bound();
  if (marks_.empty() || work > marks_.back().work + marks_.back().work / 16)
    marks_.push_back({work, bound});
  const auto bound_at = [&](double part) {
    return std::ranges::find_if(marks_,
                                [&](const Mark& mark) {
                                  return static_cast<double>(mark.work) >=
                                         part * static_cast<double>(work);
                                })
        ->bound;
  };
  Cost rise = std::min(bound - bound_at(0.7), bound_at(0.7) - bound_at(0.5));
  if (bound > bound_at(0.25)) rise = std::max(rise, context_.granularity);
  const auto gap = static_cast<double>(context_.incumbent.cost() - bound);
  return gap > Param<"schedule.far_proof">(context_.meter) * static_cast<double>(rise);
}

double Prospects::Leeway() {
  const double if_proof_is_near = is_large_ ? 5 : 1;
  const int64_t work = context_.meter.work() - start_;
  const double most =
      IsProofFar() ? Param<"schedule.leading_merit">(context_.meter) : if_proof_is_near;
  const double ramp = static_cast<double>(work) /
                      static_cast<double>(Param<"schedule.early_proof">(context_.meter));
  return is_large_ ? most : std::min(most, ramp * ramp);
}

std::unique_ptr<Method> Prospects::Rate(std::unique_ptr<Method> method, double patience,
                                        double most) {
  if (method == nullptr) return nullptr;
  return std::make_unique<Rated>(context_, *this, std::move(method), patience, most);
}

}  // namespace trailbound::internal
