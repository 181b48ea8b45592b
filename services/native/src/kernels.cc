// Everything included here has internal linkage and uses no library container: the linker could
// otherwise hand an AVX-512 copy of a shared function to a processor that lacks it.
#include "kernels.h"

#include "adam.h"
#include "cosine.h"
#include "dense.h"
#include "fourier.h"
#include "long-waves.h"
#include "network.h"
#include "pointwise.h"
#include "tape.h"
#include "vectors.h"

extern const Kernels KERNEL_TABLE = {
    networkValues, networkLossGradient, networkPullBack, adamStep,
    forwardReal, inverseReal, filterReal<double>, filterReal<float>, transformAxis<double>, transformAxis<float>,
    dots, combine,
    addWell, weigh, centre,
    slope, addLongWaves,
    differentiate, runTape, multiplyAlong};
