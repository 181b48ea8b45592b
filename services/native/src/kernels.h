// What the addon sees of the hot loops. kernels.cc is compiled once for each instruction set.
#pragma once
#include <cstddef>

constexpr int kMaxDim = 8;

// The network of services/model/network.ts, at points in box units laid out axis by axis.
struct NetworkCall {
  int dim, width, blocks;
  int frequencyCount;  // 0: the network sees raw coordinates
  const double *frequencies, *lengths, *weights, *points;
  size_t pointCount;

  int featureCount() const { return frequencyCount ? 2 * frequencyCount : dim; }
};

// The pointwise energy of services/functional/well.ts: a polynomial, and terms weight * x ln x at x = at + slope * u.
struct Well {
  static constexpr int kCoefficients = 7, kEntropies = 2;
  double polynomial[kCoefficients];
  struct Entropy {
    double weight, at, slope, floor;
  } entropies[kEntropies];
  double stiffness;
};

// The first interiorCount points are interior. The rest are low faces, then their opposite faces.
struct LossCall {
  size_t interiorCount;
  Well well;
  double gradientCoefficient, mass, multiplier, penalty, boundaryWeight;
  size_t stashBytes;
};

// Memory of the caller's, in which `values` leaves the activations of as many points as fit, for `pullBack`.
struct Stash {
  char* data;
  size_t bytes;
};

struct AdamCall {
  double momentumDecay, varianceDecay, rate, floor;
};

struct LossTerms {
  double energy, mean, boundary;
};

// A real grid. Its spectrum keeps the non-negative frequencies of axis 0.
struct Grid {
  int dim;
  size_t shape[kMaxDim];
};

// The lines of `samples` numbers along one axis, which has `side` of them, `stride` apart.
struct AxisCall {
  size_t samples, side, stride;
  bool isWall, isInverse;
};

// A grid, and for each axis `counts` waves along it, as rows of its samples.
struct LongWaves : Grid {
  size_t counts[kMaxDim];
  const double* waves[kMaxDim];
};

// services/formula/tape.ts has these in the same order, and says what each does.
enum Operation {
  kLoad, kStore, kTotal, kNumber, kAffine, kAddScaled, kProduct, kMax, kSelect,
  kReciprocal, kSqrt, kPower, kLog, kExp, kSin, kCos, kTanh
};

// How many of a and b are registers that it reads.
static constexpr int operandCount(Operation operation) {
  return operation == kLoad || operation == kNumber ? 0 : operation >= kAddScaled && operation <= kSelect ? 2 : 1;
}

struct Instruction {
  Operation operation;
  size_t out, a, b;
  double c, d;
};

struct Tape {
  const Instruction* instructions;
  size_t length, registers;
};

// services/native/addon.ts describes the layout.
struct DenseCall {
  const double *matrices, *picks;
  size_t blocks, from, to, stride;
};

// Those named "roughly" do their arithmetic in float32.
struct Kernels {
  void (*values)(const NetworkCall&, Stash, double* out);
  LossTerms (*lossGradient)(const NetworkCall&, const LossCall&, double* gradient);
  void (*pullBack)(const NetworkCall&, Stash, const double* seeds, double* gradient);
  void (*adamStep)(const AdamCall&, const double* gradient, double* weights, double* momenta, double* variances,
                   size_t length);
  void (*forward)(const Grid&, const double* in, double* re, double* im);
  void (*inverse)(const Grid&, double* re, double* im, double* out);
  void (*filter)(const Grid&, const double* in, const double* symbol, double* re, double* im, double* out);
  decltype(filter) filterRoughly;
  void (*transformAxis)(const AxisCall&, const double* in, double* out);
  decltype(transformAxis) transformAxisRoughly;
  void (*dots)(double* const* left, int leftCount, double* const* right, int rightCount, size_t length, double* out);
  void (*combine)(double* const* out, int outCount, double* const* in, int inCount, size_t length,
                  const double* coefficients);
  void (*addWell)(const Well&, const double* u, double* gradient, double* profile, size_t length, double* sums);
  void (*weigh)(double* out, double keep, const double* weights, const double* in, double shift, size_t length);
  void (*centre)(double* values, size_t length);
  void (*slope)(const AxisCall&, const double* in, double* out);
  void (*addLongWavesRoughly)(const LongWaves&, const double* gains, const double* weights, const double* in, double* out);
  void (*differentiate)(const AxisCall&, const double* gains, const double* in, double* out);
  void (*runTape)(const Tape&, double* const* inputs, double* const* outputs, double* sums, size_t samples);
  void (*multiplyAlong)(const DenseCall&, const double* in, double* out);
};

extern const Kernels genericKernels, avx2Kernels, avx512Kernels;

// This thread's scratch memory, aligned to 64 bytes and valid until the next call.
void* workspace(size_t bytes);

// cos and -sin of 2 pi k / n, interleaved, for k below n.
template <class Real>
const Real* twiddles(size_t n);
