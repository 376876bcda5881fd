#include "mpi/mpi_transport.h"

#define OMPI_SKIP_MPICXX
#include <openmpi/mpi.h>

#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace trailbound::internal {
namespace {

// Open MPI otherwise probes for network hardware, which takes longer than most solves. The user's
// own choice, by `mpirun --mca pml`, stands.
void SkipNetworksOnOneMachine() {
  const char* const here = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  const char* const all = std::getenv("OMPI_COMM_WORLD_SIZE");
  if (here == nullptr || all == nullptr || std::string_view(here) != all) return;
  setenv("OMPI_MCA_pml", "ob1", /*replace=*/0);
}

}  // namespace

MpiTransport::MpiTransport() {
  SkipNetworksOnOneMachine();
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  if (provided < MPI_THREAD_SERIALIZED) {
    std::fputs("trailbound-mpi: this MPI library does not support threads\n", stderr);
    MPI_Abort(MPI_COMM_WORLD, 2);
  }
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

MpiTransport::~MpiTransport() { MPI_Finalize(); }

void MpiTransport::Send(int receiver, const std::string& bytes) {
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, receiver, /*tag=*/0,
           MPI_COMM_WORLD);
}

std::optional<Transport::Message> MpiTransport::Receive() {
  int found = 0;
  MPI_Status status;
  // A probe that finds nothing takes in what has arrived, and only the next one reports it.
  for (int probes = 0; probes < 2 && found == 0; ++probes) {
    MPI_Iprobe(MPI_ANY_SOURCE, /*tag=*/0, MPI_COMM_WORLD, &found, &status);
  }
  if (found == 0) return std::nullopt;
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Message message = {.sender = status.MPI_SOURCE, .bytes = std::string(size, '\0')};
  MPI_Recv(message.bytes.data(), size, MPI_BYTE, message.sender, /*tag=*/0, MPI_COMM_WORLD,
           MPI_STATUS_IGNORE);
  return message;
}

}  // namespace trailbound::internal
