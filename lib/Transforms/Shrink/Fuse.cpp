//===- Fuse.cpp - Computes an elementwise result where it is read ---------===//

#include "Rules.h"

#include "mlir/Dialect/Linalg/IR/Linalg.h"
#include "mlir/IR/IRMapping.h"

#include <map>

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

/// Past this many operands, a loop runs out of registers and streams of memory.
constexpr size_t kMaxOperands = 16;
/// A producer is copied into no more consumers than this.
constexpr size_t kMaxConsumers = 8;

namespace {
/// A consumer with the producer's inputs in place of its result.
struct Fused {
  Position at;
  const Node *old;
  /// The memref inputs come first, then the old op's other uses.
  Node node;
  size_t numInputs = 0;
  /// For each operand of the consumer, its input in the new op, or those that
  /// the producer's body needs.
  SmallVector<SmallVector<size_t, 3>> sources;
};

class Fusion {
public:
  Fusion(Context &context, Position at)
      : context(context), schedule(context.schedule), at(at),
        producer(*schedule[at]) {}

  bool tryFuse();

private:
  std::optional<Fused> plan(Position consumer);
  Operation *create(const Fused &fused);

  Context &context;
  Schedule &schedule;
  Position at;
  const Node &producer;
  StorageId result = 0;
  /// The elements that the fused ops compute.
  double computed = 0;
};
} // namespace

std::optional<Fused> Fusion::plan(Position consumer) {
  const Node &old = *schedule[consumer];
  auto op = dyn_cast<linalg::LinalgOp>(old.op);
  // Users match contractions and convolutions to libraries by their names.
  bool reduces = llvm::is_contained(old.isParallel, false);
  if (!op || !old.isNest ||
      (reduces && !isa<linalg::GenericOp, linalg::ReduceOp>(old.op)) ||
      (reduces && producer.uses.size() == 1))
    return std::nullopt;

  Fused fused{consumer, &old, old, 0, {}};
  fused.node.uses.clear();
  fused.node.isMove = false;
  fused.sources.resize(op.getNumDpsInputs());
  auto addInput = [&](const Use &use) -> size_t {
    for (auto [index, other] : llvm::enumerate(fused.node.uses))
      if (use.view && other.storage == use.storage && other.view == use.view &&
          other.map == use.map)
        return index;
    fused.node.uses.push_back(use);
    return fused.numInputs++;
  };
  SmallVector<Use, 2> others;
  SmallVector<View, 1> walks;
  for (const Use &use : old.uses) {
    bool isInput = use.map && !use.writes;
    if (use.storage != result) {
      if (isInput)
        fused.sources[use.operand->getOperandNumber()].push_back(addInput(use));
      else
        others.push_back(use);
      continue;
    }
    if (!isInput || !use.view)
      return std::nullopt;
    if (!llvm::is_contained(walks, *use.walk)) {
      walks.push_back(*use.walk);
      computed += static_cast<double>(use.walk->getCount());
    }
    for (const Use &input : llvm::drop_end(producer.uses)) {
      std::optional<View> view =
          Remap(*producer.uses.back().walk, *input.walk).apply(*use.view);
      if (!view)
        return std::nullopt;
      Use moved = use;
      schedule.setView(old, moved, input.storage, *view);
      fused.sources[use.operand->getOperandNumber()].push_back(addInput(moved));
    }
  }
  llvm::append_range(fused.node.uses, others);
  return fused.node.uses.size() <= kMaxOperands
             ? std::optional(std::move(fused))
             : std::nullopt;
}

/// Copies the body of `op`, with `getInput` for its memref inputs, and returns
/// what it yields. `values` has its outputs already.
static SmallVector<Value>
inlineBody(OpBuilder &builder, linalg::LinalgOp op, IRMapping values,
           function_ref<Value(OpOperand *)> getInput) {
  for (OpOperand *input : op.getDpsInputOperands())
    values.map(op.getMatchingBlockArgument(input),
               isa<MemRefType>(input->get().getType()) ? getInput(input)
                                                       : input->get());
  for (Operation &inner : op.getBlock()->without_terminator())
    builder.clone(inner, values);
  return llvm::map_to_vector(
      op.getBlock()->getTerminator()->getOperands(),
      [&](Value value) { return values.lookupOrDefault(value); });
}

