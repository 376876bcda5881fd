// Carries bytes between the processes of one solve.
#ifndef TRAILBOUND_SEARCH_PARALLEL_TRANSPORT_H_
#define TRAILBOUND_SEARCH_PARALLEL_TRANSPORT_H_

#include <optional>
#include <string>

namespace trailbound::internal {

// One thread uses it at a time. Messages from one process to another keep their order.
class Transport {
 public:
  struct Message {
    int sender = 0;
    std::string bytes;
  };

  virtual ~Transport() = default;

  // This process's number. 0 has the coordinator.
  virtual int process() const = 0;
  virtual int num_processes() const = 0;

  // May wait until the message is received.
  virtual void Send(int receiver, const std::string& bytes) = 0;
  // Does not wait for a message to come.
  virtual std::optional<Message> Receive() = 0;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_PARALLEL_TRANSPORT_H_
