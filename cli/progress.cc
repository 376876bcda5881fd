#include "cli/progress.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <utility>

#include "cli/report.h"

namespace trailbound::cli {
namespace {

constexpr std::string_view kEraseLine = "\r\x1b[K";

void Emit(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

bool IsTerminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

size_t TerminalWidth() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

std::string Gap(const Progress& progress) {
  if (!progress.cost || progress.bound.is_forbidden()) return "-";
  const double cost = progress.cost->ToDouble();
  const double bound = progress.bound.ToDouble();
  const double size = std::max(std::abs(cost), std::abs(bound));
  return Fixed(size == 0 ? 0 : 100 * std::abs(cost - bound) / size, 2) + "%";
}

std::string StatusLine(const Progress& progress) {
  return "best " + (progress.cost ? progress.cost->ToString() : "-") + "  bound " +
         progress.bound.ToString() + "  gap " + Gap(progress) + "  " +
         std::to_string(progress.nodes) + " nodes  " + Fixed(progress.seconds, 1) + " s";
}

std::string RuleLine(const RuleReport& rule) {
  std::string line = rule.name.empty() ? "what has no name" : "'" + Printable(rule.name) + "'";
  line += " (" + std::to_string(rule.stated) + " stated) becomes";
  const char* comma = " ";
  for (const auto& [kind, count, size] : rule.parts) {
    line += std::exchange(comma, ", ") + std::to_string(count) + " " + kind + " of size " +
            std::to_string(size);
  }
  if (rule.helpers > 0) line += comma + std::to_string(rule.helpers) + " helper variables";
  return rule.parts.empty() && rule.helpers == 0 ? line + " nothing" : line;
}

}  // namespace

ProgressDisplay::ProgressDisplay(bool verbose, Options& options) : terminal_(IsTerminal()) {
  options.on_tick = [this](const Progress& progress) { Tick(progress); };
  if (!verbose) return;
  options.on_note = [this](std::string_view note) { Log(Printable(note)); };
  options.on_solution = [this](const Solution&, const Progress& now) { Log(StatusLine(now)); };
}

void ProgressDisplay::LogRules(const Model& model, const Options& options) {
  constexpr double kMostSeconds = 2;
  constexpr double kPartOfLimit = 0.05;
  const absl::StatusOr<std::vector<RuleReport>> rules =
      ReportRules(model, {.time_limit = std::min(kMostSeconds, kPartOfLimit * options.time_limit),
                          .cancel = options.cancel});
  if (!rules.ok())
    return Log("no report on the rules: " + Printable(std::string(rules.status().message())));
  for (const RuleReport& rule : *rules) Log(RuleLine(rule));
}

void ProgressDisplay::Tick(const Progress& progress) {
  if (terminal_) {
    // A line that wraps could not be erased.
    Emit(std::string(kEraseLine) + StatusLine(progress).substr(0, TerminalWidth() - 1));
    drawn_ = true;
    return;
  }
  const bool changed = progress.cost != logged_.cost || progress.bound != logged_.bound;
  if (progress.seconds - logged_.seconds < (changed ? 1 : 60)) return;
  logged_ = progress;
  Log(StatusLine(progress));
}

void ProgressDisplay::Log(std::string_view line) {
  Erase();
  Emit(std::string(line) + "\n");
}

void ProgressDisplay::Erase() {
  if (drawn_) Emit(kEraseLine);
  drawn_ = false;
}

}  // namespace trailbound::cli
