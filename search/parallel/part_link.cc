#include "search/parallel/part_link.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "search/parallel/checkpoint/fingerprint.h"

namespace trailbound::internal {

PartLink::PartLink(Worker& worker, const Context& context, uint64_t key)
    : worker_(worker), problem_(context.problem), incumbent_(context.incumbent), key_(key) {}

Lease PartLink::Exchange(std::optional<Trade> trade) {
  return Send({.trade = std::move(trade)}).lease;
}

ClauseSwap PartLink::SwapClauses(ClauseSwap swap) { return Send({.swap = std::move(swap)}).swap; }

Record PartLink::SwapRecord(Record record) { return Send({.record = std::move(record)}).record; }

Reply PartLink::Send(Request request) {
  request.part = key_;
  request.part_work = std::exchange(unreported_work_, 0);
  request.news = {.cost = incumbent_.cost(), .bound = incumbent_.bound()};
  if (incumbent_.cost() < shared_cost_) request.news.solution = incumbent_.solution();
  Reply reply = worker_.Exchange(std::move(request));
  last_exchange_ = worker_.meter().work();

  const News& news = reply.news;
  if (news.solution && internal::Fits(problem_, *news.solution) &&
      incumbent_.Offer(*news.solution)) {
    incumbent_.Disown();
  }
  const auto fits = [&](const OpenNode& node) { return Fits(node); };
  if (incumbent_.cost() > news.cost || !std::ranges::all_of(reply.lease.nodes, fits)) {
    throw std::runtime_error("a solution or an open node that was shared or saved does not fit");
  }
  incumbent_.RaiseBound(news.bound);
  earlier_work_ = reply.earlier_work;
  shared_cost_ = news.cost;
  shared_bound_ = news.bound;
  return reply;
}

void PartLink::Sync() {
  const bool has_proof = incumbent_.closed() && shared_bound_ < shared_cost_;
  if (incumbent_.cost() < shared_cost_ || has_proof ||
      worker_.meter().work() - last_exchange_ > worker_.team().period()) {
    Exchange();
  }
}

bool PartLink::Fits(const OpenNode& node) const {
  for (int i = 0; i < node.depth; ++i) {
    const auto [x, a, kind] = node[i];
    if (x < 0 || x >= problem_.num_variables() || a < 0 || a >= problem_.variables[x].size) {
      return false;
    }
  }
  return true;
}

}  // namespace trailbound::internal
