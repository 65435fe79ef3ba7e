//===- Completion.cpp - When an access is over ----------------------------===//

#include "Completion.h"

#include "mlir/Dialect/Affine/IR/AffineOps.h"
#include "mlir/Dialect/Async/IR/Async.h"
#include "mlir/Dialect/GPU/IR/GPUDialect.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"

using namespace idealloc;
using namespace idealloc::analysis;
using namespace mlir;

bool Completion::hasToken(Operation *op) {
  if (auto gpuOp = dyn_cast<gpu::AsyncOpInterface>(op))
    return static_cast<bool>(gpuOp.getAsyncToken());
  return isa<async::ExecuteOp>(op);
}

bool Completion::isDmaStart(Operation *op) {
  return isa<memref::DmaStartOp, affine::AffineDmaStartOp>(op);
}

bool Completion::isDmaWait(Operation *op) {
  return isa<memref::DmaWaitOp, affine::AffineDmaWaitOp>(op);
}

static bool isSameTag(memref::DmaStartOp start, memref::DmaWaitOp wait) {
  return llvm::equal(start.getTagIndices(), wait.getTagIndices());
}

static bool isSameTag(affine::AffineDmaStartOp start,
                      affine::AffineDmaWaitOp wait) {
  return start.getTagMap() == wait.getTagMap() &&
         llvm::equal(start.getTagIndices(), wait.getTagIndices());
}

/// Transfers that share a tag may end in any order, so this follows the tag
/// until it has seen as many waits as starts, counting from the start of the
/// block.
template <typename StartOp, typename WaitOp>
static Operation *findDmaWait(StartOp start) {
  Value tag = start.getTagMemRef();
  auto getChange = [&](Operation &op) {
    if (auto other = dyn_cast<StartOp>(op);
        other && other.getTagMemRef() == tag)
      return 1;
    auto wait = dyn_cast<WaitOp>(op);
    return wait && wait.getTagMemRef() == tag ? -1 : 0;
  };
  // Further back than this, unmatched starts would make the search quadratic.
  constexpr int kLookBehind = 64;
  int pending = 1, balance = 0, steps = 0;
  for (Operation *op = start->getPrevNode(); op && steps++ < kLookBehind;
       op = op->getPrevNode())
    pending = std::max(pending, 1 + (balance += getChange(*op)));

  Operation *last = nullptr;
  bool isMatched = false;
  for (Operation *op = start->getNextNode(); op && (pending > 0 || !isMatched);
       op = op->getNextNode()) {
    int change = getChange(*op);
    pending += change;
    if (change < 0) {
      isMatched |= isSameTag(start, cast<WaitOp>(op));
      last = op;
    }
  }
  return isMatched && pending <= 0 ? last : nullptr;
}

/// The group may be awaited after a loop or a branch that holds `add`.
Operation *Completion::findGroupWait(Operation *add) const {
  Operation *best = nullptr;
  for (const Timeline::Entry *entry = &timeline.lookup(add);
       !best && entry &&
       (entry->op == add || entry->kind <= Execution::Parallel);
       entry = entry->parent)
    for (Operation *user : cast<async::AddToGroupOp>(add).getGroup().getUsers())
      if (isa<async::AwaitAllOp>(user) &&
          user->getBlock() == entry->op->getBlock() &&
          timeline.lookup(user).span.first > entry->span.last &&
          (!best ||
           timeline.lookup(user).span.first < timeline.lookup(best).span.first))
        best = user;
  return best;
}

/// Only a user in the same block is certain to run, and on the same token.
Operation *Completion::findTokenWait(Operation *op) const {
  Operation *best = nullptr;
  for (Value result : op->getResults()) {
    if (!isa<async::TokenType, async::ValueType, gpu::AsyncTokenType>(
            result.getType()))
      continue;
    for (Operation *user : result.getUsers()) {
      if (user->getBlock() != op->getBlock())
        continue;
      Operation *wait = nullptr;
      if (hasToken(user))
        wait = waits.lookup(user);
      else if (isa<async::AwaitOp, gpu::WaitOp>(user))
        wait = user;
      else if (isa<async::AddToGroupOp>(user))
        wait = findGroupWait(user);
      if (wait && (!best || timeline.lookup(wait).span.first <
                                timeline.lookup(best).span.first))
        best = wait;
    }
  }
  return best;
}

Completion::Completion(const Timeline &timeline) : timeline(timeline) {
  for (const Timeline::Entry &entry : llvm::reverse(timeline.getEntries())) {
    Operation *wait = nullptr;
    if (auto start = dyn_cast<memref::DmaStartOp>(entry.op))
      wait = findDmaWait<memref::DmaStartOp, memref::DmaWaitOp>(start);
    else if (auto start = dyn_cast<affine::AffineDmaStartOp>(entry.op))
      wait =
          findDmaWait<affine::AffineDmaStartOp, affine::AffineDmaWaitOp>(start);
    else if (hasToken(entry.op))
      wait = findTokenWait(entry.op);
    else
      continue;
    waits[entry.op] = wait;
  }
}

Activity Completion::getActivity(const Timeline::Entry &entry) const {
  Activity activity{entry.span};
  for (const Timeline::Entry *outer = &entry; outer;
       outer = outer->isSequential ? nullptr : outer->parent) {
    if (outer != &entry && outer->kind == Execution::Unknown) {
      activity.obstacle = outer->op;
      break;
    }
    if (outer->kind > Execution::Loop)
      activity.span.include(outer->span);
    auto found = waits.find(outer->op);
    if (found == waits.end())
      continue;
    Operation *wait = found->second;
    if (!wait) {
      activity.obstacle = outer->op;
      break;
    }
    Operation *launcher = wait->getBlock()->findAncestorOpInBlock(*outer->op);
    activity.span.include(timeline.lookup(wait).span);
    activity.allocatedBy =
        std::min(activity.allocatedBy, timeline.lookup(launcher).span.first);
    activity.isInBackground = true;
  }
  return activity;
}
