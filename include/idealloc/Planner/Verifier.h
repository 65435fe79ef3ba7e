//===- Verifier.h - Independent check of a plan -----------------*- C++ -*-===//

#ifndef IDEALLOC_PLANNER_VERIFIER_H
#define IDEALLOC_PLANNER_VERIFIER_H

#include "idealloc/Planner/Problem.h"
#include "llvm/ADT/ArrayRef.h"

namespace idealloc {

/// Checks that `offsets` solve the valid `problem`: none is negative,
/// misaligned or off its pin, no buffers use a byte at the same time, and
/// those that must be apart share no bank. Fails with a BufferError. It sweeps
/// over the problem as given and shares no logic with the algorithms. O(n log
/// n).
llvm::Error verify(const Problem &problem, llvm::ArrayRef<Bytes> offsets);

/// Returns the highest end of any buffer.
Bytes getMakespan(const Problem &problem, llvm::ArrayRef<Bytes> offsets);

} // namespace idealloc

#endif // IDEALLOC_PLANNER_VERIFIER_H
