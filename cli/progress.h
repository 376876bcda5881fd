// Progress on standard error: one live line on a terminal, and occasional lines in a log.
#ifndef TRAILBOUND_CLI_PROGRESS_H_
#define TRAILBOUND_CLI_PROGRESS_H_

#include <string>
#include <string_view>

#include "trailbound/solve.h"

namespace trailbound::cli {

class ProgressDisplay {
 public:
  // Sets the callbacks of `options`, which must not be used once the display is gone.
  ProgressDisplay(bool verbose, Options& options);
  ProgressDisplay(const ProgressDisplay&) = delete;
  ProgressDisplay& operator=(const ProgressDisplay&) = delete;
  ~ProgressDisplay() { Erase(); }

  // Logs what each named rule becomes. That takes a small part of the time limit at most.
  void LogRules(const Model& model, const Options& options);

 private:
  void Tick(const Progress& progress);
  void Log(std::string_view line);
  void Erase();

  bool terminal_;
  bool drawn_ = false;
  Progress logged_;
};

}  // namespace trailbound::cli

#endif  // TRAILBOUND_CLI_PROGRESS_H_
