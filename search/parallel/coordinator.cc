#include "search/parallel/coordinator.h"

#include <algorithm>
#include <utility>

namespace trailbound::internal {

Reply Coordinator::Answer(Request request) {
  Reply reply;
  if (request.part.has_value()) {
    const std::lock_guard lock(mutex_);
    AnswerOnPart(parts_[*request.part], request, reply);
  }
  const int64_t nodes = session_.Count(request.nodes, request.backtracks, request.work);
  Incumbent& whole = session_.context().incumbent;
  if (request.whole.solution.has_value()) whole.Offer(*request.whole.solution);
  whole.RaiseBound(request.whole.bound);

  if (request.stop || whole.closed() || (nodes > 0 && nodes >= node_limit_)) stop_ = true;
  reply.stop = stop_;
  reply.whole_cost = whole.cost();
  return reply;
}

// A worker prunes by its own best solution, and that comes in no later than the nodes which it
// leaves. So the trees always cover every solution that is cheaper than the part's best.
void Coordinator::AnswerOnPart(Part& part, Request& request, Reply& reply) const {
  part.claimed = true;
  News& best = part.best;
  if (request.news.cost < best.cost) {
    best.cost = request.news.cost;
    best.solution = std::move(request.news.solution);
  }
  const int index = request.trade ? request.trade->tree : -1;
  const Cost bound_before = best.bound;
  best.bound = std::max(best.bound, request.news.bound);
  if (request.trade.has_value() && best.bound < best.cost) {
    part.trees.resize(std::max<size_t>(part.trees.size(), index + 1));
    NodePool& tree = part.trees[index];
    reply.lease = tree.Exchange(*std::move(request.trade), best.cost, num_workers_);
    best.bound = std::max(best.bound, tree.bound());
  }
  if (best.bound > bound_before && (index >= 0 || part.leader)) part.leader = index;
  if (part.leader) reply.lease.leads = *part.leader == index;
  best.bound = std::min(best.bound, best.cost);

  if (request.swap.has_value()) {
    ClauseLog& log = part.clauses[request.swap->method];
    reply.swap = log.Exchange(*std::move(request.swap));
  }
  if (request.record.has_value()) {
    Record& kept = part.records[request.record->method];
    if (!request.record->bytes.empty()) {
      request.record->edition = kept.edition + 1;
      kept = *std::move(request.record);
    } else if (kept.edition > request.record->edition) {
      reply.record = kept;
    }
    reply.record.edition = kept.edition;
  }
  part.work += request.part_work;
  reply.earlier_work = part.earlier_work;
  reply.news = {.cost = best.cost, .bound = best.bound};
  if (best.cost < request.news.cost) reply.news.solution = best.solution;
}

// However many workers there are, each takes in no more than a few others could send.
ClauseSwap Coordinator::ClauseLog::Exchange(ClauseSwap swap) {
  constexpr size_t kMaxBatches = 16;
  ClauseSwap answer;
  for (const ClauseSwap& batch : batches) {
    if (batch.seen < swap.seen || batch.worker == swap.worker) continue;
    answer.clauses.insert(answer.clauses.end(), batch.clauses.begin(), batch.clauses.end());
  }
  if (!swap.clauses.empty()) {
    swap.seen = count++;
    batches.push_back(std::move(swap));
  }
  if (batches.size() > kMaxBatches) batches.pop_front();
  answer.seen = count;
  return answer;
}

void Coordinator::Restore(std::vector<SavedPart> parts) {
  const std::lock_guard lock(mutex_);
  for (SavedPart& saved : parts) {
    Part& part = parts_[saved.key];
    part.best = std::move(saved.best);
    for (std::vector<OpenNode>& nodes : saved.trees) part.trees.emplace_back(std::move(nodes));
    for (Record& record : saved.records) std::swap(part.records[record.method], record);
    part.earlier_work = saved.work;
  }
}

void Coordinator::DropUnclaimed() {
  const std::lock_guard lock(mutex_);
  std::erase_if(parts_, [](const auto& entry) { return !entry.second.claimed; });
}

std::vector<SavedPart> Coordinator::Save() const {
  const std::lock_guard lock(mutex_);
  std::vector<SavedPart> parts;
  for (const auto& [key, part] : parts_) {
    parts.push_back({.key = key, .best = part.best, .work = part.earlier_work + part.work});
    if (part.best.bound >= part.best.cost) continue;
    for (const NodePool& tree : part.trees)
      parts.back().trees.push_back(tree.Nodes(part.best.cost));
    for (const auto& [method, record] : part.records) {
      if (!record.bytes.empty()) parts.back().records.push_back(record);
    }
  }
  return parts;
}

}  // namespace trailbound::internal
