// cuPyNumeric's wheel links NVIDIA's driver even to run on CPUs. This one says there is no device.

#include <string_view>

namespace {

constexpr int kNoDevice = 100;

int refuse() { return kNoDevice; }

int describe(int, const char** text) {
  *text = "no device";
  return 0;
}

}  // namespace

extern "C" {

int cuGetErrorName(int code, const char** text) { return describe(code, text); }
int cuGetErrorString(int code, const char** text) { return describe(code, text); }
int cuMemFreeHost() { return kNoDevice; }
int cuMemFree_v2() { return kNoDevice; }

int cuGetProcAddress_v2(const char* name, void** function) {
  *function = std::string_view(name).starts_with("cuGetError") ? reinterpret_cast<void*>(describe)
                                                               : reinterpret_cast<void*>(refuse);
  return 0;
}

int cuGetProcAddress(const char* name, void** function) {
  return cuGetProcAddress_v2(name, function);
}
}
