// Reads the arguments of a primitive. Numbers come in one Float64Array and memories as further
// arguments, because each property fetched through Node-API costs as much as a tiny kernel.
// numeric/backends/cpu/request.ts writes this format.
#pragma once

#include <cmath>

#include "addon/state.h"
#include "cpu/factorization.h"
#include "cpu/operand.h"
#include "cpu/structured.h"

namespace warpbook {

// A block's handle, an ArrayBuffer, or a view of one.
inline std::span<std::byte> memory_of(Napi::Value value) {
  void* data = nullptr;
  size_t size = 0;
  uint32_t handle = 0;
  if (napi_get_value_uint32(value.Env(), value, &handle) == napi_ok) {
    return State::of(value.Env()).blocks.at(handle).bytes();
  }
  if (napi_get_arraybuffer_info(value.Env(), value, &data, &size) != napi_ok &&
      !(value.IsBuffer() && napi_get_buffer_info(value.Env(), value, &data, &size) == napi_ok)) {
    throw std::invalid_argument("expected a block or a buffer");
  }
  return {static_cast<std::byte*>(data), size};
}

inline int64_t whole(double value) {
  if (!(std::abs(value) <= 0x1p53) || value != static_cast<double>(static_cast<int64_t>(value)))
      [[unlikely]] {
    throw std::invalid_argument("expected a whole number");
  }
  return static_cast<int64_t>(value);
}

inline DType dtype_from(int64_t code) {
  if (code < 0 || code >= kDTypeCount) {
    throw std::invalid_argument("unknown dtype code");
  }
  return static_cast<DType>(code);
}

class Request {
 public:
  explicit Request(const Napi::CallbackInfo& info) : info_(info) {
    size_t size = 0;
    void* data = nullptr;
    // Node-API finds a buffer's memory several times sooner than a typed array's.
    if (napi_get_arraybuffer_info(info.Env(), info[0], &data, &size) != napi_ok) {
      napi_typedarray_type type;
      const napi_status status =
          napi_get_typedarray_info(info.Env(), info[0], &type, &size, &data, nullptr, nullptr);
      if (status != napi_ok || type != napi_float64_array) {
        throw std::invalid_argument("expected a Float64Array or its buffer");
      }
      size *= sizeof(double);
    }
    numbers_ = {static_cast<const double*>(data), size / sizeof(double)};
  }

  [[gnu::always_inline]] std::span<const double> numbers(int64_t count) {
    if (count < 0 || count > std::ssize(numbers_)) {
      throw std::invalid_argument("a request is cut short");
    }
    const auto taken = numbers_.first(count);
    numbers_ = numbers_.subspan(count);
    return taken;
  }
  double number() { return numbers(1)[0]; }
  int64_t integer() { return whole(number()); }
  DType dtype() { return dtype_from(integer()); }

  void read(Dims& dims, int64_t count) {
    dims.clear();
    for (double value : numbers(count)) {
      dims.push_back(whole(value));
    }
  }
  Dims dims(int64_t count) {
    Dims result;
    read(result, count);
    return result;
  }
  Dims dims() { return dims(integer()); }

  // Three numbers: the argument that holds it, its start there, and its length or -1 for all the
  // rest. The argument 0 stands for no memory, and -1 for the previous one.
  std::span<std::byte> memory() {
    const auto given = numbers(3);
    if (given[0] == 0) {
      return {};
    }
    if (given[0] == -1) {
      return previous_;
    }
    const int64_t position = whole(given[0]), start = whole(given[1]), length = whole(given[2]);
    const auto all = memory_of(info_[position]);
    if (start < 0 || start > std::ssize(all) || length > std::ssize(all) - start) {
      throw std::out_of_range("an operand reaches outside its memory");
    }
    return previous_ = length < 0 ? all.subspan(start) : all.subspan(start, length);
  }
  void read(Operand& operand, int rank) {
    operand.memory = memory();
    operand.offset = integer();
    read(operand.strides, rank);
  }
  Operand operand(int rank) {
    Operand result;
    read(result, rank);
    return result;
  }

  StructuredProduct structured_product() {
    return {static_cast<Structure>(integer()),
            dtype(),
            integer(),
            integer(),
            integer() != 0,
            integer() != 0,
            integer() != 0};
  }

  Factorization factorization() {
    return {static_cast<Routine>(integer()),
            dtype(),
            integer(),
            integer(),
            integer(),
            integer(),
            integer() != 0,
            integer() != 0};
  }

 private:
  const Napi::CallbackInfo& info_;
  std::span<const double> numbers_;
  std::span<std::byte> previous_;
};

}  // namespace warpbook
