//===- Pools.h - Slots that buffers take in turn ----------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_ANALYSIS_POOLS_H
#define IDEALLOC_LIB_ANALYSIS_POOLS_H

#include "Candidates.h"

namespace idealloc::analysis {

/// A buffer that is carried round a loop is still in use when its allocation
/// runs again, so it needs several slots. All allocations that flow into the
/// same memrefs share a pool of them. In SSA form, a buffer that is still
/// needed at some point is held by a memref that is live there, and each memref
/// holds one buffer. So an allocation with N such holders always finds one of
/// the first N + 1 slots free, whatever the loops swap, shift or skip.
struct Pool {
  struct Member {
    const Candidate *candidate;
    llvm::SmallVector<mlir::Value, 0> holders;
  };
  /// In program order.
  std::vector<Member> members;
  /// The memrefs that must say which slot they hold.
  std::vector<mlir::Value> carriers;
};

/// Returns the pools of the carried `candidates`. Those that cannot rotate go
/// to `refuse`, with the reason.
std::vector<Pool>
findPools(llvm::ArrayRef<Candidate> candidates, const Timeline &timeline,
          llvm::function_ref<void(const Candidate &, llvm::StringRef)> refuse);

} // namespace idealloc::analysis

#endif // IDEALLOC_LIB_ANALYSIS_POOLS_H
