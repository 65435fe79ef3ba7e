//===- Barriers.cpp - Lifetimes in memory that threads share --------------===//

#include "Barriers.h"

#include "mlir/Dialect/GPU/IR/GPUDialect.h"

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

bool analysis::isSharedByThreads(FunctionOpInterface function,
                                 Attribute space) {
  if (!space)
    return false;
  // NVVM and AMDGPU agree on this number, which means nothing on a host.
  constexpr int64_t kSharedSpace = 3;
  if (auto number = dyn_cast<IntegerAttr>(space))
    return number.getValue() == kSharedSpace &&
           function->getParentOfType<gpu::GPUModuleOp>();
  std::string name;
  llvm::raw_string_ostream(name) << space;
  return StringRef(name).contains_insensitive("workgroup") ||
         StringRef(name).starts_with("#nvvm.memory_space<shared");
}

Barriers::Barriers(const Timeline &timeline) : timeline(timeline) {
  for (const Timeline::Entry &entry : timeline.getEntries())
    if (llvm::is_contained({"gpu.barrier", "nvvm.barrier0", "rocdl.barrier",
                            "amdgpu.lds_barrier"},
                           entry.op->getName().getStringRef()))
      times[entry.op->getBlock()].push_back(entry.span.first);
}

/// A barrier counts only if it is in a block that holds the whole life, since
/// then no thread can touch the buffer and miss it. A life that reaches the end
/// of a loop's body goes on at its start, and so takes in the loop.
std::optional<Interval> Barriers::extend(Interval life, Time birth) const {
  Interval whole = timeline.getSpan(timeline.getBody());
  for (const Timeline::Entry *entry = &timeline.lookup(life.first); entry;
       entry = entry->parent) {
    Block *block = entry->op->getBlock();
    Interval span = timeline.getSpan(block);
    ArrayRef<Time> own;
    if (auto found = times.find(block); found != times.end())
      own = found->second;
    if (const Time *next = llvm::upper_bound(own, life.last);
        next != own.end() && span.first <= life.first)
      return Interval{life.first, *next};

    Interval outer = entry->parent ? entry->parent->span : whole;
    bool isLoop = entry->parent && entry->parent->kind == Execution::Loop;
    if (isLoop && birth > outer.first &&
        (own.empty() || own.front() > life.first))
      return std::nullopt;
    if (isLoop || !block->getParent()->hasOneBlock())
      life.include(outer);
    life.last = std::max(life.last, outer.last);
  }
  // A kernel ends with a barrier. Any other function may be called again.
  auto kernel = dyn_cast<gpu::GPUFuncOp>(timeline.getBody().getParentOp());
  return kernel && kernel.isKernel() ? life : whole;
}
