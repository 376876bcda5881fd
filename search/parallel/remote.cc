#include "search/parallel/remote.h"

#include <chrono>
#include <stdexcept>
#include <thread>
#include <utility>

#include "search/saving/wire.h"

namespace trailbound::internal {

static void Fields(Wire& wire, Briefing& b) { wire(b.model, b.reduced, b.resumed, b.fresh); }
static void Fields(Wire& wire, Lease& l) {
  wire(l.id, l.is_brief, l.depth_first, l.leads);
  PassNodes(wire, l.nodes);
}
static void Fields(Wire& wire, Trade& t) {
  wire(t.tree, t.ended, t.wanted, t.memory_limit, t.restarts);
  PassNodes(wire, t.left);
}
static void Fields(Wire& wire, ClauseSwap& s) { wire(s.method, s.worker, s.seen, s.clauses); }
static void Fields(Wire& wire, Request& r) {
  wire(r.kind, r.stop, r.failure, r.nodes, r.backtracks, r.work, r.whole, r.part, r.news, r.trade,
       r.swap, r.record, r.part_work);
}
static void Fields(Wire& wire, Reply& r) {
  wire(r.stop, r.briefing, r.whole_cost, r.news, r.lease, r.swap, r.record, r.earlier_work);
}

namespace {

template <typename T>
std::string Encode(T message) {
  Wire wire;
  wire(message);
  return std::move(wire.output());
}

template <typename T>
T Decode(const std::string& bytes) {
  Wire wire(bytes);
  T message;
  wire(message);
  if (!wire.ReadAll()) throw std::runtime_error("the processes are not of one trailbound release");
  return message;
}

// Sleeps between looks, since a searching thread may need this core.
Transport::Message Await(Transport& transport, std::chrono::microseconds pause) {
  while (true) {
    if (std::optional<Transport::Message> message = transport.Receive()) return *std::move(message);
    std::this_thread::sleep_for(pause);
  }
}

}  // namespace

Reply CallCoordinator(Transport& transport, Request request) {
  transport.Send(0, Encode(std::move(request)));
  return Decode<Reply>(Await(transport, std::chrono::microseconds(20)).bytes);
}

void Server::Serve(const Link& answer) {
  while (num_clients_ > 0) {
    const Transport::Message message = Await(transport_, std::chrono::microseconds(400));
    auto request = Decode<Request>(message.bytes);
    if (request.kind == Request::kGoodbye) --num_clients_;
    if (failure_.empty() && !request.failure.empty()) {
      failure_ = "process " + std::to_string(message.sender) + ": " + request.failure;
    }
    transport_.Send(message.sender, Encode(answer(std::move(request))));
  }
}

void Server::Dismiss() {
  Serve([](const Request&) { return Reply{.stop = true}; });
}

}  // namespace trailbound::internal
