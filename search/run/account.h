// While it lives, the meter's work and the incumbent's gains go to one name in the statistics.
#ifndef TRAILBOUND_SEARCH_RUN_ACCOUNT_H_
#define TRAILBOUND_SEARCH_RUN_ACCOUNT_H_

#include <string>

#include "search/method.h"

namespace trailbound::internal {

class Account {
 public:
  // One that is opened inside another counts nothing: the outer one has it all.
  Account(const Context& context, const std::string& name)
      : context_(context),
        counts_(context.meter.nesting() == 0 ? &context.meter.statistics().methods[name]
                                             : nullptr) {
    ++context_.meter.nesting();
    Add(-1);
  }
  Account(const Account&) = delete;
  Account& operator=(const Account&) = delete;
  ~Account() {
    Add(1);
    --context_.meter.nesting();
  }

 private:
  void Add(int sign) {
    if (counts_ == nullptr) return;
    counts_->work += sign * context_.meter.work();
    counts_->nodes += sign * context_.meter.nodes();
    counts_->solutions += sign * context_.incumbent.num_solutions();
    counts_->bounds += sign * context_.incumbent.num_bounds();
  }

  const Context& context_;
  MethodCounts* counts_;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_RUN_ACCOUNT_H_
