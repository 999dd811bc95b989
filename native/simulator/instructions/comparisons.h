#pragma once

#include "simulator/machine/state.h"

namespace warpbook::simulator {

// The handler of `selp`. `check` knows it, since only the chosen source needs to have a value.
void run_select(Context& context, const Instruction& instruction, Mask lanes);

}  // namespace warpbook::simulator