Operation *Fusion::create(const Fused &fused) {
  auto first = cast<linalg::LinalgOp>(producer.op),
       second = cast<linalg::LinalgOp>(fused.old->op);
  OpBuilder builder(second);
  Location location = builder.getFusedLoc({first.getLoc(), second.getLoc()});
  SmallVector<Value> inputs;
  SmallVector<AffineMap> maps;
  for (const Use &use : ArrayRef(fused.node.uses).take_front(fused.numInputs)) {
    inputs.push_back(use.view
                         ? schedule.createView(use.storage, *use.view, location)
                         : use.operand->get());
    maps.push_back(use.map);
  }
  for (OpOperand &output : second.getDpsInitsMutable())
    maps.push_back(second.getMatchingIndexingMap(&output));

  auto fillBody = [&](OpBuilder &body, Location, ValueRange arguments) {
    std::map<SmallVector<size_t, 3>, Value> elements;
    IRMapping outputs;
    outputs.map(
        second.getBlock()->getArguments().drop_front(second.getNumDpsInputs()),
        arguments.drop_front(inputs.size()));
    linalg::YieldOp::create(
        body, location,
        inlineBody(body, second, outputs, [&](OpOperand *input) {
          const auto &sources = fused.sources[input->getOperandNumber()];
          if (llvm::none_of(fused.old->uses, [&](const Use &use) {
                return use.operand == input && use.storage == result;
              }))
            return arguments[sources.front()];
          Value &element = elements[sources];
          size_t next = 0;
          if (!element)
            element = inlineBody(body, first, {}, [&](OpOperand *) {
                        return arguments[sources[next++]];
                      }).front();
          return element;
        }));
  };
  return linalg::GenericOp::create(builder, location, inputs,
                                   second.getDpsInits(), maps,
                                   second.getIteratorTypesArray(), fillBody);
}

/// Each element is computed from the same values by the same ops as before, if
/// no input has been written in between.
bool Fusion::tryFuse() {
  auto op = dyn_cast<linalg::LinalgOp>(producer.op);
  if (!op || !producer.isNest || op.getNumDpsInits() != 1 ||
      !llvm::all_of(producer.uses,
                    [](const Use &use) { return use.walk.has_value(); }))
    return false;
  const Use &output = producer.uses.back();
  result = output.storage;
  const Storage &storage = schedule.get(result);
  SmallVector<Position> consumers(llvm::drop_begin(storage.positions));
  consumers.erase(llvm::unique(consumers), consumers.end());
  if (!storage.isLocal() || !output.overwrites() || !output.isOneToOne() ||
      storage.getFirst() != at || consumers.empty() ||
      consumers.front() == at || consumers.size() > kMaxConsumers ||
      op.hasIndexSemantics() || !context.isHot(result))
    return false;

  SmallVector<Fused, 1> fused;
  bool losesName =
      !isa<linalg::GenericOp, linalg::FillOp>(producer.op) && !producer.isMove;
  for (Position consumer : consumers) {
    std::optional<Fused> one = plan(consumer);
    if (!one)
      return false;
    losesName |= !isa<linalg::GenericOp>(one->old->op);
    fused.push_back(std::move(*one));
  }
  double extra = static_cast<double>(producer.arithmetic) *
                 (computed - static_cast<double>(storage.count));
  if (extra > context.spareArithmetic ||
      llvm::any_of(llvm::drop_end(producer.uses), [&](const Use &input) {
        return schedule.isWritten(input.storage, at + 1, consumers.back());
      }))
    return false;

  Edit edit{{at, nullptr}};
  for (const Fused &one : fused)
    edit.emplace_back(one.at, &schedule.copy(one.node));
  if (!schedule.tryEdit(edit, /*mustLower=*/losesName || extra > 0))
    return false;
  context.spareArithmetic -= std::max(extra, 0.0);
  context.steps.push_back({Step::Kind::Fuse, op.getLoc(), storage.size});
  for (const Fused &one : fused) {
    schedule.updateNode(one.at, create(one));
    one.old->op->erase();
  }
  op->erase();
  return true;
}

/// Going backwards, a chain folds into its last op, and a value that it reads
/// twice then has one consumer.
bool shrink::fuse(Context &context) {
  bool changed = false;
  for (Position at : llvm::reverse(llvm::seq(context.schedule.size())))
    if (context.schedule[at])
      changed |= Fusion(context, at).tryFuse();
  return changed;
}
