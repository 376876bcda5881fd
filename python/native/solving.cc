#include "python/native/solving.h"

#include <utility>

namespace trailbound::python {

void StoppableOptions::WatchSignals() {
  on_tick = [this](const Progress&) {
    const Gil gil;
    if (signal != nullptr || OrSleepAtExit(PyErr_CheckSignals) == 0) return;
    signal = std::make_exception_ptr(py::error_already_set());
    *stop = true;
  };
}

void StoppableOptions::RaiseSignal() {
  if (signal != nullptr) std::rethrow_exception(std::exchange(signal, nullptr));
}

py::list FromTexts(const Texts& texts, size_t first) {
  py::list list;
  for (size_t i = first; i < texts.size(); ++i) list.append(FromText(texts[i]));
  return list;
}

py::tuple FromInterval(Interval bounds) { return py::make_tuple(bounds.low, bounds.high); }

py::tuple FromProgress(const Progress& now) {
  return py::make_tuple(now.cost, now.bound, now.nodes, now.backtracks, now.seconds);
}

py::dict FromStatistics(const std::vector<Statistic>& statistics) {
  const auto inner = [](const py::dict& outer, const std::string& key) {
    if (!outer.contains(key)) outer[key.c_str()] = py::dict();
    return py::dict(outer[key.c_str()]);
  };
  py::dict groups;
  for (const char* const group : {"methods", "propagators"}) inner(groups, group);
  for (const auto& [group, name, counter, value] : statistics) {
    inner(inner(groups, group), name)[counter.c_str()] = value;
  }
  return groups;
}

py::tuple FromResult(Result end) {
  if (!end.checkpoint.ok()) end.warnings.emplace_back(end.checkpoint.message());
  Progress last = {std::nullopt, end.bound, end.nodes, end.backtracks, end.seconds};
  if (end.solution) last.cost = end.solution->cost;
  py::list history;
  for (const Progress& then : end.history) history.append(FromProgress(then));
  py::list choices;
  for (const auto& [method, is_taken, why] : end.choices)
    choices.append(py::make_tuple(method, is_taken, FromText(why)));
  py::object closest = py::none();
  if (end.least_violated)
    closest = py::make_tuple(end.least_violated->values, end.least_violated->broken);
  return py::make_tuple(FromProgress(last), ToString(end.outcome),
                        end.solution ? py::cast(end.solution->values) : py::none(), end.work,
                        closest, end.core, FromStatistics(end.statistics), FromTexts(end.warnings),
                        history, choices);
}

}  // namespace trailbound::python
