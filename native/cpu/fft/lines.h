// Transforms many lines of a packed array, one in each SIMD lane. ducc does the arithmetic, but its
// own loops fill the lanes a number at a time, which takes longer than the transform.
#pragma once

#include <ducc0/fft/fft.h>

#include <memory>

#include "cpu/fft/module.h"

namespace warpbook {

template <class Real>
using Plan = ducc0::detail_fft::pocketfft_c<Real>;

template <class Real>
using Planner = std::shared_ptr<const Plan<Real>>(size_t length);

// For a job with one axis. Returns false, having done nothing, if its layout or size does not suit.
template <class Real>
bool transform_lines(const FourierJob& job, Planner<Real>* plan_for);

}  // namespace warpbook
