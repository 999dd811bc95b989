// Gives JavaScript a table of the functions of the driver and NVIDIA's libraries.
// numeric/cuda/driver/native.ts declares them. Each throws unless its status is 0.
#include <cstdio>

#include "addon/values.h"
#include "cuda/solver.h"
#include "simulator/simulator.h"

namespace warpbook {
namespace {

using Info = Napi::CallbackInfo;
using nv::Handle;
using nv::Pointer;

// The libraries are large, so each is opened when first used.
struct Tables {
  nv::Driver driver;
  std::function<nv::Resolver(const char*)> open;
  std::optional<nv::Cublas> loaded_cublas{};
  std::optional<nv::Cufft> loaded_cufft{};

  std::optional<nv::Cusolver> loaded_cusolver{};

  const nv::Cusolver& cusolver() {
    return loaded_cusolver ? *loaded_cusolver : loaded_cusolver.emplace(open("cusolver"));
  }
  const nv::Cublas& cublas() {
    return loaded_cublas ? *loaded_cublas : loaded_cublas.emplace(open("cublas"));
  }
  const nv::Cufft& cufft() {
    return loaded_cufft ? *loaded_cufft : loaded_cufft.emplace(open("cufft"));
  }
};

void require(const Info& info, const char* origin, int status) {
  if (status != 0) {
    throw_status(info.Env(), origin, status, "");
  }
}

template <class T>
constexpr bool is_result = std::is_pointer_v<T> && !std::is_same_v<T, Handle>;

template <class T>
Napi::Value to_number(Napi::Env env, T value) {
  if constexpr (std::is_pointer_v<T>) {
    return Napi::Number::New(env, static_cast<double>(reinterpret_cast<uintptr_t>(value)));
  } else {
    return Napi::Number::New(env, static_cast<double>(value));
  }
}

// Calls a function of numbers and handles. If its first parameter is a pointer, that is its result.
template <class... Parameters>
Napi::Value call(const Info& info, const char* origin, int (*function)(Parameters...)) {
  return [&]<size_t... At>(std::index_sequence<At...>) {
    require(info, origin, function(number_as<Parameters>(info[At])...));
    return info.Env().Undefined();
  }(std::index_sequence_for<Parameters...>{});
}

template <class Result, class... Parameters>
  requires is_result<Result*>
Napi::Value call(const Info& info, const char* origin, int (*function)(Result*, Parameters...)) {
  static_assert(!(is_result<Parameters> || ...));
  return [&]<size_t... At>(std::index_sequence<At...>) {
    Result result{};
    require(info, origin, function(&result, number_as<Parameters>(info[At])...));
    return to_number(info.Env(), result);
  }(std::index_sequence_for<Parameters...>{});
}

// (function, grid, block, shared bytes, stream, packed parameters)
void launch(Tables& tables, const Info& info) {
  const auto grid = numbers_of<3>(info[1]), block = numbers_of<3>(info[2]);
  const std::span<std::byte> parameters = bytes_of(info[5]);
  size_t size = parameters.size();
  void* extra[] = {reinterpret_cast<void*>(nv::CU_LAUNCH_PARAM_BUFFER_POINTER_AS_INT),
                   parameters.data(),
                   reinterpret_cast<void*>(nv::CU_LAUNCH_PARAM_BUFFER_SIZE_AS_INT), &size, nullptr};
  require(info, "driver",
          tables.driver.cuLaunchKernel(number_as<Handle>(info[0]), grid[0], grid[1], grid[2],
                                       block[0], block[1], block[2], number_as<unsigned>(info[3]),
                                       number_as<Handle>(info[4]), nullptr,
                                       size == 0 ? nullptr : extra));
}

// (letter, handle, operation of a, of b, m, n, k, then address, leading dimension and stride of a,
// b and c, count)
void gemm(Tables& tables, const Info& info) {
  const auto run = [&]<class T, class... Rest>(int (*function)(Handle, int, int, int64_t, int64_t,
                                                               int64_t, const T*, Rest...)) {
    const T one = 1, zero = 0;
    const auto whole_at = [&](size_t at) { return number_as<int64_t>(info[at]); };
    require(info, "cuBLAS",
            function(number_as<Handle>(info[1]), number_as<int>(info[2]), number_as<int>(info[3]),
                     whole_at(4), whole_at(5), whole_at(6), &one, number_as<T*>(info[7]),
                     whole_at(8), whole_at(9), number_as<T*>(info[10]), whole_at(11), whole_at(12),
                     &zero, number_as<T*>(info[13]), whole_at(14), whole_at(15), whole_at(16)));
  };
  const nv::Cublas& cublas = tables.cublas();
  const std::string letter = string_of(info[0]);
  letter == "S"   ? run(cublas.cublasSgemmStridedBatched_64)
  : letter == "D" ? run(cublas.cublasDgemmStridedBatched_64)
  : letter == "C" ? run(cublas.cublasCgemmStridedBatched_64)
                  : run(cublas.cublasZgemmStridedBatched_64);
}

// (a request: the factorisation, its five addresses, and the handles of cuBLAS, cuSOLVER and its
// parameters)
void factorize_on_device(Tables& tables, const Info& info) {
  Request request(info);
  const auto pointer = [&] { return static_cast<Pointer>(request.integer()); };
  const auto handle = [&] { return reinterpret_cast<Handle>(request.integer()); };
  const Factorization factorization = request.factorization();
  const Buffers<Pointer> buffers{pointer(), pointer(), pointer(), pointer(), pointer()};
  try {
    nv::Solver{tables.driver, tables.cublas(), tables.cusolver(), handle(), handle(), handle()}
        .factorize(factorization, buffers);
  } catch (const nv::Failure& failure) {
    require(info, failure.origin, failure.status);
  }
}

void bind_driver(auto bind) {
#define WARPBOOK_BIND(symbol, ...) \
  bind(#symbol, [](Tables& t, const Info& info) { return call(info, "driver", t.driver.symbol); });
  WARPBOOK_PLAIN_DRIVER(WARPBOOK_BIND)
#undef WARPBOOK_BIND
  bind("cuLaunchKernel", launch);
  bind("describeError", [](Tables& t, const Info& info) {
    const char *name = nullptr, *message = nullptr;
    t.driver.cuGetErrorName(number_as<int>(info[0]), &name);
    t.driver.cuGetErrorString(number_as<int>(info[0]), &message);
    return to_list(info.Env(), std::array{name ? name : "", message ? message : ""});
  });
  bind("cuDeviceGetName", [](Tables& t, const Info& info) {
    char name[256] = {};
    require(info, "driver",
            t.driver.cuDeviceGetName(name, sizeof name - 1, number_as<int>(info[0])));
    return std::string(name);
  });
  bind("cuMemPoolSetAttribute", [](Tables& t, const Info& info) {
    auto value = number_as<uint64_t>(info[2]);
    require(info, "driver",
            t.driver.cuMemPoolSetAttribute(number_as<Handle>(info[0]), number_as<int>(info[1]),
                                           &value));
  });
  bind("cuMemPoolGetAttribute", [](Tables& t, const Info& info) {
    uint64_t value = 0;
    require(info, "driver",
            t.driver.cuMemPoolGetAttribute(number_as<Handle>(info[0]), number_as<int>(info[1]),
                                           &value));
    return static_cast<double>(value);
  });
  bind("cuMemcpyHtoDAsync_v2", [](Tables& t, const Info& info) {
    const std::span<std::byte> source = bytes_of(info[1]);
    require(info, "driver",
            t.driver.cuMemcpyHtoDAsync_v2(number_as<Pointer>(info[0]), source.data(), source.size(),
                                          number_as<Handle>(info[2])));
  });
  bind("cuMemcpyDtoH_v2", [](Tables& t, const Info& info) {
    const std::span<std::byte> target = bytes_of(info[0]);
    require(info, "driver",
            t.driver.cuMemcpyDtoH_v2(target.data(), number_as<Pointer>(info[1]), target.size()));
  });
  bind("cuModuleLoadData", [](Tables& t, const Info& info) {
    const std::span<std::byte> bytes = bytes_of(info[0]);
    // The copy ends with the zero that PTX needs.
    const std::string image(reinterpret_cast<const char*>(bytes.data()), bytes.size());
    Handle module = nullptr;
    require(info, "driver", t.driver.cuModuleLoadData(&module, image.c_str()));
    return to_number(info.Env(), module);
  });
  bind("cuModuleGetFunction", [](Tables& t, const Info& info) {
    Handle function = nullptr;
    require(info, "driver",
            t.driver.cuModuleGetFunction(&function, number_as<Handle>(info[0]),
                                         string_of(info[1]).c_str()));
    return to_number(info.Env(), function);
  });
}

void bind_libraries(auto bind) {
  bind("cublasCreate_v2", [](Tables& t, const Info& info) {
    return call(info, "cuBLAS", t.cublas().cublasCreate_v2);
  });
  bind("cublasDestroy_v2", [](Tables& t, const Info& info) {
    return call(info, "cuBLAS", t.cublas().cublasDestroy_v2);
  });
  bind("gemm", gemm);
  bind("cusolverDnCreate", [](Tables& t, const Info& info) {
    return call(info, "cuSOLVER", t.cusolver().cusolverDnCreate);
  });
  bind("cusolverDnCreateParams", [](Tables& t, const Info& info) {
    return call(info, "cuSOLVER", t.cusolver().cusolverDnCreateParams);
  });
  bind("factorize", factorize_on_device);
  bind("cufftCreate",
       [](Tables& t, const Info& info) { return call(info, "cuFFT", t.cufft().cufftCreate); });
  // (plan, lengths, type, batch), in the basic layout
  bind("cufftMakePlanMany64", [](Tables& t, const Info& info) {
    std::vector<long long> lengths = list_of(info[1], number_as<long long>);
    size_t work_size = 0;
    require(info, "cuFFT",
            t.cufft().cufftMakePlanMany64(number_as<int>(info[0]), static_cast<int>(lengths.size()),
                                          lengths.data(), nullptr, 1, 0, nullptr, 1, 0,
                                          number_as<int>(info[2]), number_as<long long>(info[3]),
                                          &work_size));
  });
#define WARPBOOK_BIND(symbol) \
  bind(#symbol, [](Tables& t, const Info& info) { return call(info, "cuFFT", t.cufft().symbol); })
  WARPBOOK_BIND(cufftDestroy);
  WARPBOOK_BIND(cufftExecC2C);
  WARPBOOK_BIND(cufftExecR2C);
  WARPBOOK_BIND(cufftExecC2R);
  WARPBOOK_BIND(cufftExecZ2Z);
  WARPBOOK_BIND(cufftExecD2Z);
  WARPBOOK_BIND(cufftExecZ2D);
}

Napi::Object make_table(Napi::Env env, const std::shared_ptr<Tables>& tables, const char* image,
                        bool has_clock, std::string (*take_output)()) {
  auto table = Napi::Object::New(env);
  const auto bind = [&](const char* name, auto function) {
    table.Set(name, Napi::Function::New(
                        env,
                        [=](const Info& info) {
                          return translating_errors(info, [&] { return function(*tables, info); });
                        },
                        name));
  };
  bind_driver(bind);
  bind_libraries(bind);
  bind("takeOutput", [=](Tables&, const Info&) { return take_output(); });
  table.Set("image", image);
  table.Set("hasClock", has_clock);
  return table;
}

Napi::Object open_simulator(const Info& info) {
  const nv::Resolver find = simulator::find_symbol;
  const auto tables =
      std::make_shared<Tables>(Tables{nv::Driver(find), [=](const char*) { return find; }});
  return make_table(info.Env(), tables, "ptx", false, simulator::take_output);
}

// (the paths of cuBLAS, those of cuFFT, those of cuSOLVER), each after what it needs
Napi::Object open_hardware(const Info& info) {
  const auto open = [cublas = list_of(info[0], string_of), cufft = list_of(info[1], string_of),
                     cusolver = list_of(info[2], string_of)](std::string_view name) {
    return nv::open_libraries(name == "cublas" ? cublas : name == "cufft" ? cufft : cusolver);
  };
  const auto tables =
      std::make_shared<Tables>(Tables{nv::Driver(nv::open_libraries({"libcuda.so.1"})), open});
  // The driver prints through the C library by itself.
  return make_table(info.Env(), tables, "cubin", true, [] {
    std::fflush(stdout);
    return std::string();
  });
}

}  // namespace

void export_driver(Napi::Env env, Napi::Object exports) {
  export_function<open_simulator>(env, exports, "openSimulator");
  export_function<open_hardware>(env, exports, "openHardware");
  auto constants = Napi::Object::New(env);
#define WARPBOOK_SET(name, value) constants.Set(#name, static_cast<double>(value));
  WARPBOOK_CONSTANTS(WARPBOOK_SET)
  exports.Set("cudaConstants", constants);
}

}  // namespace warpbook
