// Streams of bytes, which chain: file, then decompression, then UTF-16 decoding. No stage holds
// more than a buffer, so a reader's memory is that of the model it builds.
#ifndef TRAILBOUND_FORMATS_TEXT_SOURCE_H_
#define TRAILBOUND_FORMATS_TEXT_SOURCE_H_

#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "formats/text/watchdog.h"

namespace trailbound::internal {

class Source {
 public:
  virtual ~Source() = default;

  // Fills a prefix of `buffer`, and returns its length: zero only at the end.
  size_t Read(std::span<char> buffer);
  // The next `size` bytes, or all that is left, without consuming them.
  std::string_view Peek(size_t size);

 private:
  virtual size_t Produce(std::span<char> buffer) = 0;

  std::string peeked_;
};

// Null, with errno set, if the file cannot be opened. The path "-" is standard input. A wait for
// a pipe or a terminal ends when `watchdog`, which may be null, says so.
std::unique_ptr<Source> OpenFile(const std::string& path, Watchdog* watchdog = nullptr);
// The bytes must outlive the source.
std::unique_ptr<Source> OpenMemory(std::string_view bytes);

// UTF-8 with no byte-order mark. `source` is UTF-8, or UTF-16 if its mark says so.
std::unique_ptr<Source> DecodeText(std::unique_ptr<Source> source);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_FORMATS_TEXT_SOURCE_H_
