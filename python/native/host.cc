#include "python/native/host.h"

#include <memory>
#include <optional>
#include <vector>

namespace trailbound::python {
namespace {

// Python may keep a run for longer than it is valid.
struct RunHandle {
  Propagation* operator->() const {
    if (run == nullptr)
      throw Error("a propagation is valid only during the call that was given it");
    return run;
  }
  Propagation* run;
};

using Positions = std::optional<std::vector<int>>;

Propagation::Reason ToReason(const Positions& positions) {
  return positions ? Propagation::Reason(*positions) : std::nullopt;
}

}  // namespace

Propagator ToPropagator(const py::handle& propagator) {
  const auto run = [callback = Callback(propagator.attr("_run"))](Propagation& propagation) {
    callback.With([&](const py::handle& call) {
      const py::object handle = py::cast(RunHandle{&propagation});
      const auto expire = [](RunHandle* held) { held->run = nullptr; };
      const std::unique_ptr<RunHandle, decltype(expire)> lease(handle.cast<RunHandle*>(), expire);
      Invoke(call, handle);
    });
  };
  return {run, ToInt(propagator.attr("num_cells")),
          Event{ToChoice(propagator.attr("event"), "an event", "fixed removal price")},
          ToInt(propagator.attr("priority"))};
}

py::list FromChoices(std::span<const std::vector<PricedValue>> choices) {
  py::list prices;
  for (const std::vector<PricedValue>& listed : choices) {
    const py::dict priced;
    for (const auto& [value, price] : listed) priced[py::int_(value)] = FromCost(price);
    prices.append(priced);
  }
  return prices;
}

decltype(Custom::minima) ToMinima(const py::handle& function, int decimals) {
  return [decimals, callback = Callback(function)](auto choices) {
    return callback.With([&](const py::handle& minima) {
      return ToList(Invoke(minima, FromChoices(choices)), [&](const py::handle& row) {
        return ToList(row, [&](const py::handle& cost) { return ToCost(cost, decimals); });
      });
    });
  };
}

decltype(Options::offer) ToOffer(const py::handle& function) {
  return [callback = Callback(function)](const std::optional<Solution>& best) {
    return callback.With([&](const py::handle& offer) {
      const py::object values = best ? Invoke(offer, best->values, best->cost) : Invoke(offer);
      return values.is_none() ? std::nullopt : std::optional(ToValues(values));
    });
  };
}

decltype(Options::neighbourhood) ToNeighbourhood(const py::handle& function) {
  return [callback = Callback(function)](const Solution& best) {
    return callback.With([&](const py::handle& choose) {
      return ToList(Invoke(choose, best.values, best.cost), ToVar);
    });
  };
}

// Python gets a copy of the model, since it may keep it.
decltype(Options::check) ToCheck(const py::handle& function) {
  return [callback = Callback(function)](const Solution& found, Model& model) {
    callback.With([&](const py::handle& check) {
      const py::object copy = py::cast(Model(model));
      Invoke(check, found.values, found.cost, copy);
      model = copy.cast<const Model&>();
    });
  };
}

void BindPropagation(py::module_& module) {
  using Run = const RunHandle&;
  py::class_<RunHandle>(module, "Propagation")
      .def("changed",
           [](Run run) { return std::vector(run->changed().begin(), run->changed().end()); })
      .def("choices",
           [](Run run, int position) {
             py::dict prices;
             for (const auto [value, price] : run->choices(position))
               prices[py::int_(value)] = price;
             return prices;
           })
      .def("limit", [](Run run) { return run->limit(); })
      .def("get", [](Run run, int cell) { return run->Get(cell); })
      .def("set", [](Run run, int cell, int64_t content) { run->Set(cell, content); })
      .def("remove",
           [](Run run, int position, Value value, const Positions& reason) {
             run->Remove(position, value, ToReason(reason));
           })
      .def("set_bounds",
           [](Run run, int position, Value low, Value high, const Positions& reason) {
             run->SetBounds(position, low, high, ToReason(reason));
           })
      .def("set_minimum",
           [](Run run, int64_t minimum, const Positions& reason) {
             run->SetMinimum(minimum, ToReason(reason));
           })
      .def("share", [](Run run, int position, const py::handle& shares) {
        run->Share(position, ToList(shares, ToInteger));
      });
}

}  // namespace trailbound::python
