#include "search/parallel/messages.h"

namespace trailbound::internal {

void Fields(Wire& wire, Decision& decision) {
  wire(decision.variable, decision.value, decision.kind);
  if (decision.kind < Decision::kAssign || decision.kind > Decision::kAbove) wire.Fail();
}

void PassNodes(Wire& wire, std::vector<OpenNode>& nodes) {
  wire.ForgetShared();
  nodes.resize(wire.PassLength(nodes.size()));
  for (OpenNode& node : nodes) {
    wire(node.path, node.depth, node.turns_off, node.bound);
    if (node.depth < 0 || node.depth > (node.path ? node.path->size() : 0)) return wire.Fail();
  }
}

void Fields(Wire& wire, News& news) { wire(news.cost, news.bound, news.solution); }

void Fields(Wire& wire, Origin& origin) { wire(origin.upper_bound, origin.start); }

void Fields(Wire& wire, Record& record) {
  wire.PassBytes(record.method);
  wire(record.edition);
  wire.PassBytes(record.bytes);
}

}  // namespace trailbound::internal
