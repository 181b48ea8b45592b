// The network's four sweeps over one tile of points. services/ritz/engines/reference.ts defines
// the same arithmetic one point at a time.
#pragma once
#include "features.h"
#include "product.h"

namespace {

// The square root of the reference engine's CURVATURE_GUARD.
constexpr float kRootGuard = 1e-3f;

// Hands out consecutive pieces of one block. With no block, it only measures.
struct Arena {
  char* block;
  size_t used = 0;

  template <class T>
  T* take(size_t count) {
    T* piece = block ? reinterpret_cast<T*>(block + used) : nullptr;
    used += divideUp(count * sizeof(T), 64) * 64;
    return piece;
  }
};

class TileNetwork {
 public:
  explicit TileNetwork(const NetworkCall& call)
      : net(call), width(call.width), features(call.featureCount()), layers(2 * call.blocks), rows(width * kTileVectors) {}

  // What the forward sweep leaves for the others: features, first hidden state, each layer's sqrt(max(z, 0)).
  size_t stashVectors() const { return features * kTileVectors + size_t(layers + 1) * rows; }

  void allocate(Arena& arena) {
    const int widest = width > features ? width : features;
    weights = arena.take<float>(weightCount());
    wavenumbers = arena.take<float>(net.frequencyCount * net.dim);
    states = arena.take<Floats>(size_t(net.blocks + 1) * rows);
    deltas = arena.take<Floats>(size_t(layers + 1) * rows);
    stream = arena.take<Floats>(rows);
    inner = arena.take<Floats>(rows);
    featureSensitivity = arena.take<Floats>(features * kTileVectors);
    featureTangent = arena.take<Floats>(features * kTileVectors);
    pointMajor = arena.take<Floats>(kTilePoints * padded(widest));
    sums = arena.take<Floats>(sumVectors());
  }

  void loadWeights() {
    for (size_t i = 0, count = weightCount(); i < count; i++) weights[i] = net.weights[i];
    for (int i = 0; i < net.frequencyCount * net.dim; i++) {
      wavenumbers[i] = kTwoPi * net.frequencies[i] / net.lengths[i % net.dim];
    }
  }

  void clearSums() { __builtin_memset(sums, 0, sumVectors() * sizeof(Floats)); }

  void forward(size_t firstPoint, Floats* stash, Floats* u) {
    Floats *first = firstState(stash), *state = stream, *activation = inner;
    const float* bias = biases(0);
    computeFeatures(net, firstPoint, stash);
    apply(matrix(0), stash, width, features,
          [=](int i, int at, Floats z) { first[at] = state[at] = z + bias[i]; });
    for (int layer = 1; layer <= layers; layer++) {
      Floats* root = roots(stash, layer);
      const bool closesBlock = layer % 2 == 0;
      bias = biases(layer);
      const auto activate = [=](int i, int at, Floats z) {
        z = atLeast(z + bias[i], 0);
        return z * (root[at] = squareRoot(z));
      };
      if (closesBlock) {
        apply(matrix(layer), activation, width, width, [=](int i, int at, Floats z) { state[at] += activate(i, at, z); });
      } else {
        apply(matrix(layer), state, width, width, [=](int i, int at, Floats z) { activation[at] = activate(i, at, z); });
      }
    }
    Floats linear[kTileVectors] = {}, deep[kTileVectors] = {};
    for (int i = 0; i < features; i++) {
      UNROLL for (int v = 0; v < kTileVectors; v++) linear[v] += linearWeights()[i] * stash[i * kTileVectors + v];
    }
    for (int i = 0; i < width; i++) {
      UNROLL for (int v = 0; v < kTileVectors; v++) deep[v] += outputWeights()[i] * state[i * kTileVectors + v];
    }
    for (int v = 0; v < kTileVectors; v++) u[v] = deep[v] + linearScale() * linear[v] + linearWeights()[features + 1];
  }

  // Adds the weight gradient of: valueSeed * u + slopeSeed * |grad u|^2 / 2, seeds held fixed.
  void backward(Floats* stash, const Floats* valueSeed, const Floats* slopeSeed, Floats* slopeSquared) {
    sweepSensitivity(stash);
    differentiateFeatures(net, wavenumbers, stash, featureSensitivity, slopeSeed, featureTangent, slopeSquared);
    sweepTangent(stash);
    sweepAdjoint(stash, valueSeed);
  }

