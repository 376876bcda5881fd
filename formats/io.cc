#include "formats/io.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <new>
#include <optional>
#include <system_error>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "formats/detection.h"
#include "formats/readers.h"
#include "formats/text/compression.h"
#include "formats/text/error.h"
#include "formats/writers.h"
#include "model/validate.h"

namespace trailbound::internal {
namespace {

struct Format {
  std::string_view extension;
  Problem (*read)(Scanner&);
  std::string (*write)(const Problem&);
  IntegerProblem (*read_integers)(Scanner&) = nullptr;  // In place of `read`.
};

constexpr auto kFormats = std::to_array<Format>({
    {"wcsp", ReadWcsp, WriteWcsp},
    {"cfn", ReadCfn, WriteCfn},
    {"json", ReadCfn, WriteCfn},
    {"uai", ReadUai, WriteUai},
    {"lg", ReadLogUai, WriteLogUai},
    {"cnf", ReadCnf, nullptr},
    {"wcnf", ReadWcnf, nullptr},
    {"opb", ReadOpb, nullptr},
    {"wbo", ReadOpb, nullptr},
    {"qpbo", ReadQpbo, nullptr},
    {"fzn", nullptr, nullptr, ReadFlatZinc},
    {"lp", nullptr, nullptr, ReadLp},
    {"mps", nullptr, nullptr, ReadMps},
});

constexpr const char* kFormatNames =
    "wcsp, cfn, uai, LG, cnf, wcnf, opb, wbo, qpbo, fzn, lp and mps";

// What the end of a path, or a format's name, says.
struct Suffixes {
  const Format* format = nullptr;
  Compression compression = Compression::kNone;
  size_t compression_size = 0;
  std::string extension = {};  // Before the compression's, in lower case.
};

Suffixes SuffixesOf(std::string_view name) {
  std::string lower = "." + absl::AsciiStrToLower(std::string(name));
  Suffixes suffixes;
  for (const auto& [suffix, compression] : {std::pair(std::string_view(".gz"), Compression::kGzip),
                                            {".xz", Compression::kXz},
                                            {".bz2", Compression::kBzip2}}) {
    if (lower.ends_with(suffix)) suffixes = {nullptr, compression, suffix.size()};
  }
  lower.resize(lower.size() - suffixes.compression_size);
  suffixes.extension = lower.substr(lower.rfind('.') + 1);
  const auto* found = std::ranges::find(kFormats, suffixes.extension, &Format::extension);
  if (found != kFormats.end()) suffixes.format = found;
  return suffixes;
}

absl::Status Fault(const std::string& place, const std::string& cause) {
  return absl::InvalidArgumentError(absl::StrCat(place, ": ", cause));
}

// One file being read, which knows the place of a fault.
class Input {
 public:
  explicit Input(const ReadSettings& settings, Watchdog* watchdog = nullptr)
      : warnings_(settings.warnings), watchdog_(watchdog) {}

  absl::Status Open(const std::string& path) {
    if (path.find('\0') != std::string::npos) return Fault(Quote(path), "a path holds a zero byte");
    name_ = path == "-" ? "<stdin>" : path;
    source_ = OpenFile(path, watchdog_);
    if (source_ != nullptr) return absl::OkStatus();
    const int error = errno;
    const std::string message = path + ": cannot open: " + std::generic_category().message(error);
    return error == ENOENT ? absl::NotFoundError(message) : absl::InvalidArgumentError(message);
  }
  void OpenText(std::string_view bytes) {
    name_ = "<text>";
    source_ = OpenMemory(bytes);
  }

  // The start of the text, once Read() has begun.
  const std::string& head() const { return head_; }

  // Calls read(scanner), and turns its fault into a status.
  template <typename Reader>
  absl::Status Read(Reader read) {
    try {
      source_ = Decompress(std::move(source_));
      RefuseBinaryFormats(source_->Peek(kHeadBytes));
      source_ = DecodeText(std::move(source_));
      head_ = source_->Peek(kHeadBytes);
      read(scanner_.emplace(std::move(source_), watchdog_));
      // A checksum comes last, so no reader may stop short of it.
      scanner_->ExpectEnd("its content");
      if (warnings_ != nullptr) scanner_->warnings().AppendTo(name_, *warnings_);
      return absl::OkStatus();
    } catch (const FormatError& error) {
      return Fault(Place(error.line()), error.what());
    } catch (const ReadingStopped& stop) {
      return stop.cancelled ? absl::CancelledError(name_ + ": reading was interrupted")
                            : absl::DeadlineExceededError(name_ + ": the time ran out in reading");
    } catch (const std::bad_alloc&) {
      return absl::ResourceExhaustedError(Place(0) + ": the model does not fit in memory");
    }
  }

