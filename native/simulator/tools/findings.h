// The problems that `check` has found: the first of each kind on each line.
#pragma once

#include <set>

#include "simulator/machine/state.h"
#include "simulator/simulator.h"

namespace warpbook::simulator {

class Findings {
 public:
  // The message is made only if the problem is new. `thread` is a number within the current block.
  template <class Describe>
  void add(const Context& context, std::string_view kind, int line, uint32_t thread,
           Describe describe) {
    if (seen_.emplace(kind, line).second) {
      problems.push_back({std::string(kind), describe(), line,
                          coordinates(thread, context.launch.block),
                          coordinates(context.block->number, context.launch.grid)});
    }
  }

  std::vector<Problem> problems;

 private:
  std::set<std::pair<std::string_view, int>> seen_;
};

}  // namespace warpbook::simulator