  // The same with no slopeSeed, and so with no curvature terms.
  void backwardValues(Floats* stash, const Floats* valueSeed) {
    __builtin_memset(deltas, 0, size_t(layers + 1) * rows * sizeof(Floats));
    sweepAdjoint(stash, valueSeed);
  }

  void writeGradient(double* gradient, double valueSeedSum) const {
    for (int layer = 0; layer <= layers; layer++) {
      const int columns = layer ? width : features;
      for (int i = 0; i < width; i++) {
        const float* row = reinterpret_cast<const float*>(matrixSums(layer) + i * padded(columns));
        for (int j = 0; j < columns; j++) gradient[j] = row[j];
        gradient += columns;
      }
      for (int i = 0; i < width; i++) *gradient++ = sumLanes(biasSums(layer)[i]);
    }
    for (int i = 0; i < width; i++) *gradient++ = sumLanes(outputSums()[i]);
    double byScale = 0;
    for (int i = 0; i < features; i++) {
      const double sum = sumLanes(outputSums()[width + i]);
      *gradient++ = linearScale() * sum;
      byScale += linearWeights()[i] * sum;
    }
    gradient[0] = byScale;
    gradient[1] = valueSeedSum;
  }

 private:
  const NetworkCall net;
  const int width, features, layers, rows;
  float *weights, *wavenumbers;
  Floats *states, *deltas, *stream, *inner, *featureSensitivity, *featureTangent, *pointMajor, *sums;

  // Layer 0 is the input layer.
  static int padded(int columns) { return divideUp(columns, kFloatLanes); }
  size_t weightOffset(int layer) const { return layer ? width * (features + 1 + size_t(layer - 1) * (width + 1)) : 0; }
  size_t weightCount() const { return weightOffset(layers + 1) + width + features + 2; }
  Matrix matrix(int layer) const { return {weights + weightOffset(layer), layer ? width : features, 1}; }
  const float* biases(int layer) const { return weights + weightOffset(layer + 1) - width; }
  const float* outputWeights() const { return weights + weightOffset(layers + 1); }
  const float* linearWeights() const { return outputWeights() + width; }
  float linearScale() const { return linearWeights()[features]; }

  size_t sumOffset(int layer) const {
    return layer ? width * (padded(features) + 1 + size_t(layer - 1) * (padded(width) + 1)) : 0;
  }
  size_t sumVectors() const { return sumOffset(layers + 1) + width + features; }
  Floats* matrixSums(int layer) const { return sums + sumOffset(layer); }
  Floats* biasSums(int layer) const { return sums + sumOffset(layer + 1) - width; }
  Floats* outputSums() const { return sums + sumOffset(layers + 1); }

  Floats* firstState(Floats* stash) const { return stash + features * kTileVectors; }
  Floats* roots(Floats* stash, int layer) const { return firstState(stash) + size_t(layer) * rows; }
  Floats* delta(int layer) const { return deltas + size_t(layer) * rows; }

  template <class Finish>
  static INLINE void apply(Matrix left, const Floats* tile, int outputs, int inputs, const Finish& finish) {
    for (int column = 0; column < kTileVectors; column += kBlockVectors) {
      productPanel<kBlockVectors>(left, tile, kTileVectors, outputs, inputs, column, finish);
    }
  }

  // Adds outputs * inputs^T, summed over the tile's points, to a layer's matrix gradient.
  void accumulate(int layer, const Floats* outputs, const Floats* inputs) {
    const int columns = layer ? width : features, vectors = padded(columns);
    for (int group = 0; group < vectors; group++) {
      for (int v = 0; v < kTileVectors; v++) {
        Floats block[kFloatLanes];
        UNROLL for (int lane = 0; lane < kFloatLanes; lane++) {
          const int column = group * kFloatLanes + lane;
          block[lane] = column < columns ? inputs[column * kTileVectors + v] : Floats{};
        }
        transpose(block);
        UNROLL for (int lane = 0; lane < kFloatLanes; lane++) {
          pointMajor[(v * kFloatLanes + lane) * vectors + group] = block[lane];
        }
      }
    }
    Floats* total = matrixSums(layer);
    product({reinterpret_cast<const float*>(outputs), kTilePoints, 1}, pointMajor, vectors, width, kTilePoints,
            [=](int, int at, Floats sum) { total[at] += sum; });
  }

  static void addRowSums(Floats* totals, const Floats* tile, int count, const Floats* weight = nullptr) {
    for (int i = 0; i < count; i++, tile += kTileVectors) {
      Floats sum = totals[i];
      UNROLL for (int v = 0; v < kTileVectors; v++) sum += weight ? weight[v] * tile[v] : tile[v];
      totals[i] = sum;
    }
  }

