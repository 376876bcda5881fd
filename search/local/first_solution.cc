#include "search/local/first_solution.h"

#include <algorithm>
#include <memory>
#include <new>
#include <utility>

#include "search/local/local_search.h"
#include "search/run/account.h"

namespace trailbound::internal {

std::optional<Assignment> SeekFirstSolution(const Context& context, const Problem& normal,
                                            std::optional<Assignment> start, int64_t work,
                                            bool goes_on) {
  constexpr int64_t kTurn = 1'000'000;
  const Account account(context, "local");
  const auto own_part = [&](const Assignment& all) {
    return Assignment(all.begin(), all.begin() + context.problem.num_variables());
  };
  Incumbent incumbent(
      normal, kForbidden,
      {.on_solution = [&](const Assignment& all, Cost) { context.incumbent.Offer(own_part(all)); },
       .on_attempt =
           [&](const Assignment& all, int64_t violation) {
             context.incumbent.OfferAttempt(own_part(all), violation);
           }});
  incumbent.set_hint(std::move(start));
  Meter& meter = context.meter;
  try {
    const Patterns patterns(normal, meter);
    const std::unique_ptr<Method> search =
        MakeLocalSearch({normal, incumbent, meter, 1, context.seed}, patterns);
    for (const int64_t begin = meter.work();
         search != nullptr && search->Run(goes_on ? work / 8 : std::min(work, kTurn));) {
      if ((incumbent.has_solution() && !goes_on) || incumbent.closed() || meter.Stopped() ||
          meter.work() - begin >= work)
        break;
    }
  } catch (const std::bad_alloc&) {
    meter.StopForMemory();
  }
  if (meter.out_of_memory()) meter.ResumeWithMemory();
  return incumbent.has_solution() ? incumbent.solution() : incumbent.attempt();
}

}  // namespace trailbound::internal
