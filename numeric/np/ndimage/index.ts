/** `np.ndimage`: filters for arrays of any rank, as in SciPy. */

export { convolve } from "./convolve.js";
export { fourier_gaussian, fourier_uniform } from "./fourier.js";
