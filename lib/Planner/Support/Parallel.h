//===- Parallel.h - Loops on an optional thread pool ------------*- C++ -*-===//

#ifndef IDEALLOC_LIB_PLANNER_SUPPORT_PARALLEL_H
#define IDEALLOC_LIB_PLANNER_SUPPORT_PARALLEL_H

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/Support/ThreadPool.h"

#include <atomic>

namespace idealloc::planner {

/// Calls `body` for each index below `count`, on `pool` if there is one and on
/// the calling thread. llvm::parallelFor cannot use the caller's pool.
inline void parallelFor(llvm::ThreadPoolInterface *pool, size_t count,
                        llvm::function_ref<void(size_t)> body) {
  std::atomic<size_t> next = 0;
  auto drain = [&] {
    for (size_t index = next++; index < count; index = next++)
      body(index);
  };
  size_t threads =
      pool ? std::min<size_t>(count, pool->getMaxConcurrency()) : 1;
  if (threads <= 1)
    return drain();
  llvm::ThreadPoolTaskGroup group(*pool);
  for (size_t helper = 1; helper < threads; ++helper)
    group.async(drain);
  drain();
  group.wait();
}

} // namespace idealloc::planner

#endif // IDEALLOC_LIB_PLANNER_SUPPORT_PARALLEL_H
