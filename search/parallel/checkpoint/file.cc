#include "search/parallel/checkpoint/file.h"

#include <sys/stat.h>
#include <zlib.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string_view>
#include <system_error>

#include "formats/io.h"
#include "search/saving/wire.h"

namespace trailbound::internal {

static void Fields(Wire& wire, SavedPart& part) {
  wire(part.key, part.best);
  part.trees.resize(wire.PassLength(part.trees.size()));
  for (std::vector<OpenNode>& nodes : part.trees) PassNodes(wire, nodes);
}

static void Fields(Wire& wire, Checkpoint& saved) {
  wire(saved.model, saved.best, saved.origin, saved.reduced, saved.parts);
  if (saved.version == 1) return;
  wire(saved.frame.top, saved.frame.offset);
  for (SavedPart& part : saved.parts) wire(part.work, part.records);
}

namespace {

// The first line is this, the version and a line feed.
constexpr std::string_view kSignature = "trailbound checkpoint ";
constexpr std::string_view kVersion = "2\n";
constexpr size_t kChecksumSize = 4;

// CRC-32, lowest byte first.
std::string Checksum(std::string_view bytes) {
  // In pieces, since crc32_z() would ask for a later zlib than the wheel's tag allows.
  constexpr size_t kPiece = 1 << 20;
  uLong crc = 0;
  for (size_t done = 0; done < bytes.size(); done += kPiece) {
    const std::string_view piece = bytes.substr(done, kPiece);
    crc = crc32(crc, reinterpret_cast<const Bytef*>(piece.data()), piece.size());
  }
  std::string checksum;
  for (size_t i = 0; i < kChecksumSize; ++i) checksum.push_back(static_cast<char>(crc >> 8 * i));
  return checksum;
}

// Appends up to `count` bytes.
void ReadBytes(std::FILE* file, size_t count, std::string& bytes) {
  const size_t size = bytes.size();
  bytes.resize(size + count);
  bytes.resize(size + std::fread(bytes.data() + size, 1, count, file));
}

}  // namespace

absl::StatusOr<std::optional<Checkpoint>> ReadCheckpoint(const std::string& path) {
  const auto refuse = [&](const std::string& cause) {
    return absl::InvalidArgumentError(path + ": " + cause);
  };
  const auto unreadable = [&] {
    return refuse("cannot read: " + std::generic_category().message(errno));
  };
  struct stat about = {};
  if (stat(path.c_str(), &about) != 0) {
    if (errno == ENOENT) return std::optional<Checkpoint>();
    return unreadable();
  }
  if (!S_ISREG(about.st_mode)) return refuse("a checkpoint must be a regular file");
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rbe"),
                                                             std::fclose);
  if (file == nullptr || fstat(fileno(file.get()), &about) != 0) return unreadable();

  std::string bytes;
  ReadBytes(file.get(), kSignature.size(), bytes);
  if (bytes == kSignature) ReadBytes(file.get(), about.st_size, bytes);
  if (std::ferror(file.get()) != 0) return unreadable();
  if (!bytes.starts_with(kSignature)) {
    return refuse("not a trailbound checkpoint; to start afresh, name a file that does not exist");
  }

  std::string_view body = std::string_view(bytes).substr(0, bytes.size() - kChecksumSize);
  if (body.size() < kSignature.size() || !bytes.ends_with(Checksum(body))) {
    return refuse("the checkpoint is damaged: its checksum does not match");
  }
  body.remove_prefix(kSignature.size());
  Checkpoint checkpoint;
  if (body.starts_with("1\n")) {
    checkpoint.version = 1;
  } else if (!body.starts_with(kVersion)) {
    return refuse("the checkpoint is from a later trailbound");
  }
  Wire wire(body.substr(kVersion.size()));
  wire(checkpoint);
  if (!wire.ReadAll()) return refuse("the checkpoint is damaged: its contents make no sense");
  return std::optional(std::move(checkpoint));
}

absl::StatusOr<std::string> KeepOldCheckpoint(const std::string& path) {
  for (int number = 1;; ++number) {
    std::string copy = path + ".v1" + (number == 1 ? "" : "." + std::to_string(number));
    std::error_code error;
    if (std::filesystem::copy_file(path, copy, error)) return copy;
    if (error == std::errc::file_exists) continue;
    return absl::InvalidArgumentError(copy + ": cannot write: " + error.message());
  }
}

absl::Status WriteCheckpoint(Checkpoint checkpoint, const std::string& path) {
  Wire wire;
  std::string& bytes = wire.output();
  bytes.append(kSignature).append(kVersion);
  wire(checkpoint);
  bytes += Checksum(bytes);
  return WriteFileAtomically(path, bytes);
}

}  // namespace trailbound::internal
