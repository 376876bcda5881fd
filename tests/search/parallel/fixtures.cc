#include "tests/search/parallel/fixtures.h"

#include <gtest/gtest.h>

#include <deque>
#include <mutex>
#include <thread>

#include "tests/harness/random_problem.h"

namespace trailbound::internal {
namespace {

struct Mailbox {
  std::mutex mutex;
  std::deque<Transport::Message> messages;
};

class Loopback final : public Transport {
 public:
  Loopback(std::vector<Mailbox>& boxes, int process) : boxes_(boxes), process_(process) {}

  int process() const override { return process_; }
  int num_processes() const override { return static_cast<int>(boxes_.size()); }
  void Send(int receiver, const std::string& bytes) override {
    const std::lock_guard lock(boxes_[receiver].mutex);
    boxes_[receiver].messages.push_back({process_, bytes});
  }
  std::optional<Message> Receive() override {
    Mailbox& box = boxes_[process_];
    const std::lock_guard lock(box.mutex);
    if (box.messages.empty()) return std::nullopt;
    Message message = box.messages.front();
    box.messages.pop_front();
    return message;
  }

 private:
  std::vector<Mailbox>& boxes_;
  int process_;
};

}  // namespace

Problem DenseParts(int seed, int num_variables, int num_parts) {
  constexpr int kSize = 4;
  Random random(seed);
  Problem problem;
  problem.variables.assign(static_cast<size_t>(num_variables) * num_parts, {.size = kSize});
  for (VarId x = 0; x < problem.num_variables(); ++x) {
    for (VarId y = x - x % num_variables; y < x; ++y) {
      if (random.OneIn(8)) continue;
      std::vector<Cost> costs(size_t{kSize} * kSize);
      for (Cost& cost : costs) cost = random.Between(0, 9);
      problem.functions.push_back(TableFunction({x, y}, Table::Dense({kSize, kSize}, costs)));
    }
  }
  return problem;
}

Observer Watchdog(Cost optimum) {
  return {.on_solution =
              [last = kForbidden](const Assignment&, const Progress& now) mutable {
                EXPECT_LT(now.cost, std::exchange(last, now.cost));
              },
          .on_bound =
              [optimum, last = Cost{0}](const Progress& now) mutable {
                EXPECT_GE(now.bound, std::exchange(last, now.bound));
                EXPECT_LE(now.bound, optimum);
              }};
}

absl::StatusOr<SharedOutcome> SolveWithClients(const Problem& problem, const Options& options,
                                               const std::vector<Client>& clients,
                                               const Observer& observer,
                                               const std::string& checkpoint) {
  std::vector<Mailbox> boxes(clients.size() + 1);
  std::vector<std::jthread> threads;
  threads.reserve(clients.size());
  for (int i = 0; i < clients.size(); ++i) {
    threads.emplace_back([&, i] {
      Loopback transport(boxes, i + 1);
      SayGoodbye(transport, Assist(*clients[i].problem, clients[i].options, transport));
    });
  }
  Loopback transport(boxes, 0);
  Server server(transport);
  auto outcome = SolveShared(problem, options, observer, checkpoint, &server);
  server.Dismiss();
  return outcome;
}

}  // namespace trailbound::internal
