#pragma once

#include "simulator/machine/observer.h"
#include "simulator/simulator.h"

namespace warpbook::simulator {

// Runs the launch under `observer`. What it prints is dropped.
void observe(const Inspection& inspection, Observer& observer);

}  // namespace warpbook::simulator
