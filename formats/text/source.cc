#include "formats/text/source.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <bit>
#include <cerrno>
#include <locale>
#include <system_error>
#include <utility>

#include "formats/text/error.h"

namespace trailbound::internal {
namespace {

size_t MoveFront(std::string& from, std::span<char> to) {
  const size_t size = from.copy(to.data(), to.size());
  from.erase(0, size);
  return size;
}

class FileSource final : public Source {
 public:
  FileSource(int descriptor, Watchdog* watchdog) : descriptor_(descriptor), watchdog_(watchdog) {}
  FileSource(const FileSource&) = delete;
  FileSource& operator=(const FileSource&) = delete;
  ~FileSource() override { close(descriptor_); }

 private:
  size_t Produce(std::span<char> buffer) override {
    while (true) {
      AwaitInput();
      const ssize_t size = read(descriptor_, buffer.data(), buffer.size());
      if (size >= 0) return size;
      if (errno != EINTR && errno != EAGAIN) {
        throw FormatError("cannot read: " + std::generic_category().message(errno));
      }
    }
  }

  void AwaitInput() {
    constexpr int kPauseMilliseconds = 50;
    pollfd wanted = {.fd = descriptor_, .events = POLLIN};
    while (true) {
      const int ready = poll(&wanted, 1, kPauseMilliseconds);
      if (ready > 0 || (ready < 0 && errno != EINTR)) return;
      if (watchdog_ != nullptr) watchdog_->Check();
    }
  }

  int descriptor_;
  Watchdog* watchdog_;
};

class MemorySource final : public Source {
 public:
  explicit MemorySource(std::string_view bytes) : bytes_(bytes) {}

 private:
  size_t Produce(std::span<char> buffer) override {
    const size_t size = bytes_.copy(buffer.data(), buffer.size());
    bytes_.remove_prefix(size);
    return size;
  }

  std::string_view bytes_;
};

class Utf16Source final : public Source {
 public:
  Utf16Source(std::unique_ptr<Source> source, std::endian order)
      : source_(std::move(source)), order_(order) {}

 private:
  static constexpr size_t kUnits = 2048;

  size_t Produce(std::span<char> buffer) override {
    if (decoded_.empty()) DecodeSome();
    return MoveFront(decoded_, buffer);
  }

  void DecodeSome() {
    const std::string_view bytes = source_->Peek(2 * kUnits);
    if (bytes.empty()) return;
    std::array<char16_t, kUnits> units;
    const size_t count = bytes.size() / 2;
    const auto byte = [&](size_t i) { return static_cast<unsigned char>(bytes[i]); };
    const size_t high = order_ == std::endian::big ? 0 : 1;
    for (size_t i = 0; i < count; ++i) units[i] = byte(2 * i + high) << 8 | byte(2 * i + 1 - high);

    using Converter = std::codecvt<char16_t, char8_t, std::mbstate_t>;
    std::array<char8_t, 3 * kUnits> text;
    std::mbstate_t state = {};
    const char16_t* units_end = nullptr;
    char8_t* text_end = nullptr;
    std::use_facet<Converter>(std::locale::classic())
        .out(state, units.data(), units.data() + count, units_end, text.data(),
             text.data() + text.size(), text_end);
    // What could not be converted comes first next time.
    if (text_end == text.data()) throw FormatError("the UTF-16 text is damaged");
    decoded_.assign(text.data(), text_end);
    std::array<char, 2 * kUnits> taken;
    source_->Read(std::span(taken).first(2 * (units_end - units.data())));
  }

  std::unique_ptr<Source> source_;
  std::endian order_;
  std::string decoded_;
};

}  // namespace

size_t Source::Read(std::span<char> buffer) {
  return peeked_.empty() ? Produce(buffer) : MoveFront(peeked_, buffer);
}

std::string_view Source::Peek(size_t size) {
  while (peeked_.size() < size) {
    std::array<char, 4096> chunk;
    const size_t produced = Produce(chunk);
    if (produced == 0) break;
    peeked_.append(chunk.data(), produced);
  }
  return std::string_view(peeked_).substr(0, size);
}

std::unique_ptr<Source> OpenFile(const std::string& path, Watchdog* watchdog) {
  // Without O_NONBLOCK, opening a named pipe would wait for its writer, past any limit.
  const int descriptor = path == "-" ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                     : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) return nullptr;
  return std::make_unique<FileSource>(descriptor, watchdog);
}

std::unique_ptr<Source> OpenMemory(std::string_view bytes) {
  return std::make_unique<MemorySource>(bytes);
}

std::unique_ptr<Source> DecodeText(std::unique_ptr<Source> source) {
  if (const std::string_view mark = source->Peek(2); mark == "\xFE\xFF" || mark == "\xFF\xFE") {
    const std::endian order = mark[0] == '\xFE' ? std::endian::big : std::endian::little;
    source = std::make_unique<Utf16Source>(std::move(source), order);
  }
  if (std::array<char, 3> mark; source->Peek(mark.size()) == "\xEF\xBB\xBF") source->Read(mark);
  return source;
}

}  // namespace trailbound::internal
