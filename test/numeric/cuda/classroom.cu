// Kernels of a first course. All are correct.

extern "C" __global__ void square_of_sum(int a, int b, int* result) { *result = (a + b) * (a + b); }

__global__ void saxpy(int n, float a, const float* x, float* y) {
  for (int i = blockIdx.x * blockDim.x + threadIdx.x; i < n; i += gridDim.x * blockDim.x) {
    y[i] = a * x[i] + y[i];
  }
}

// Launch with 16 × 16 threads.
__global__ void tiled_matmul(int n, const float* a, const float* b, float* c) {
  __shared__ float left[16][16], right[16][16];
  const int x = threadIdx.x, y = threadIdx.y;
  const int row = blockIdx.y * 16 + y, column = blockIdx.x * 16 + x;
  float sum = 0;
  for (int start = 0; start < n; start += 16) {
    left[y][x] = row < n && start + x < n ? a[row * n + start + x] : 0;
    right[y][x] = column < n && start + y < n ? b[(start + y) * n + column] : 0;
    __syncthreads();
    for (int k = 0; k < 16; ++k) {
      sum += left[y][k] * right[k][x];
    }
    __syncthreads();
  }
  if (row < n && column < n) {
    c[row * n + column] = sum;
  }
}

__device__ float warp_sum(float value) {
  for (int distance = 16; distance > 0; distance /= 2) {
    value += __shfl_down_sync(0xffffffff, value, distance);
  }
  return value;
}

__global__ void shuffle_sum(int n, const float* x, float* total) {
  __shared__ float of_warp[32];
  const int i = blockIdx.x * blockDim.x + threadIdx.x;
  const float value = warp_sum(i < n ? x[i] : 0);
  if (threadIdx.x % 32 == 0) {
    of_warp[threadIdx.x / 32] = value;
  }
  __syncthreads();
  if (threadIdx.x < 32) {
    const float of_block = warp_sum(threadIdx.x < blockDim.x / 32 ? of_warp[threadIdx.x] : 0);
    if (threadIdx.x == 0) {
      atomicAdd(total, of_block);
    }
  }
}

// Launch with 256 threads.
__global__ void histogram(int n, const unsigned char* values, unsigned* bins) {
  __shared__ unsigned own[256];
  own[threadIdx.x] = 0;
  __syncthreads();
  for (int i = blockIdx.x * blockDim.x + threadIdx.x; i < n; i += gridDim.x * blockDim.x) {
    atomicAdd(&own[values[i]], 1);
  }
  __syncthreads();
  atomicAdd(&bins[threadIdx.x], own[threadIdx.x]);
}

// One block, with an int of dynamic shared memory for each thread.
__global__ void scan(const int* x, int* sums) {
  extern __shared__ int partial[];
  const int i = threadIdx.x;
  partial[i] = x[i];
  for (int distance = 1; distance < blockDim.x; distance *= 2) {
    __syncthreads();
    const int before = i >= distance ? partial[i - distance] : 0;
    __syncthreads();
    partial[i] += before;
  }
  sums[i] = partial[i];
}

// Launch with 32 × 8 threads on a multiple of 32.
template <int Padding>
__global__ void transpose(int n, const float* in, float* out) {
  __shared__ float tile[32][32 + Padding];
  for (int y = threadIdx.y; y < 32; y += 8) {
    tile[y][threadIdx.x] = in[(blockIdx.y * 32 + y) * n + blockIdx.x * 32 + threadIdx.x];
  }
  __syncthreads();
  for (int y = threadIdx.y; y < 32; y += 8) {
    out[(blockIdx.x * 32 + y) * n + blockIdx.y * 32 + threadIdx.x] = tile[threadIdx.x][y];
  }
}

__constant__ double low_pass[4] = {0.4829629131445341, 0.8365163037378079, 0.2241438680420134,
                                   -0.1294095225512603};

// One periodic step of Daubechies' four-tap wavelet: the smooth half, then the detail.
__global__ void daubechies(int n, const double* x, double* out) {
  const int i = blockIdx.x * blockDim.x + threadIdx.x;
  if (i >= n / 2) {
    return;
  }
  double smooth = 0, detail = 0;
  for (int tap = 0; tap < 4; ++tap) {
    const double value = x[(2 * i + tap) % n];
    smooth += low_pass[tap] * value;
    detail += (tap % 2 == 0 ? 1 : -1) * low_pass[3 - tap] * value;
  }
  out[i] = smooth;
  out[n / 2 + i] = detail;
}
