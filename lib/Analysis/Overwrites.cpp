//===- Overwrites.cpp - Ops that end the old contents of a buffer ---------===//

#include "Overwrites.h"

#include "Sweeps.h"
#include "mlir/Dialect/Linalg/IR/LinalgInterfaces.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

namespace {
/// How a linalg op walks over an operand.
struct Traversal {
  /// The loop of each dimension whose size is not one, outermost first.
  SmallVector<unsigned> loops;
  /// The trip counts of the other loops.
  SmallVector<int64_t> repeats;
};
} // namespace

/// Succeeds if each element of the buffer belongs to one value of the `loops`.
static std::optional<Traversal> getTraversal(const Access &access) {
  auto op = dyn_cast<linalg::LinalgOp>(access.operand->getOwner());
  auto type = dyn_cast<MemRefType>(access.operand->get().getType());
  if (!op || !type || !access.isWhole || !access.isSequential)
    return std::nullopt;
  Traversal traversal;
  AffineMap map = op.getMatchingIndexingMap(access.operand);
  for (auto [extent, index] :
       llvm::zip_equal(type.getShape(), map.getResults())) {
    auto loop = dyn_cast<AffineDimExpr>(index);
    if (extent == 1)
      continue;
    if (!loop || llvm::is_contained(traversal.loops, loop.getPosition()))
      return std::nullopt;
    traversal.loops.push_back(loop.getPosition());
  }
  if (traversal.loops.size() < map.getNumDims())
    for (auto [loop, trips] : llvm::enumerate(op.getStaticLoopRanges()))
      if (!llvm::is_contained(traversal.loops, loop))
        traversal.repeats.push_back(trips);
  return traversal;
}

/// Says whether `access` sets every element and reads none.
static bool isOverwrite(const Access &access) {
  OpOperand *operand = access.operand;
  if (auto copy = dyn_cast<memref::CopyOp>(operand->getOwner()))
    return access.isWhole && access.isSequential &&
           operand == &copy.getTargetMutable();
  auto op = dyn_cast<linalg::LinalgOp>(operand->getOwner());
  if (!op || !op.isDpsInit(operand))
    return false;
  Block *body = op.getBlock();
  if (operand->getOperandNumber() < body->getNumArguments() &&
      !body->getArgument(operand->getOperandNumber()).use_empty())
    return false;
  std::optional<Traversal> traversal = getTraversal(access);
  return traversal && llvm::all_of(traversal->repeats,
                                   [](int64_t trips) { return trips > 0; });
}

/// Says whether `accesses[index]` is the only access during its op.
static bool isAlone(ArrayRef<Access> accesses, size_t index) {
  Interval span = accesses[index].span;
  return (index == 0 || accesses[index - 1].span.last < span.first) &&
         (index + 1 == accesses.size() ||
          accesses[index + 1].span.first > span.last);
}

/// Says whether nothing from before `accesses[index]` is read after it.
static bool endsContents(ArrayRef<Access> accesses, size_t index) {
  return accesses[index].nest ||
         (isAlone(accesses, index) && isOverwrite(accesses[index]));
}

SmallVector<LiveRange, 1> analysis::splitRanges(const Root &root, Time birth,
                                                const Timeline &timeline) {
  // Backwards, find the overwrites that dominate all accesses up to the next
  // one.
  ArrayRef<Access> accesses = root.accesses;
  SmallVector<size_t> starts{accesses.size()};
  for (size_t index = accesses.size(); index-- > 0;) {
    const Access &access = accesses[index];
    Block *block =
        (access.nest ? access.nest : access.operand->getOwner())->getBlock();
    bool isNearest = block == Value(root.value).getParentBlock();
    // An overwrite next to the allocation gains nothing by being the first
    // access.
    if ((index == 0 && isNearest) || !endsContents(accesses, index))
      continue;
    if (isNearest ||
        accesses[starts.back() - 1].span.last <= timeline.getSpan(block).last)
      starts.push_back(index);
  }

  // Forwards, drop those that a loop of the life before reaches past.
  SmallVector<LiveRange, 1> ranges;
  Time rangeBirth = birth;
  size_t begin = 0;
  for (size_t next : llvm::reverse(starts)) {
    if (next > begin) {
      Interval span = timeline.extendOverLoops(
          {accesses[begin].span.first, accesses[next - 1].span.last},
          rangeBirth);
      if (next < accesses.size() && span.last >= accesses[next].span.first)
        continue;
      ranges.push_back({span, accesses.slice(begin, next - begin)});
    }
    begin = next;
    if (next < accesses.size())
      rangeBirth = accesses[next].span.first;
  }
  return ranges;
}

bool analysis::canWriteOver(const LiveRange &output, const LiveRange &input,
                            const Timeline &timeline) {
  const Access &write = output.accesses.front();
  if (output.span.first != write.span.first ||
      input.span.last != write.span.last || !endsContents(output.accesses, 0))
    return false;
  if (write.nest) {
    for (const Access &read : llvm::reverse(input.accesses)) {
      if (read.span.last < write.span.first)
        return true;
      if (!readsJustBefore(read, write, timeline))
        return false;
    }
    return false;
  }
  std::optional<Traversal> order = getTraversal(write);
  if (!order ||
      llvm::any_of(order->repeats, [](int64_t trips) { return trips != 1; }))
    return false;

  Operation *op = write.operand->getOwner();
  for (const Access &read : llvm::reverse(input.accesses)) {
    if (read.span.last < write.span.first)
      break;
    if (read.operand->getOwner() != op ||
        cast<linalg::LinalgOp>(op).isDpsInit(read.operand))
      return false;
    std::optional<Traversal> other = getTraversal(read);
    if (!other || other->loops != order->loops)
      return false;
  }
  return true;
}
