// Reads JavaScript values outside a request, throwing on any of the wrong type.
#pragma once

#include <array>

#include "addon/request.h"

namespace warpbook {

inline std::string string_of(Napi::Value value) { return value.As<Napi::String>(); }

// Handles and device addresses are numbers too: all are below 2⁵³.
template <class T>
T number_as(Napi::Value value) {
  const int64_t number = whole(value.As<Napi::Number>().DoubleValue());
  if constexpr (std::is_pointer_v<T>) {
    return reinterpret_cast<T>(number);
  } else {
    return static_cast<T>(number);
  }
}

// The bytes of a typed array.
inline std::span<std::byte> bytes_of(Napi::Value value) {
  if (!value.IsTypedArray()) {
    throw std::invalid_argument("expected a typed array");
  }
  const auto view = value.As<Napi::TypedArray>();
  return {static_cast<std::byte*>(view.ArrayBuffer().Data()) + view.ByteOffset(),
          view.ByteLength()};
}

inline constexpr uint32_t kLongestList = 1 << 20;

template <class Read>
auto list_of(Napi::Value value, Read read) {
  const auto list = value.As<Napi::Array>();
  if (list.Length() > kLongestList) {
    throw std::invalid_argument("a list is too long");
  }
  std::vector<decltype(read(value))> items;
  for (uint32_t at = 0; at < list.Length(); ++at) {
    items.push_back(read(list.Get(at)));
  }
  return items;
}

template <size_t Count>
std::array<uint32_t, Count> numbers_of(Napi::Value value) {
  std::array<uint32_t, Count> numbers;
  for (uint32_t at = 0; at < Count; ++at) {
    numbers[at] = number_as<uint32_t>(value.As<Napi::Array>().Get(at));
  }
  return numbers;
}

template <class Items>
Napi::Array to_list(Napi::Env env, const Items& items) {
  auto list = Napi::Array::New(env);
  for (const auto& item : items) {
    list.Set(list.Length(), item);
  }
  return list;
}

// An error with the `status` that a library gave, and that library's name as its `origin`.
[[noreturn]] inline void throw_status(Napi::Env env, const char* origin, int status,
                                      const std::string& message) {
  auto error = Napi::Error::New(env, message);
  error.Set("origin", origin);
  error.Set("status", static_cast<double>(status));
  throw error;
}

}  // namespace warpbook
