// Blocks of memory, and the weak references that tell when an array has been dropped.
#include <cstring>

#include "addon/values.h"

namespace warpbook {
namespace {

uint32_t allocate(const Napi::CallbackInfo& info) {
  const int64_t size = number_as<int64_t>(info[0]);
  if (size < 0) {
    throw std::invalid_argument("a size is negative");
  }
  return State::of(info.Env()).blocks.add(std::make_unique<Block>(size));
}

void release(const Napi::CallbackInfo& info) {
  State::of(info.Env()).blocks.remove(info[0].As<Napi::Number>().Uint32Value());
}

Napi::ArrayBuffer buffer_of(const Napi::CallbackInfo& info) {
  const auto bytes = State::of(info.Env()).blocks.at(number_as<uint32_t>(info[0])).bytes();
  return Napi::ArrayBuffer::New(info.Env(), bytes.data(), bytes.size());
}

// copy(to, toOffset, from, fromOffset, size)
void copy(const Napi::CallbackInfo& info) {
  const int64_t size = number_as<int64_t>(info[4]);
  const auto range = [&](size_t position) {
    const Operand operand{memory_of(info[position]), number_as<int64_t>(info[position + 1]), {1}};
    operand.check({size}, DType::UInt8);
    return operand.data();
  };
  if (size != 0) {
    std::memmove(range(0), range(2), size);
  }
}

uint32_t watch(const Napi::CallbackInfo& info) {
  auto reference = std::make_unique<Napi::ObjectReference>(Napi::Weak(info[0].As<Napi::Object>()));
  return State::of(info.Env()).watched.add(std::move(reference));
}

bool is_alive(const Napi::CallbackInfo& info) {
  const uint32_t handle = info[0].As<Napi::Number>().Uint32Value();
  return !State::of(info.Env()).watched.at(handle).Value().IsEmpty();
}

void unwatch(const Napi::CallbackInfo& info) {
  State::of(info.Env()).watched.remove(info[0].As<Napi::Number>().Uint32Value());
}

}  // namespace

void export_memory(Napi::Env env, Napi::Object exports) {
  export_function<allocate>(env, exports, "allocate");
  export_function<release>(env, exports, "release");
  export_function<buffer_of>(env, exports, "bufferOf");
  export_function<copy>(env, exports, "copy");
  export_function<watch>(env, exports, "watch");
  export_function<is_alive>(env, exports, "isAlive");
  export_function<unwatch>(env, exports, "unwatch");
}

}  // namespace warpbook
