#include "search/branch_and_cut/early_bound.h"

#include <algorithm>

#include "lp/work_rates.h"
#include "search/branch_and_cut/reliability_brancher.h"
#include "search/branch_and_cut/tuning.h"

namespace trailbound::internal {

EarlyBound::EarlyBound(const Context& context, const CertifiedLp& lp)
    : context_(context),
      lp_(lp),
      step_work_(rates::kFirstOrderStep(lp.program().num_columns() + lp.program().num_rows(),
                                        lp.program().CountTerms())) {}

// The simplex has a head start, unless the program is so large that it cannot finish in that.
bool EarlyBound::IsDue(int64_t simplex_work) const {
  const int64_t after = Param<"lp.first_order_after">(context_.meter);
  if (simplex_work < after && 100 * step_work_ < after) return false;
  return Param<"lp.first_order">(context_.meter) &&
         static_cast<double>(work_) <= share_ * static_cast<double>(std::max(simplex_work, after));
}

void EarlyBound::Run(const State& state, int64_t work) {
  constexpr int64_t kBytesPerStepWork = 10;
  constexpr int kStepsToJudge = 100;
  Meter& meter = context_.meter;
  const int64_t start = meter.work();
  if (!method_) {
    if (!meter.NeedMemory(kBytesPerStepWork * step_work_)) return;
    method_.emplace(lp_.program(), meter);
    if (meter.Poll()) return;
    certificate_.emplace(lp_.program());
  }
  method_->Run(std::max(std::min(work, kStepsToJudge * step_work_), 10 * step_work_));
  if (meter.Stopped()) return;
  meter.Charge(certificate_->Compute(method_->Duals(), lp_.uppers()));
  bound_ = std::max(bound_, certificate_->bound());
  context_.incumbent.RaiseBound(bound_);
  context_.incumbent.Offer(RoundSolution(lp_.program(), method_->Values(), state));
  work_ += meter.work() - start;

  if (work_ < std::max(2 * judged_work_, kStepsToJudge * step_work_)) return;
  const Cost scale = std::min(bound_, context_.incumbent.cost() - bound_);
  const bool is_rising = bound_ - judged_bound_ > scale / 20;
  share_ = is_rising ? 4 : share_ / 4;
  judged_work_ = work_;
  judged_bound_ = bound_;
}

}  // namespace trailbound::internal
