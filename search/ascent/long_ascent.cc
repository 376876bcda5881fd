#include "search/ascent/long_ascent.h"

#include <algorithm>

#include "search/ascent/tuning.h"
#include "search/presolve/dual_ascent.h"

namespace trailbound::internal {
namespace {

class LongAscent final : public Method {
 public:
  explicit LongAscent(const Context& context)
      : context_(context), ascent_(DualAscent::Make(context_)) {}

  bool applies() const { return ascent_ != nullptr; }

  bool Run(int64_t work) override {
    const int64_t start = context_.meter.work();
    while (context_.meter.work() - start < work && !context_.incumbent.closed() &&
           !context_.meter.Stopped()) {
      ascent_->Iterate();
      if (++iterations_ < next_look_) continue;
      next_look_ *= 2;
      if (!IsGaining()) return false;
    }
    return true;
  }

  double Merit() const override {
    return Lag() <= 0 ? Param<"ascent.leading_merit">(context_.meter) : 1;
  }

 private:
  Cost bound() const { return ascent_->scaled_bound() / ascent_->scale(); }
  Cost Lag() const { return context_.incumbent.bound() - bound() - context_.granularity; }

  // Whether the last half of the iterations gained enough, and more would catch up with the others.
  bool IsGaining() {
    const Cost gain = bound() - last_bound_;
    last_bound_ = bound();
    const Cost scale = std::min(bound(), context_.incumbent.cost() - bound());
    return gain > scale / Param<"ascent.least_gain">(context_.meter) && gain > Lag() / 4;
  }

  const Context context_;
  std::unique_ptr<DualAscent> ascent_;
  int64_t iterations_ = 0;
  int64_t next_look_ = 8;
  Cost last_bound_ = 0;
};

}  // namespace

std::unique_ptr<Method> MakeLongAscent(const Context& context) {
  auto method = std::make_unique<LongAscent>(context);
  if (!method->applies()) return nullptr;
  return method;
}

}  // namespace trailbound::internal
