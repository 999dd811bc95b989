// Transforms long real rows as complex rows of half the length, which use all lanes and threads.
// ducc has those only for many rows at once.
#pragma once

#include "cpu/fft/module.h"

namespace warpbook {

// Returns false, having done nothing, if the job's layout or size does not suit.
template <class Real>
bool transform_long_reals(const FourierJob& job, FourierModule* transform_complex);

}  // namespace warpbook
