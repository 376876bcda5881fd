// The transport between the ranks of an MPI job. A process makes one, which starts and ends MPI.
#ifndef TRAILBOUND_MPI_MPI_TRANSPORT_H_
#define TRAILBOUND_MPI_MPI_TRANSPORT_H_

#include <optional>
#include <string>

#include "search/parallel/transport.h"

namespace trailbound::internal {

// An error of MPI's own ends the whole job.
class MpiTransport final : public Transport {
 public:
  MpiTransport();
  MpiTransport(const MpiTransport&) = delete;
  MpiTransport& operator=(const MpiTransport&) = delete;
  ~MpiTransport() override;

  int process() const override { return rank_; }
  int num_processes() const override { return size_; }
  void Send(int receiver, const std::string& bytes) override;
  std::optional<Message> Receive() override;

 private:
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MPI_MPI_TRANSPORT_H_
