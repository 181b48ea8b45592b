// The network over a whole batch.
#pragma once
#include "tile.h"
#include "well.h"

namespace {

struct BatchMemory {
  Floats *stash, *values;
};

BatchMemory prepare(TileNetwork& network, size_t stashedTiles, size_t valueTiles) {
  const auto layOut = [&](Arena& arena) {
    network.allocate(arena);
    return BatchMemory{arena.take<Floats>(stashedTiles * network.stashVectors()),
                       arena.take<Floats>(valueTiles * kTileVectors)};
  };
  Arena measured{nullptr};
  layOut(measured);
  Arena arena{static_cast<char*>(workspace(measured.used))};
  const BatchMemory memory = layOut(arena);
  network.loadWeights();
  return memory;
}

// Where the caller's stash holds the tile that begins at this point, if it has room for it.
Floats* placeIn(Stash stash, const TileNetwork& network, size_t firstPoint) {
  const size_t tile = firstPoint / kTilePoints, bytes = network.stashVectors() * sizeof(Floats);
  const size_t start = (-reinterpret_cast<uintptr_t>(stash.data) & 63) + tile * bytes;
  return start + bytes <= stash.bytes ? reinterpret_cast<Floats*>(stash.data + start) : nullptr;
}

void networkValues(const NetworkCall& net, Stash stash, double* out) {
  [[maybe_unused]] const FlushDenormals flush;
  TileNetwork network(net);
  const BatchMemory memory = prepare(network, 1, 1);
  const float* u = reinterpret_cast<const float*>(memory.values);
  for (size_t first = 0; first < net.pointCount; first += kTilePoints) {
    Floats* kept = placeIn(stash, network, first);
    network.forward(first, kept ? kept : memory.stash, memory.values);
    for (size_t p = 0, count = smaller(kTilePoints, net.pointCount - first); p < count; p++) out[first + p] = u[p];
  }
}

// The weight gradient of the sum of seeds * u.
void networkPullBack(const NetworkCall& net, Stash stash, const double* seeds, double* gradient) {
  [[maybe_unused]] const FlushDenormals flush;
  TileNetwork network(net);
  const BatchMemory memory = prepare(network, 1, 1);
  network.clearSums();
  double seedSum = 0;
  for (size_t first = 0; first < net.pointCount; first += kTilePoints) {
    Floats* kept = placeIn(stash, network, first);
    if (!kept) network.forward(first, memory.stash, memory.values);
    Floats valueSeed[kTileVectors] = {};
    float* byValue = reinterpret_cast<float*>(valueSeed);
    for (size_t p = 0, count = smaller(kTilePoints, net.pointCount - first); p < count; p++) {
      byValue[p] = seeds[first + p];
      seedSum += seeds[first + p];
    }
    network.backwardValues(kept ? kept : memory.stash, valueSeed);
  }
  network.writeGradient(gradient, seedSum);
}

// The mass term needs the batch mean before any backward sweep. So all tiles go forward first and
// keep their activations, as far as stashBytes allows; the rest go forward a second time.
LossTerms networkLossGradient(const NetworkCall& net, const LossCall& loss, double* gradient) {
  [[maybe_unused]] const FlushDenormals flush;
  TileNetwork network(net);
  const size_t tiles = divideUp(net.pointCount, kTilePoints), interior = loss.interiorCount;
  const size_t pairs = (net.pointCount - interior) / 2;
  const size_t kept = smaller(tiles, loss.stashBytes / (network.stashVectors() * sizeof(Floats)));
  const BatchMemory memory = prepare(network, kept + 1, tiles);
  const auto stashOf = [&](size_t tile) { return memory.stash + smaller(tile, kept) * network.stashVectors(); };
  for (size_t tile = 0; tile < tiles; tile++) {
    network.forward(tile * kTilePoints, stashOf(tile), memory.values + tile * kTileVectors);
  }

  const float* u = reinterpret_cast<const float*>(memory.values);
  LossTerms terms{};
  for (size_t p = 0; p < interior; p++) terms.mean += u[p];
  terms.mean /= interior;
  const double massForce = loss.multiplier + loss.penalty * (terms.mean - loss.mass);
  const double share = 1.0 / interior;
  const double pairShare = pairs ? double(net.dim) / pairs : 0;

  network.clearSums();
  double valueSeedSum = 0;
  // Last tile first: its stash is the one still in cache.
  for (size_t tile = tiles; tile-- > 0;) {
    const size_t first = tile * kTilePoints;
    if (tile >= kept) network.forward(first, stashOf(tile), memory.values + tile * kTileVectors);
    Floats valueSeed[kTileVectors] = {}, slopeSeed[kTileVectors] = {}, slopeSquared[kTileVectors];
    float *byValue = reinterpret_cast<float*>(valueSeed), *bySlope = reinterpret_cast<float*>(slopeSeed);
    double wellValues[kTilePoints], wellSlopes[kTilePoints];
    for (int p = 0; p < kTilePoints; p++) wellValues[p] = u[first + p];
    for (int p = 0; p < kTilePoints; p += kDoubleLanes) {
      const WellPoint point = evaluateWell(loss.well, load(wellValues + p));
      store(wellValues + p, point.value);
      store(wellSlopes + p, point.slope);
    }
    for (size_t p = first, end = smaller(first + kTilePoints, net.pointCount); p < end; p++) {
      const double value = u[p];
      double seed;
      if (p < interior) {
        terms.energy += share * wellValues[p - first];
        seed = share * (wellSlopes[p - first] + massForce);
        bySlope[p - first] = share * loss.gradientCoefficient;
      } else {
        const double jump = value - u[p < interior + pairs ? p + pairs : p - pairs];
        terms.boundary += 0.5 * pairShare * jump * jump;
        seed = 2 * loss.boundaryWeight * pairShare * jump;
      }
      byValue[p - first] = seed;
      valueSeedSum += seed;
    }
    network.backward(stashOf(tile), valueSeed, slopeSeed, slopeSquared);
    Floats slopeEnergy{};
    for (int v = 0; v < kTileVectors; v++) slopeEnergy += slopeSeed[v] * slopeSquared[v];
    terms.energy += 0.5 * sumLanes(slopeEnergy);
  }
  network.writeGradient(gradient, valueSeedSum);
  return terms;
}

}  // namespace
