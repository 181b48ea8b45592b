// Vectors as wide as the instruction set being compiled.
#pragma once
#include <cstddef>
#include <cstdint>
#include <utility>

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#define INLINE inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 16")

namespace {

#if defined(__AVX512F__)
constexpr int kVectorBytes = 64, kRegisters = 32;
#elif defined(__AVX2__)
constexpr int kVectorBytes = 32, kRegisters = 16;
#elif defined(__aarch64__)
constexpr int kVectorBytes = 16, kRegisters = 32;
#else
constexpr int kVectorBytes = 16, kRegisters = 16;
#endif

typedef float Floats __attribute__((vector_size(kVectorBytes)));
typedef double Doubles __attribute__((vector_size(kVectorBytes)));
constexpr int kFloatLanes = kVectorBytes / 4, kDoubleLanes = kVectorBytes / 8;

INLINE size_t smaller(size_t a, size_t b) { return a < b ? a : b; }
INLINE size_t divideUp(size_t a, size_t b) { return (a + b - 1) / b; }

INLINE Floats splat(float value) { return value - Floats{}; }

// A NaN in `value` passes through, so that a diverged network cannot look healthy.
INLINE Floats atLeast(Floats value, float floor) { return value < floor ? splat(floor) : value; }

INLINE Floats squareRoot(Floats value) {
#if defined(__AVX512F__)
  return _mm512_maskz_sqrt_ps(0xffff, value);
#elif defined(__AVX2__)
  return _mm256_sqrt_ps(value);
#elif defined(__SSE2__)
  return _mm_sqrt_ps(value);
#elif defined(__aarch64__)
  return vsqrtq_f32(value);
#else
  for (int lane = 0; lane < kFloatLanes; lane++) value[lane] = __builtin_sqrtf(value[lane]);
  return value;
#endif
}

template <class Vector>
INLINE double sumLanes(Vector value) {
  double sum = 0;
  for (size_t lane = 0; lane < sizeof value / sizeof value[0]; lane++) sum += value[lane];
  return sum;
}

// Reads up to one vector; lanes past `count` are zero.
INLINE Doubles load(const double* from, ptrdiff_t count = kDoubleLanes) {
  Doubles value;
  if (__builtin_expect(count >= kDoubleLanes, 1)) {
    __builtin_memcpy(&value, from, sizeof value);
    return value;
  }
  Doubles partial{};
  for (int lane = 0; lane < count; lane++) partial[lane] = from[lane];
  return partial;
}

INLINE void store(double* to, Doubles value, ptrdiff_t count = kDoubleLanes) {
  if (__builtin_expect(count >= kDoubleLanes, 1)) {
    __builtin_memcpy(to, &value, sizeof value);
    return;
  }
  const Doubles partial = value;
  for (int lane = 0; lane < count; lane++) to[lane] = partial[lane];
}

// The vector of a precision.
template <class Real>
struct Simd;
template <>
struct Simd<double> {
  using Vector = Doubles;
};
template <>
struct Simd<float> {
  using Vector = Floats;
};
template <class Real>
using VectorOf = typename Simd<Real>::Vector;
template <class Real>
constexpr int kLanes = kVectorBytes / sizeof(Real);

// `load` and `store` for numbers that are kept in one precision and worked on in another.
template <class Real, class Kept>
INLINE VectorOf<Real> loadAs(const Kept* from, ptrdiff_t count = kLanes<Real>) {
  if (__builtin_expect(count >= kLanes<Real>, 1)) {
    typedef Kept Wide __attribute__((vector_size(kLanes<Real> * sizeof(Kept)), aligned(sizeof(Kept)), may_alias));
    return __builtin_convertvector(*reinterpret_cast<const Wide*>(from), VectorOf<Real>);
  }
  VectorOf<Real> partial{};
  for (int lane = 0; lane < count; lane++) partial[lane] = from[lane];
  return partial;
}

template <class Real, class Kept>
INLINE void storeAs(Kept* to, VectorOf<Real> value, ptrdiff_t count = kLanes<Real>) {
  if (__builtin_expect(count >= kLanes<Real>, 1)) {
    typedef Kept Wide __attribute__((vector_size(kLanes<Real> * sizeof(Kept)), aligned(sizeof(Kept)), may_alias));
    *reinterpret_cast<Wide*>(to) = __builtin_convertvector(value, Wide);
    return;
  }
  const VectorOf<Real> partial = value;
  for (int lane = 0; lane < count; lane++) to[lane] = partial[lane];
}

template <size_t Start, class Vector, size_t... Lane>
INLINE Vector interleave(Vector a, Vector b, std::index_sequence<Lane...>) {
#if defined(__clang__)
  return __builtin_shufflevector(a, b, (Start + Lane / 2 + Lane % 2 * sizeof...(Lane))...);
#else
  return __builtin_shuffle(a, b, decltype(a < b){(Start + Lane / 2 + Lane % 2 * sizeof...(Lane))...});
#endif
}

// Transposes a square block by log2(Lanes) perfect shuffles.
template <class Vector, size_t Lanes>
INLINE void transpose(Vector (&block)[Lanes]) {
  UNROLL for (size_t round = 1; round < Lanes; round *= 2) {
    Vector mixed[Lanes];
    UNROLL for (size_t i = 0; i < Lanes / 2; i++) {
      mixed[2 * i] = interleave<0>(block[i], block[i + Lanes / 2], std::make_index_sequence<Lanes>());
      mixed[2 * i + 1] = interleave<Lanes / 2>(block[i], block[i + Lanes / 2], std::make_index_sequence<Lanes>());
    }
    UNROLL for (size_t i = 0; i < Lanes; i++) block[i] = mixed[i];
  }
}

// Denormals cost a hundred cycles each. JavaScript needs them back afterwards.
class FlushDenormals {
#if defined(__SSE2__)
  const unsigned saved = _mm_getcsr();

 public:
  FlushDenormals() { _mm_setcsr(saved | 0x8040); }
  ~FlushDenormals() { _mm_setcsr(saved); }
#elif defined(__aarch64__)
  uint64_t saved;

 public:
  FlushDenormals() {
    asm volatile("mrs %0, fpcr" : "=r"(saved));
    asm volatile("msr fpcr, %0" : : "r"(saved | 1 << 24));
  }
  ~FlushDenormals() { asm volatile("msr fpcr, %0" : : "r"(saved)); }
#endif
};

}  // namespace
