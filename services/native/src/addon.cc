// Node-API bindings: one object of kernels for each instruction set this processor has, best first.
// services/native/addon.ts gives their types.
#include <cstring>

#include "arguments.h"
#include "kernels.h"

namespace {

using Binding = void (*)(const Kernels&, const Value*);

NetworkCall readNetwork(const Value* args) {
  NetworkCall net;
  const Span lengths = args[0]["lengths"].span(), frequencies = args[0]["frequencies"].span(), points = args[2].span();
  require(lengths.length >= 1 && lengths.length <= kMaxDim, "the dimension is out of range");
  net.dim = lengths.length;
  net.width = args[0]["width"].count(1, 4096);
  net.blocks = args[0]["blocks"].count(0, 256);
  require(frequencies.length % net.dim == 0 && points.length % net.dim == 0, "an array has the wrong length");
  net.frequencyCount = frequencies.length / net.dim;
  net.frequencies = frequencies.data;
  net.lengths = lengths.data;
  net.points = points.data;
  net.pointCount = points.length / net.dim;
  const size_t width = net.width, features = net.featureCount();
  net.weights = args[1].doubles(width * (features + 2 + 2 * net.blocks * (width + 1)) + features + 2);
  return net;
}

Stash readStash(const Value& given) {
  const Span memory = given.span();
  return {reinterpret_cast<char*>(memory.data), memory.length * sizeof(double)};
}

void values(const Kernels& kernels, const Value* args) {
  const NetworkCall net = readNetwork(args);
  kernels.values(net, readStash(args[4]), args[3].doubles(net.pointCount));
}

Well readWell(const Value& packed) {
  Well well;
  std::memcpy(&well, packed.doubles(sizeof well / sizeof(double)), sizeof well);
  return well;
}

void pullBack(const Kernels& kernels, const Value* args) {
  const NetworkCall net = readNetwork(args);
  kernels.pullBack(net, readStash(args[5]), args[3].doubles(net.pointCount), args[4].doubles(args[1].span().length));
}

void adamStep(const Kernels& kernels, const Value* args) {
  const double* given = args[0].doubles(4);
  const Span gradient = args[1].span();
  const size_t length = gradient.length;
  kernels.adamStep({given[0], given[1], given[2], given[3]}, gradient.data, args[2].doubles(length),
                   args[3].doubles(length), args[4].doubles(length), length);
}

void lossGradient(const Kernels& kernels, const Value* args) {
  const NetworkCall net = readNetwork(args);
  const Value& given = args[3];
  const LossCall loss{given["interiorCount"].count(1, net.pointCount),
                      readWell(given["well"]),
                      given["gradientCoefficient"].number(),
                      given["mass"].number(),
                      given["multiplier"].number(),
                      given["penalty"].number(),
                      given["boundaryWeight"].number(),
                      given["stashBytes"].count(0, 4e9)};
  require((net.pointCount - loss.interiorCount) % 2 == 0, "face points must come in pairs");
  double* out = args[5].doubles(3);
  const LossTerms terms = kernels.lossGradient(net, loss, args[4].doubles(args[1].span().length));
  out[0] = terms.energy, out[1] = terms.mean, out[2] = terms.boundary;
}

size_t transformSide(const Value& given, double most) {
  const size_t side = given.count(1, most);
  size_t rest = side;
  for (size_t factor : {2, 3, 5, 7}) {
    while (rest % factor == 0) rest /= factor;
  }
  require(rest == 1, "a side has a prime factor above 7");
  return side;
}

struct SizedGrid : Grid {
  size_t samples = 1, modes = 1;

