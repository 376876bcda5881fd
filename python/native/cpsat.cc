#include "python/native/cpsat.h"

#include <string>
#include <utility>

#include "api/errors.h"
#include "api/model/model_data.h"
#include "formats/cpsat/translate.h"
#include "python/native/convert.h"

namespace trailbound::python {

// Returns the model, the objective's factor, offset and error, and the hints.
void BindCpSat(py::module_& module) {
  module.def("translate_cpsat", [](const std::string& bytes, bool one_to_one) {
    internal::cpsat::Translation read;
    const Model model = WithoutGil([&] {
      return api::Guard([&] {
        read = api::Take(internal::cpsat::Translate(bytes, one_to_one));
        return api::Access::Wrap({std::move(read.problem), std::move(read.numbers)});
      });
    });
    const auto [factor, offset, error] = read.objective;
    return py::make_tuple(model, py::make_tuple(factor, offset, error), read.hints);
  });
}

}  // namespace trailbound::python
