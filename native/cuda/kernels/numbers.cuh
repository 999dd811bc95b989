// The types of generated kernels, and conversions between them. NVRTC compiles this folder at run
// time, with every function a device function.
#pragma once

typedef signed char int8;
typedef unsigned char uint8;
typedef short int16;
typedef unsigned short uint16;
typedef int int32;
typedef unsigned uint32;
typedef long long int64;
typedef unsigned long long uint64;
typedef float float32;
typedef double float64;
#ifndef WARPBOOK_QUAD
struct float128;
#endif

template <class T>
struct alignas(2 * sizeof(T)) Complex {
  T re, im;
};
typedef Complex<float> complex64;
typedef Complex<double> complex128;

template <class A, class B>
constexpr bool is_same = false;
template <class A>
constexpr bool is_same<A, A> = true;
template <class T>
constexpr bool is_float = is_same<T, float> || is_same<T, double> || is_same<T, float128>;
template <class T>
constexpr bool is_complex = is_same<T, complex64> || is_same<T, complex128>;
template <class T>
constexpr bool is_signed = T(-1) < T(0);

// Integers are added and multiplied as this type, so that they wrap.
template <class T, bool IsWide = sizeof(T) == 8>
struct Widened {
  typedef uint32 type;
};
template <class T>
struct Widened<T, true> {
  typedef uint64 type;
};
template <class T>
using Unsigned = typename Widened<T>::type;

// A constant, from two words of a kernel's parameters.
template <class T>
T from_words(int64 low, int64 high) {
  if constexpr (is_same<T, complex128>) {
    return {__longlong_as_double(low), __longlong_as_double(high)};
  } else if constexpr (is_same<T, float128>) {
    union {
      int64 words[2];
      T value;
    } both{{low, high}};
    return both.value;
  } else if constexpr (is_same<T, complex64>) {
    return {__int_as_float(low), __int_as_float(low >> 32)};
  } else if constexpr (is_same<T, double>) {
    return __longlong_as_double(low);
  } else if constexpr (is_same<T, float>) {
    return __int_as_float(low);
  } else {
    return is_same<T, bool> ? T(low & 1) : T(low);
  }
}

// Out of range, this gives the CPU back end's answer where the device would saturate.
template <class Integer, class Float>
Integer truncate(Float x) {
  constexpr Float limit = sizeof(Integer) == 8 ? 0x1p63 : 0x1p31;
  return Integer(x >= -limit && x < limit ? x : -limit);
}

template <class To, class From>
To cast(From x) {
  if constexpr (is_same<To, From>) {
    return x;
  } else if constexpr (is_complex<From> && is_complex<To>) {
    return {decltype(To::re)(x.re), decltype(To::re)(x.im)};
  } else if constexpr (is_complex<From>) {
    return is_same<To, bool> ? To(x.re != 0 || x.im != 0) : cast<To>(x.re);
  } else if constexpr (is_complex<To>) {
    return {decltype(To::re)(x), 0};
  } else if constexpr (!is_float<From> || is_float<To> || is_same<To, bool>) {
    return To(x);
  } else if constexpr (is_same<To, uint64>) {
    constexpr From half = 0x1p63;
    return x >= half ? truncate<int64>(x - half) ^ (1ull << 63) : truncate<int64>(x);
  } else if constexpr (is_same<To, int64> || is_same<To, uint32>) {
    return To(truncate<int64>(x));
  } else {
    return To(truncate<int32>(x));
  }
}
