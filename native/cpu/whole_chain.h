#pragma once

#include "cpu/tile_machine.h"

namespace warpbook {

// False, with nothing done, unless the program is one chain that has machine code, and each
// operand's rows are packed or repeat one element.
bool run_whole_chain(const Pass& pass);

}  // namespace warpbook