  explicit SizedGrid(const Value& sides) {
    const std::vector<Value> items = sides.items();
    require(!items.empty() && items.size() <= kMaxDim, "the dimension is out of range");
    dim = items.size();
    for (int axis = 0; axis < dim; axis++) {
      const size_t side = shape[axis] = transformSide(items[axis], 4e9 / samples);
      samples *= side;
      modes *= axis ? side : side / 2 + 1;
    }
  }
};

void forward(const Kernels& kernels, const Value* args) {
  const SizedGrid grid(args[0]);
  kernels.forward(grid, args[1].doubles(grid.samples), args[2].doubles(grid.modes), args[3].doubles(grid.modes));
}

void inverse(const Kernels& kernels, const Value* args) {
  const SizedGrid grid(args[0]);
  kernels.inverse(grid, args[1].doubles(grid.modes), args[2].doubles(grid.modes), args[3].doubles(grid.samples));
}

template <auto Kernel>
void filter(const Kernels& kernels, const Value* args) {
  const SizedGrid grid(args[0]);
  (kernels.*Kernel)(grid, args[1].doubles(grid.samples), args[2].doubles(grid.modes), args[3].doubles(grid.modes),
                    args[4].doubles(grid.modes), args[5].doubles(grid.samples));
}

AxisCall readAxis(const Value* args) {
  const size_t samples = args[0].span().length;
  const AxisCall call{samples, transformSide(args[2], samples), args[3].count(1, samples), args[4].number() != 0,
                      args[5].number() != 0};
  require(samples % (call.side * call.stride) == 0, "an array has the wrong length");
  return call;
}

template <auto Kernel>
void transformAxis(const Kernels& kernels, const Value* args) {
  const AxisCall call = readAxis(args);
  (kernels.*Kernel)(call, args[0].doubles(call.samples), args[1].doubles(call.samples));
}

void differentiate(const Kernels& kernels, const Value* args) {
  const AxisCall call = readAxis(args);
  kernels.differentiate(call, args[6].doubles(call.side), args[0].doubles(call.samples), args[1].doubles(call.samples));
}

// dots and combine both take two sets of vectors and a matrix with a row for each of the first.
template <auto Kernel>
void onVectorSets(const Kernels& kernels, const Value* args) {
  const std::vector<Value> items = args[0].items();
  if (items.empty()) return;
  const size_t length = items[0].span().length;
  const std::vector<double*> first = args[0].vectors(length), second = args[1].vectors(length);
  (kernels.*Kernel)(first.data(), first.size(), second.data(), second.size(), length,
                    args[2].doubles(first.size() * second.size()));
}

void addWell(const Kernels& kernels, const Value* args) {
  const Span u = args[1].span();
  require(u.length > 0, "an array has the wrong length");
  kernels.addWell(readWell(args[0]), u.data, args[2].doubles(u.length), args[3].doubles(u.length), u.length,
                  args[4].doubles(3));
}

void weigh(const Kernels& kernels, const Value* args) {
  const Span out = args[0].span();
  kernels.weigh(out.data, args[1].number(), args[2].doubles(out.length), args[3].doubles(out.length), args[4].number(),
                out.length);
}

void centre(const Kernels& kernels, const Value* args) {
  const Span values = args[0].span();
  kernels.centre(values.data, values.length);
}

void slope(const Kernels& kernels, const Value* args) {
  const Span in = args[0].span();
  const AxisCall call{in.length, args[2].count(1, in.length), args[3].count(1, in.length), args[4].number() != 0, false};
  require(in.length % (call.side * call.stride) == 0, "an array has the wrong length");
  double* out = args[1].doubles(in.length);
  require(out != in.data, "a slope cannot be taken in place");
  kernels.slope(call, in.data, out);
}

void addLongWavesRoughly(const Kernels& kernels, const Value* args) {
  const std::vector<Value> sides = args[0].items(), waves = args[1].items();
  require(!sides.empty() && sides.size() <= kMaxDim && waves.size() == sides.size(), "the dimension is out of range");
  LongWaves grid;
  grid.dim = sides.size();
  size_t samples = 1, gains = 1;
  for (int axis = 0; axis < grid.dim; axis++) {
    const size_t side = grid.shape[axis] = sides[axis].count(1, 2e9 / samples);
    const Span rows = waves[axis].span();
    require(rows.length > 0 && rows.length % side == 0 && rows.length <= side * side, "an array has the wrong length");
    grid.waves[axis] = rows.data;
    gains *= grid.counts[axis] = rows.length / side;
    samples *= side;
  }
  kernels.addLongWavesRoughly(grid, args[2].doubles(gains), args[3].doubles(samples), args[4].doubles(samples),
                              args[5].doubles(samples));
}

size_t indexBelow(double given, size_t end, const char* fault = "an index in the tape is out of range") {
  require(given >= 0 && given < end && given == size_t(given), fault);
  return given;
}

void runTape(const Kernels& kernels, const Value* args) {
  constexpr size_t kParts = 6;
  const Span packed = args[0].span(), sums = args[5].span();
  require(packed.length % kParts == 0, "an array has the wrong length");
  const size_t length = packed.length / kParts, registers = args[1].count(0, length), samples = args[2].count(0, 4e9);
  const std::vector<double*> inputs = args[3].vectors(samples), outputs = args[4].vectors(samples);
  std::vector<Instruction> instructions(length);
  std::vector<bool> isWritten(registers);
  const auto written = [&](double given) {
    const size_t index = indexBelow(given, registers);
    require(isWritten[index], "the tape reads a register before it writes it");
    return index;
  };
  const double* parts = packed.data;
  for (Instruction& step : instructions) {
    step = {Operation(indexBelow(parts[0], kTanh + 1)), indexBelow(parts[1], registers), 0, 0, parts[4], parts[5]};
    if (operandCount(step.operation) > 0) step.a = written(parts[2]);
    if (operandCount(step.operation) > 1) step.b = written(parts[3]);
    if (step.operation == kLoad) step.a = indexBelow(parts[2], inputs.size());
    if (step.operation == kStore) step.b = indexBelow(parts[3], outputs.size());
    else if (step.operation == kTotal) step.b = indexBelow(parts[3], sums.length);
    else isWritten[step.out] = true;
    parts += kParts;
  }
  for (size_t at = 0; at < sums.length; at++) sums.data[at] = 0;
  kernels.runTape({instructions.data(), length, registers}, inputs.data(), outputs.data(), sums.data, samples);
}

void multiplyAlong(const Kernels& kernels, const Value* args) {
  const Span matrices = args[0].span(), picks = args[1].span();
  const DenseCall call{matrices.data, picks.data, picks.length, args[2].count(1, 1e5), args[3].count(1, 1e5), args[4].count(1, 4e9)};
  for (size_t at = 0; at < picks.length; at++)
    indexBelow(picks.data[at], matrices.length / (call.from * call.to), "there is no such matrix");
  const size_t lines = call.blocks * call.stride;
  double *in = args[5].doubles(lines * call.from), *out = args[6].doubles(lines * call.to);
  require(in != out, "the input is the output");
  kernels.multiplyAlong(call, in, out);
}

template <Binding Call>
napi_value guarded(napi_env env, napi_callback_info info) {
  constexpr size_t kMostArguments = 7;
  size_t count = kMostArguments;
  napi_value raw[kMostArguments];
  void* kernels;
  napi_get_cb_info(env, info, &count, raw, nullptr, &kernels);
  Value args[kMostArguments];
  for (size_t i = 0; i < kMostArguments; i++) args[i] = {env, raw[i]};
  try {
    Call(*static_cast<const Kernels*>(kernels), args);
  } catch (const std::bad_alloc&) {
    napi_throw_range_error(env, nullptr, "out of memory in the native kernel");
  } catch (const std::exception& error) {
    napi_throw_type_error(env, nullptr, error.what());
  }
  return nullptr;
}

napi_value elementsToAlignment(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value array, result;
  void* data = nullptr;
  napi_get_cb_info(env, info, &count, &array, nullptr, nullptr);
  napi_get_typedarray_info(env, array, nullptr, nullptr, &data, nullptr, nullptr);
  napi_create_uint32(env, (-reinterpret_cast<uintptr_t>(data) & 63) / sizeof(double), &result);
  return result;
}

void addInstructionSet(napi_env env, napi_value exports, const char* name, const Kernels& kernels) {
  const std::pair<const char*, napi_callback> methods[] = {
      {"values", guarded<values>},
      {"lossGradient", guarded<lossGradient>},
      {"pullBack", guarded<pullBack>},
      {"adamStep", guarded<adamStep>},
      {"transformAxis", guarded<transformAxis<&Kernels::transformAxis>>},
      {"transformAxisRoughly", guarded<transformAxis<&Kernels::transformAxisRoughly>>},
      {"forward", guarded<forward>},
      {"inverse", guarded<inverse>},
      {"filter", guarded<filter<&Kernels::filter>>},
      {"filterRoughly", guarded<filter<&Kernels::filterRoughly>>},
      {"dots", guarded<onVectorSets<&Kernels::dots>>},
      {"combine", guarded<onVectorSets<&Kernels::combine>>},
      {"addWell", guarded<addWell>},
      {"weigh", guarded<weigh>},
      {"centre", guarded<centre>},
      {"slope", guarded<slope>},
      {"addLongWavesRoughly", guarded<addLongWavesRoughly>},
      {"differentiate", guarded<differentiate>},
      {"runTape", guarded<runTape>},
      {"multiplyAlong", guarded<multiplyAlong>},
      {"elementsToAlignment", elementsToAlignment},
  };
  napi_value object, function;
  napi_create_object(env, &object);
  for (const auto& [method, callback] : methods) {
    napi_create_function(env, method, NAPI_AUTO_LENGTH, callback, const_cast<Kernels*>(&kernels), &function);
    napi_set_named_property(env, object, method, function);
  }
  napi_set_named_property(env, exports, name, object);
}

}  // namespace

NAPI_MODULE_INIT() {
#ifdef WITH_AVX
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
    addInstructionSet(env, exports, "avx512", avx512Kernels);
  }
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) addInstructionSet(env, exports, "avx2", avx2Kernels);
#endif
  addInstructionSet(env, exports, "generic", genericKernels);
  return exports;
}
