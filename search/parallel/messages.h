// What a worker and the coordinator say to each other. The worker always speaks first, and waits
// for the one reply.
#ifndef TRAILBOUND_SEARCH_PARALLEL_MESSAGES_H_
#define TRAILBOUND_SEARCH_PARALLEL_MESSAGES_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "search/saving/wire.h"
#include "search/tree/open_node.h"

namespace trailbound::internal {

// What one side knows of a problem.
struct News {
  Cost cost = kForbidden;  // Of the best solution, or what a first one has to beat.
  Cost bound = 0;
  std::optional<Assignment> solution;  // Left out if the other side has one as good.
};

// What preprocessing starts from. The same origin and options give the same reduced problem.
struct Origin {
  Cost upper_bound = kForbidden;
  std::optional<Assignment> start;
};

// How every process begins.
struct Briefing {
  uint64_t model = 0;  // The fingerprint of the user's problem.
  // If `resumed` leads to the problem with this key, the saved open nodes serve again.
  std::optional<uint64_t> reduced;
  std::optional<Origin> resumed;
  Origin fresh;
};

// Open nodes on loan to one worker. It has none if none was free.
struct Lease {
  int64_t id = 0;
  std::vector<OpenNode> nodes;
  bool is_brief = false;      // Others lack nodes, so it should come back after one dive.
  bool depth_first = false;   // The pool is full, so dives should run to their end.
  std::optional<bool> leads;  // Whether this tree last raised the part's bound, once any has.
};

// Ends a lease, starts one, or both.
struct Trade {
  int tree = 0;                // Which of its part's trees.
  int64_t ended = 0;           // A lease's id, or 0.
  std::vector<OpenNode> left;  // They cover what is left of that lease.
  int wanted = 0;              // At most so many nodes, for a new one.
  int64_t memory_limit = 0;    // Bytes that the tree's pool may fill.
  bool restarts = false;       // The root is to replace every node, leased ones too.
};

// Clauses that one worker has learned, in return for those of the others that it has not seen.
struct ClauseSwap {
  int method = 0;  // Which of its part's methods. Each has variables of its own.
  int worker = 0;
  int64_t seen = 0;  // How many batches had come when it last asked.
  std::vector<int64_t> clauses;
};

// What a method has written down: see search/saving/resumable.h. One with no bytes asks for any
// that is later than its edition.
struct Record {
  std::string method;
  int64_t edition = 0;  // How many the coordinator had been given by then.
  std::string bytes;
};

struct Request {
  enum Kind : int32_t { kReport, kHello, kGoodbye };

  Kind kind = kReport;
  bool stop = false;    // Everyone should.
  std::string failure;  // Why a process leaves early.
  int64_t nodes = 0;    // Since this worker's last request.
  int64_t backtracks = 0;
  int64_t work = 0;
  News whole;  // Of the user's problem.

  std::optional<uint64_t> part;  // The key of the problem that the rest speak of.
  int64_t part_work = 0;         // Since this worker's last request on it.
  News news;
  std::optional<Trade> trade;
  std::optional<ClauseSwap> swap;
  std::optional<Record> record;
};

struct Reply {
  bool stop = false;
  std::optional<Briefing> briefing;  // The answer to kHello, unless there is nothing to do.
  Cost whole_cost = kForbidden;
  News news;
  Lease lease;
  ClauseSwap swap;
  Record record;
  int64_t earlier_work = 0;  // That the runs before this one gave the part.
};

// How those are spelt that checkpoints hold too.
void Fields(Wire& wire, Decision& decision);
void Fields(Wire& wire, News& news);
void Fields(Wire& wire, Origin& origin);
void Fields(Wire& wire, Record& record);
// Each list numbers its paths afresh.
void PassNodes(Wire& wire, std::vector<OpenNode>& nodes);

// The way to the coordinator: a call, or a message and its answer. Any thread may use it.
using Link = std::function<Reply(Request)>;

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_MESSAGES_H_
