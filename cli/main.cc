#include <cstdlib>

#include "cli/commands.h"

int main(int argc, char** argv) {
  // The output is flushed, and nothing else needs tearing down.
  std::_Exit(trailbound::cli::Run({argv + 1, argv + argc}));
}