 private:
  static constexpr size_t kHeadBytes = 1 << 14;

  std::string Place(int64_t line) const {
    return absl::StrCat(name_, ":", line > 0 ? line : scanner_ ? scanner_->line() : 1);
  }

  std::vector<std::string>* warnings_;
  Watchdog* watchdog_;
  std::unique_ptr<Source> source_;
  std::string name_;
  std::string head_;
  std::optional<Scanner> scanner_;
};

// Reads in `format`; or, if that is null, in the one that the content shows, and sets it.
IntegerProblem ReadAnyFormat(Scanner& in, std::string_view head, const std::string& extension,
                             const Format*& format) {
  const bool is_guess = format == nullptr;
  if (is_guess) format = SuffixesOf(GuessFormat(head)).format;
  const std::string read_as = "read as ." + std::string(format->extension);
  try {
    IntegerProblem read =
        format->read != nullptr ? IntegerProblem{format->read(in)} : format->read_integers(in);
    if (is_guess && !DescribeForeignText(extension, "").empty()) {
      in.warnings().Add("extension", 1,
                        "." + extension + " is not a format of trailbound's; this was " + read_as);
    }
    return read;
  } catch (const FormatError& error) {
    const std::string foreign = DescribeForeignText(is_guess ? extension : "", head);
    if (!foreign.empty()) throw FormatError(foreign, 1);
    if (!is_guess) throw;
    throw FormatError(absl::StrCat(error.what(), " (the name gives no format, so it was ", read_as,
                                   "; the formats are ", kFormatNames, ")"),
                      error.line());
  }
}

// The files that may hold the evidence of a model, of which the first that exists counts.
std::vector<std::string> EvidenceBeside(const std::string& path, const Format& format) {
  if (path.empty() || path == "-" || (format.read != ReadUai && format.read != ReadLogUai)) {
    return {};
  }
  return {path + ".evid",
          path.substr(0, path.size() - SuffixesOf(path).compression_size) + ".evid"};
}

// Reads `bytes` if there are any, and else the file.
absl::StatusOr<IntegerProblem> Load(const std::string& path, std::optional<std::string_view> bytes,
                                    std::string_view format_name, const ReadSettings& settings) {
  const Suffixes suffixes = SuffixesOf(format_name.empty() ? path : format_name);
  const Format* format = suffixes.format;
  if (format == nullptr && !format_name.empty()) {
    return absl::InvalidArgumentError(
        absl::StrCat("unknown format ", Quote(format_name), "; the formats are ", kFormatNames));
  }
  Watchdog watchdog(settings.time_limit, settings.cancel);
  Input input(settings, &watchdog);
  if (bytes) {
    input.OpenText(*bytes);
  } else if (absl::Status status = input.Open(path); !status.ok()) {
    return status;
  }
  IntegerProblem read;
  absl::Status status = input.Read(
      [&](Scanner& in) { read = ReadAnyFormat(in, input.head(), suffixes.extension, format); });
  if (!status.ok()) return status;

  const bool is_named = !settings.evidence.empty();
  for (const std::string& file :
       is_named ? std::vector{settings.evidence} : EvidenceBeside(path, *format)) {
    Input evidence(settings, &watchdog);
    status = evidence.Open(file);
    if (!is_named && absl::IsNotFound(status)) continue;
    if (status.ok()) status = evidence.Read([&](Scanner& in) { ReadEvidence(in, read.problem); });
    if (!status.ok()) return status;
    break;
  }
  return read;
}

absl::StatusOr<Assignment> ReadValues(Input& input, const Problem& problem, bool may_be_partial,
                                      const flatzinc::SolutionLayout* layout) {
  Assignment assignment;
  absl::Status status = input.Read(
      [&](Scanner& in) { assignment = ReadAssignment(in, problem, may_be_partial, layout); });
  if (!status.ok()) return status;
  return assignment;
}

bool HasNames(const Problem& problem) {
  const auto is_named = [](const Variable& x) { return !x.name.empty() || !x.value_names.empty(); };
  return std::ranges::any_of(problem.variables, is_named) ||
         std::ranges::any_of(problem.functions, [](const Function& f) { return !f.name.empty(); });
}

// What write() gives, compressed; or its fault.
template <typename Write>
absl::StatusOr<std::string> Render(const Problem& problem, Compression compression, Write write) {
  if (absl::Status status = ValidateProblem(problem); !status.ok()) return status;
  try {
    return Compress(write(), compression);
  } catch (const FormatError& error) {
    return absl::InvalidArgumentError(error.what());
  } catch (const std::bad_alloc&) {
    return absl::ResourceExhaustedError("the file's text does not fit in memory");
  }
}

absl::StatusOr<std::string> Serialize(const Problem& problem, const Suffixes& suffixes,
                                      Names names) {
  const Format* format = suffixes.format;
  if (format == nullptr || format->write == nullptr) {
    return absl::InvalidArgumentError(
        "the formats that can be written are wcsp, cfn, uai, LG, fzn and lp");
  }
  return Render(problem, suffixes.compression, [&] {
    std::string text = format->write(problem);
    if (format->write != WriteCfn && names == Names::kKeep && HasNames(problem)) {
      throw FormatError("this format cannot hold names; write a .cfn, or ask to drop the names");
    }
    return text;
  });
}

}  // namespace

absl::StatusOr<IntegerProblem> ReadIntegerProblem(const std::string& path, std::string_view format,
                                                  const ReadSettings& settings) {
  return Load(path, std::nullopt, format, settings);
}

absl::StatusOr<IntegerProblem> ParseIntegerProblem(std::string_view bytes, std::string_view format,
                                                   const ReadSettings& settings) {
  return Load("", bytes, format, settings);
}

absl::Status WriteProblem(const Problem& problem, const std::string& path, std::string_view format,
                          Names names) {
  Suffixes suffixes = SuffixesOf(path);
  if (!format.empty()) suffixes.format = SuffixesOf(format).format;
  const absl::StatusOr<std::string> bytes = Serialize(problem, suffixes, names);
  if (!bytes.ok()) return Fault(path, std::string(bytes.status().message()));
  return WriteFileAtomically(path, *bytes);
}

bool IsFlatZincFormat(const std::string& path, std::string_view format) {
  return SuffixesOf(format.empty() ? path : format).extension == "fzn";
}

absl::Status WriteAsFlatZinc(const IntegerProblem& whole, const std::string& path) {
  const absl::StatusOr<std::string> bytes =
      Render(whole.problem, SuffixesOf(path).compression, [&] { return WriteFlatZinc(whole); });
  if (!bytes.ok()) return Fault(path, std::string(bytes.status().message()));
  return WriteFileAtomically(path, *bytes);
}

absl::StatusOr<std::string> SerializeProblem(const Problem& problem, std::string_view format,
                                             Names names) {
  return Serialize(problem, SuffixesOf(format), names);
}

absl::StatusOr<Assignment> ReadSolution(const Problem& problem, const std::string& path,
                                        const flatzinc::SolutionLayout* layout) {
  Input input({});
  if (absl::Status status = input.Open(path); !status.ok()) return status;
  return ReadValues(input, problem, /*may_be_partial=*/false, layout);
}

absl::StatusOr<Assignment> ParseSolution(const Problem& problem, std::string_view bytes) {
  Input input({});
  input.OpenText(bytes);
  return ReadValues(input, problem, /*may_be_partial=*/false, nullptr);
}

absl::StatusOr<Assignment> ReadPartialSolution(const Problem& problem, const std::string& path,
                                               const flatzinc::SolutionLayout* layout) {
  Input input({});
  if (absl::Status status = input.Open(path); !status.ok()) return status;
  return ReadValues(input, problem, /*may_be_partial=*/true, layout);
}

absl::Status WriteSolution(Tuple assignment, const std::string& path) {
  return WriteFileAtomically(path, absl::StrJoin(assignment, " ") + "\n");
}

}  // namespace trailbound::internal
