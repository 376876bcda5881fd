// A solve's options and results, as the package sees them.
#ifndef TRAILBOUND_PYTHON_NATIVE_SOLVING_H_
#define TRAILBOUND_PYTHON_NATIVE_SOLVING_H_

#include <atomic>
#include <exception>
#include <memory>
#include <string>
#include <vector>

#include "python/native/convert.h"
#include "trailbound/solve.h"

namespace trailbound::python {

using Any = const py::handle&;
using Texts = std::vector<std::string>;
using Stop = std::atomic<bool>;

struct StoppableOptions : Options {
  StoppableOptions() { cancel = stop.get(); }

  // For a solve on the calling thread: it runs Python's signal handlers at each tick, and stops if
  // one raises. RaiseSignal() then raises that again.
  void WatchSignals();
  void RaiseSignal();

  std::shared_ptr<Stop> stop = std::make_shared<Stop>(false);
  std::exception_ptr signal;
};

py::list FromTexts(const Texts& texts, size_t first = 0);
py::tuple FromInterval(Interval bounds);
py::tuple FromProgress(const Progress& now);
py::dict FromStatistics(const std::vector<Statistic>& statistics);
py::tuple FromResult(Result end);

}  // namespace trailbound::python

#endif  // TRAILBOUND_PYTHON_NATIVE_SOLVING_H_
