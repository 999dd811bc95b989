#pragma once

#include "simulator/program.h"

namespace warpbook::simulator {

// Sets `starts_block` and `rank`. A block ranks after all that lead to it, and what follows a loop
// ranks after the whole loop, wherever the compiler has put them in the text. So if diverged lanes
// run lowest rank first, they meet where hardware would bring them together.
void rank_instructions(std::vector<Instruction>& code);

}  // namespace warpbook::simulator
