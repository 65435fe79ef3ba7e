//===- Diagnostics.cpp - Errors and remarks about arenas ------------------===//

#include "Diagnostics.h"

#include "idealloc/Analysis/Attributes.h"
#include "mlir/IR/Diagnostics.h"
#include "mlir/IR/Remarks.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

std::string transforms::describeMemorySpace(Attribute space) {
  return space ? "memory space " + printMemorySpace(space)
               : "the default memory space";
}

std::string transforms::printMemorySpace(Attribute space) {
  std::string text;
  llvm::raw_string_ostream os(text);
  if (space)
    space.print(os, /*elideType=*/true);
  return text;
}

Bytes transforms::countReplacedBytes(const ArenaPlan &arena) {
  Bytes total = 0;
  for (const Allocation &allocation : arena.contents.allocations)
    if (allocation.hasFirstLife)
      total = std::min(total + allocation.size, kMaxBytes);
  return total;
}

/// Returns the op that uses `slot`, at `time` if there are several.
static Operation *getOwner(const FunctionPlan &function, const ArenaPlan &arena,
                           size_t slot, Time time = 0) {
  for (const ArenaPlan &inner : function.arenas)
    if (inner.slices && &function.arenas[inner.slices->arena] == &arena &&
        inner.slices->slot == slot)
      return inner.contents.body->block->getParentOp();
  for (const CallSlot &call : arena.calls)
    if (call.slot == slot)
      return call.call;
  Operation *owner = nullptr;
  for (const Allocation &allocation : arena.contents.allocations)
    for (const Life &life : allocation.lives)
      if (life.slot == slot &&
          (!owner || (life.lower <= time && time < life.upper)))
        owner = allocation.op;
  return owner;
}

static StringRef describeOwner(Operation *owner) {
  if (isa<CallOpInterface>(owner))
    return "the scratch of this call";
  return owner->getNumRegions() > 0 ? "the scratch of this loop's threads"
                                    : "this buffer";
}

void transforms::reportBadProblem(const FunctionPlan &function,
                                  const ArenaPlan &arena, llvm::Error error) {
  llvm::handleAllErrors(
      std::move(error),
      [&](const BufferError &fault) {
        Operation *owner = getOwner(function, arena, fault.buffer);
        InFlightDiagnostic diagnostic = emitError(owner->getLoc())
                                        << describeOwner(owner) << " "
                                        << fault.cause;
        if (fault.other) {
          diagnostic << " another buffer";
          diagnostic.attachNote(
              getOwner(function, arena, *fault.other)->getLoc())
              << "the other buffer is here";
        }
      },
      [&](const llvm::ErrorInfoBase &fault) {
        emitError(function.lifetimes.function->getLoc(), fault.message());
      });
}

/// Adds a note at each of the largest buffers that are live at the peak.
static void notePeak(InFlightDiagnostic &diagnostic,
                     const FunctionPlan &function, const ArenaPlan &arena) {
  const std::vector<Buffer> &buffers = arena.contents.problem.buffers;
  LoadStep peak = getPeak(arena.contents.problem);
  SmallVector<size_t> live;
  for (const Piece &piece : getPieces(arena.contents.problem))
    if (piece.buffer.lower <= peak.time && peak.time < piece.buffer.upper)
      live.push_back(piece.row);
  llvm::stable_sort(live, [&](size_t a, size_t b) {
    return buffers[a].size > buffers[b].size;
  });
  constexpr size_t kMaxNotes = 5;
  for (size_t slot : ArrayRef(live).take_front(kMaxNotes)) {
    Operation *owner = getOwner(function, arena, slot, peak.time);
    diagnostic.attachNote(owner->getLoc())
        << buffers[slot].size << " of the " << peak.load
        << " bytes live at the peak are " << describeOwner(owner);
  }
}

void transforms::reportOverCapacity(const FunctionPlan &function,
                                    const ArenaPlan &arena) {
  FunctionOpInterface op = function.lifetimes.function;
  InFlightDiagnostic diagnostic =
      emitError(op.getLoc())
      << "the arena of '" << op.getName() << "' is over the capacity of "
      << describeMemorySpace(arena.contents.memorySpace) << ": "
      << describeMisfit(arena.plan, arena.capacity.value_or(0));
  if (!op->getParentOp() || !op->getParentOp()->hasAttr(kShrunkAttrName))
    diagnostic << "; shrink=free or shrink=max of idealloc-pipeline may lower "
                  "the peak";
  notePeak(diagnostic, function, arena);
}

void transforms::reportCannotShrink(const FunctionPlan &function,
                                    const ArenaPlan &arena, Bytes capacity,
                                    bool hasStreamed) {
  FunctionOpInterface op = function.lifetimes.function;
  InFlightDiagnostic diagnostic =
      emitError(op.getLoc())
      << "'" << op.getName() << "' does not fit the capacity of "
      << describeMemorySpace(arena.contents.memorySpace)
      << ": the least size reached is " << arena.getSize() << " bytes, but "
      << capacity << " are available"
      << (hasStreamed ? "" : "; try level=max, or shrink=max");
  // The peak begins where a life does, and the first of them to end has its op.
  Time peak = getPeak(arena.contents.problem).time;
  const Life *first = nullptr;
  for (const Allocation &allocation : arena.contents.allocations)
    for (const Life &life : allocation.lives)
      if (life.end && life.lower <= peak && peak < life.upper &&
          (!first || life.upper < first->upper))
        first = &life;
  if (first)
    diagnostic.attachNote(first->end->getLoc())
        << "'" << first->end->getName()
        << "' forbids less: the buffers below are live when it is reached";
  notePeak(diagnostic, function, arena);
}

static std::string describeArena(const ArenaPlan &arena) {
  const ArenaContents &contents = arena.contents;
  return llvm::formatv(
      "arena of {0} bytes{1} in {2} (lower bound {3}; {4}) replaces {5} bytes "
      "in {6} allocation{7}",
      arena.getSize(),
      std::string(contents.isScaled() ? " times a run-time size" : "") +
          (contents.body ? " for each thread" : ""),
      describeMemorySpace(contents.memorySpace), arena.plan.lowerBound,
      describeStatus(arena.plan), countReplacedBytes(arena),
      contents.allocations.size(), contents.allocations.size() == 1 ? "" : "s");
}

void idealloc::emitRemarks(const ModulePlan &plan) {
  for (const FunctionPlan &function : plan.functions) {
    FunctionOpInterface op = function.lifetimes.function;
    auto named = [&](StringRef name) {
      return remark::RemarkOpts::name(name)
          .category("idealloc")
          .function(op.getName());
    };
    for (const ArenaPlan &arena : function.arenas)
      if (auto note = remark::passed(op.getLoc(), named("Arena")))
        note << describeArena(arena);
    for (const SkippedAllocation &skip : function.lifetimes.skipped)
      if (auto note = remark::missed(skip.op->getLoc(), named("NotPlanned")))
        note << "not planned: " + skip.reason;
  }
}
