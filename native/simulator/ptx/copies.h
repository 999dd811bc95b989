#pragma once

#include "simulator/program.h"

namespace warpbook::simulator {

// Sets `copies_structure`. Unoptimised code assigns a structure as a run of integer loads and then
// a store of each, on one line. That takes in the padding, which nothing ever sets.
void mark_structure_copies(std::vector<Instruction>& code);

}  // namespace warpbook::simulator
