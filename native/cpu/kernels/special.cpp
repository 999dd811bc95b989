// Special functions. Single precision is computed in double and rounded.
#include <cmath>
#include <limits>
#include <numbers>

#include "cpu/kernels/loop.h"

namespace warpbook {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
constexpr double kInverseRootPi = std::numbers::inv_sqrtpi;
constexpr double kRootHalf = std::numbers::sqrt2 / 2, kRootHalfLow = -4.833646656726457e-17;

// exp(x²), without the rounding of x² that the exponential would magnify.
double exp_square(double x) {
  const double square = x * x;
  return square > 710 ? kInfinity : std::exp(square) * (1 + std::fma(x, x, -square));
}

double erfcx(double x) {
  if (x < 25) {
    return exp_square(x) * std::erfc(x);
  }
  double sum = 1;
  for (int odd = 15; odd > 0; odd -= 2) {
    sum = 1 - sum * odd * (0.5 / x / x);
  }
  return sum * kInverseRootPi / x;
}

// Solves erf x = y for |y| ≤ ½ by Halley's method, from the start of the series.
double central_inverse(double y) {
  const double w = y / (2 * kInverseRootPi), square = w * w;
  double x = w * (1 + square * (1.0 / 3 + square * (7.0 / 30 + square * 127 / 630)));
  for (int turn = 0; turn < 2 && square > 1e-8; ++turn) {
    const double step = (std::erf(x) - y) * std::exp(x * x) / (2 * kInverseRootPi);
    x -= step / (1 + x * step);
  }
  return x;
}

// Solves erfc x = y for 0 ≤ y ≤ ½, from Abramowitz and Stegun's 26.2.23.
double tail_inverse(double y) {
  if (!(y > 0)) {
    return y == 0 ? kInfinity : kNaN;
  }
  const double logarithm = std::log(y), t = std::sqrt(2 * (std::numbers::ln2 - logarithm));
  double x = kRootHalf * (t - (2.515517 + t * (0.802853 + t * 0.010328)) /
                                  (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))));
  for (int turn = 0; turn < 2; ++turn) {
    const double excess =
        x < 25 ? (y - std::erfc(x)) * std::exp(x * x) : std::exp(logarithm + x * x) - erfcx(x);
    const double step = excess / (2 * kInverseRootPi);
    x -= step / (1 + x * step);
  }
  return x;
}

double erfinv(double y) {
  return std::abs(y) <= 0.5 ? central_inverse(y) : std::copysign(tail_inverse(1 - std::abs(y)), y);
}

double erfcinv(double y) {
  return y < 0.5 ? tail_inverse(y) : y <= 1.5 ? central_inverse(1 - y) : -tail_inverse(2 - y);
}

// In the lower tail, the rounding of x / √2 is made up for by the derivative.
double ndtr(double x) {
  const double z = -x * kRootHalf;
  const double lost = z > 1 && z < 30 ? std::fma(-x, kRootHalf, -z) - x * kRootHalfLow : 0;
  return 0.5 * std::erfc(z) * (lost == 0 ? 1 : 1 - 2 * z * lost);
}

double ndtri(double p) { return 0 - std::numbers::sqrt2 * erfcinv(2 * p); }

// The modified Bessel function: its power series, or for large x Hankel's expansion.
template <int Order>
double bessel_i(double x) {
  const long double size = std::abs(x);
  long double term = 1, sum = 1;
  if (size < 25) {
    for (int k = 1; term > 1e-18L * sum; ++k) {
      sum += term *= size * size / (4 * k * (k + Order));
    }
    sum *= Order == 0 ? 1 : size / 2;
  } else if (size > 720) {
    sum = kInfinity;
  } else {
    for (int k = 1; std::abs(term) > 1e-18L; ++k) {
      sum += term *= ((2 * k - 1) * (2 * k - 1) - 4 * Order) / (8 * k * size);
    }
    const long double root = std::exp(std::abs(x) / 2);
    sum = sum * root / std::sqrt(2 * std::numbers::pi_v<long double> * size) * root;
  }
  return Order == 0 ? static_cast<double>(sum) : std::copysign(static_cast<double>(sum), x);
}

double log_gamma(double x) {
  int sign = 0;
  return lgamma_r(x, &sign);
}

#define WARPBOOK_SPECIAL(name, function) \
  add_scalar_loop<T, T>(registry, name, [](double x) { return function(x); })

#ifdef WARPBOOK_HAS_QUAD
#define WARPBOOK_WIDEST(name) ::name##f128
#else
#define WARPBOOK_WIDEST(name) ::name##l
#endif

// The C library's error is absolute, so the nearer one of the first zeros, the wider the type.
template <auto plain, auto wider, auto widest>
double bessel(double x) {
  const double value = plain(x), size = std::abs(value);
  if (!(size < 0.25 && std::abs(x) > 0.5 && std::abs(x) <= 8)) {
    return value;
  }
  return size > 1e-3 ? static_cast<double>(wider(x)) : static_cast<double>(widest(x));
}

}  // namespace

void register_special(KernelRegistry& registry) {
  Floats::each([&]<class T>() {
    WARPBOOK_SPECIAL("erfc", std::erfc);
    WARPBOOK_SPECIAL("erfcx", erfcx);
    WARPBOOK_SPECIAL("erfinv", erfinv);
    WARPBOOK_SPECIAL("erfcinv", erfcinv);
    WARPBOOK_SPECIAL("ndtr", ndtr);
    WARPBOOK_SPECIAL("ndtri", ndtri);
    WARPBOOK_SPECIAL("gamma", std::tgamma);
    WARPBOOK_SPECIAL("gammaln", log_gamma);
    WARPBOOK_SPECIAL("i0", bessel_i<0>);
    WARPBOOK_SPECIAL("i1", bessel_i<1>);
    WARPBOOK_SPECIAL("j0", (bessel<::j0, ::j0l, WARPBOOK_WIDEST(j0)>));
    WARPBOOK_SPECIAL("j1", (bessel<::j1, ::j1l, WARPBOOK_WIDEST(j1)>));
    WARPBOOK_SPECIAL("y0", (bessel<::y0, ::y0l, WARPBOOK_WIDEST(y0)>));
    WARPBOOK_SPECIAL("y1", (bessel<::y1, ::y1l, WARPBOOK_WIDEST(y1)>));
  });
}

}  // namespace warpbook
