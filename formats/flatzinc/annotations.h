// The search annotations and warm starts of the solve item.
#ifndef TRAILBOUND_FORMATS_FLATZINC_ANNOTATIONS_H_
#define TRAILBOUND_FORMATS_FLATZINC_ANNOTATIONS_H_

#include "formats/flatzinc/document.h"
#include "formats/flatzinc/interface.h"
#include "formats/text/scanner.h"

namespace trailbound::internal::flatzinc {

// Fills the phases and the start of an interface that has its nodes. What is unknown or ill-formed
// is ignored, as the handbook allows, with a warning.
void ReadAnnotations(const Document& document, Scanner& in, Interface& interface);

}  // namespace trailbound::internal::flatzinc

#endif  // TRAILBOUND_FORMATS_FLATZINC_ANNOTATIONS_H_