  // Backwards: delta(layer) = du/dz.
  void sweepSensitivity(Floats* stash) {
    Floats* byState = delta(0);
    for (int at = 0; at < rows; at++) byState[at] = splat(outputWeights()[at / kTileVectors]);
    for (int layer = layers; layer > 0; layer -= 2) {
      Floats *outer = delta(layer), *opening = delta(layer - 1);
      const Floats *outerRoot = roots(stash, layer), *root = roots(stash, layer - 1);
      for (int at = 0; at < rows; at++) outer[at] = 1.5f * outerRoot[at] * byState[at];
      apply(matrix(layer).transposed(), outer, width, width,
            [=](int, int at, Floats sum) { opening[at] = 1.5f * root[at] * sum; });
      apply(matrix(layer - 1).transposed(), opening, width, width, [=](int, int at, Floats sum) { byState[at] += sum; });
    }
    Floats* byFeature = featureSensitivity;
    const float *linear = linearWeights(), scale = linearScale();
    apply(matrix(0).transposed(), byState, features, width,
          [=](int i, int at, Floats sum) { byFeature[at] = sum + scale * linear[i]; });
  }

  // Forwards, along grad u. Once used, each delta is replaced by the layer's curvature term.
  void sweepTangent(Floats* stash) {
    Floats *state = stream, *activation = inner;
    accumulate(0, delta(0), featureTangent);
    apply(matrix(0), featureTangent, width, features, [=](int, int at, Floats rate) { state[at] = rate; });
    for (int layer = 1; layer <= layers; layer++) {
      Floats* term = delta(layer);
      const Floats* root = roots(stash, layer);
      const auto activate = [=](int at, Floats rate) {
        const Floats r = root[at];
        term[at] = 0.5f * term[at] * rate / atLeast(r * atLeast(r, kRootGuard), 1e-30f);
        return 1.5f * r * rate;
      };
      if (layer % 2 == 0) {
        accumulate(layer, term, activation);
        apply(matrix(layer), activation, width, width, [=](int, int at, Floats rate) { state[at] += activate(at, rate); });
      } else {
        accumulate(layer, term, state);
        apply(matrix(layer), state, width, width, [=](int, int at, Floats rate) { activation[at] = activate(at, rate); });
      }
    }
    addRowSums(outputSums(), state, width);
    addRowSums(outputSums() + width, featureTangent, features);
  }

  // Backwards, through the values themselves.
  void sweepAdjoint(Floats* stash, const Floats* valueSeed) {
    const auto stateBefore = [&](int block) { return block ? states + size_t(block) * rows : firstState(stash); };
    for (int block = 0; block < net.blocks; block++) {
      const Floats *before = stateBefore(block), *root = roots(stash, 2 * block + 2);
      Floats* after = stateBefore(block + 1);
      for (int at = 0; at < rows; at++) after[at] = before[at] + root[at] * root[at] * root[at];
    }
    addRowSums(outputSums(), stateBefore(net.blocks), width, valueSeed);
    addRowSums(outputSums() + width, stash, features, valueSeed);

    Floats *byState = stream, *activation = inner;
    for (int i = 0; i < width; i++) {
      UNROLL for (int v = 0; v < kTileVectors; v++) byState[i * kTileVectors + v] = outputWeights()[i] * valueSeed[v];
    }
    for (int layer = layers; layer > 0; layer -= 2) {
      Floats *outer = delta(layer), *opening = delta(layer - 1);
      const Floats *outerRoot = roots(stash, layer), *root = roots(stash, layer - 1);
      for (int at = 0; at < rows; at++) {
        outer[at] += 1.5f * outerRoot[at] * byState[at];
        activation[at] = root[at] * root[at] * root[at];
      }
      accumulate(layer, outer, activation);
      addRowSums(biasSums(layer), outer, width);
      apply(matrix(layer).transposed(), outer, width, width,
            [=](int, int at, Floats sum) { opening[at] += 1.5f * root[at] * sum; });
      accumulate(layer - 1, opening, stateBefore(layer / 2 - 1));
      addRowSums(biasSums(layer - 1), opening, width);
      apply(matrix(layer - 1).transposed(), opening, width, width, [=](int, int at, Floats sum) { byState[at] += sum; });
    }
    accumulate(0, byState, stash);
    addRowSums(biasSums(0), byState, width);
  }
};

}  // namespace
