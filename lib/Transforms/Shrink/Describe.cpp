//===- Describe.cpp - From a block to a schedule, and back ----------------===//

#include "Schedule.h"

#include "Analysis/Completion.h"
#include "Analysis/OpFacts.h"
#include "Tiling.h"
#include "mlir/Dialect/Bufferization/IR/Bufferization.h"
#include "mlir/Dialect/Linalg/IR/Linalg.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/IR/Iterators.h"
#include "mlir/IR/TypeUtilities.h"

#include <numeric>

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

/// These keep the base pointer and the elements of their source, so the type of
/// the result says where it lies in the root.
static bool isStridedView(Operation *op) {
  return isa_and_nonnull<memref::SubViewOp, memref::ExpandShapeOp,
                         memref::CollapseShapeOp, memref::CastOp,
                         memref::ReinterpretCastOp, memref::TransposeOp>(op);
}

static Value getRoot(Value memref) {
  while (isStridedView(memref.getDefiningOp()))
    memref = memref.getDefiningOp()->getOperand(0);
  return memref;
}

static bool isStaticAlloc(Operation *op) {
  return isa<memref::AllocOp>(op) && op->getNumOperands() == 0;
}

void Schedule::floatPureOps() {
  Operation *firstNode = nullptr;
  for (Operation &op : llvm::make_early_inc_range(block)) {
    auto isReady = [&](Value operand) {
      Operation *source = operand.getDefiningOp();
      return !source || source->getBlock() != &block ||
             floating.contains(source);
    };
    // Any other op on a memref is a use, even if it is pure.
    bool isUse =
        !isStridedView(&op) &&
        llvm::any_of(op.getOperandTypes(), llvm::IsaPred<BaseMemRefType>);
    if (!isStaticAlloc(&op) &&
        (isUse || op.getNumRegions() > 0 || !isPure(&op) ||
         &op == &block.back() || !llvm::all_of(op.getOperands(), isReady))) {
      firstNode = firstNode ? firstNode : &op;
      continue;
    }
    floating.insert(&op);
    if (firstNode)
      op.moveBefore(firstNode);
  }
}

/// Says whether the op of `use` has read or written it, and kept nothing, by
/// the time that its node in `block` ends.
static bool isPlainAccess(OpOperand &use, Block &block) {
  Operation *op = use.getOwner();
  for (Operation *outer = op; outer->getBlock() != &block;) {
    outer = outer->getParentOp();
    if (!llvm::is_contained({"scf", "affine", "linalg"},
                            outer->getName().getDialectNamespace()))
      return false;
  }
  return isa<memref::DimOp>(op) ||
         (analysis::isDeclaredAccess(use) &&
          !analysis::Completion::isDmaStart(op) &&
          llvm::all_of(op->getResultTypes(), analysis::isPlainData) &&
          llvm::none_of(op->getOperandTypes(), [](Type type) {
            return isa<BaseMemRefType>(type) &&
                   isa<BaseMemRefType>(getElementTypeOrSelf(type));
          }));
}

static bool isReturn(Operation *op) {
  if (isa<bufferization::ToTensorOp>(op))
    return llvm::all_of(op->getUsers(), isReturn);
  return op->hasTrait<OpTrait::ReturnLike>() &&
         isa<FunctionOpInterface>(op->getParentOp());
}

/// It also removes the deallocs of a local storage.
Storage Schedule::classify(Value root) {
  Storage storage;
  storage.root = root;
  Operation *op = root.getDefiningOp();
  std::optional<View> view = View::of(root.getType());
  bool isOwn = op && op->getBlock() == &block;
  // A new view goes after its root, so that must not be a node, which can move.
  Block *home = root.getParentBlock();
  bool isInNode =
      home != &block && block.findAncestorOpInBlock(*home->getParentOp());
  if (view && view->isDense() && !isInNode && (!isOwn || floating.contains(op)))
    storage.count = view->getCount();
  if (auto global = dyn_cast_or_null<memref::GetGlobalOp>(op))
    if (auto symbol = symbols.lookupNearestSymbolFrom<memref::GlobalOp>(
            op, global.getNameAttr());
        symbol && symbol.getConstant())
      storage.kind = Storage::Kind::Constant;
  Type element = cast<BaseMemRefType>(root.getType()).getElementType();
  if (!isOwn || !isStaticAlloc(op) || storage.count == 0 ||
      !element.isIntOrIndexOrFloat())
    return storage;

  constexpr unsigned kByte = 8;
  unsigned bits = element.isIndex() ? IndexType::kInternalStorageBitWidth
                                    : element.getIntOrFloatBitWidth();
  storage.elementSize = static_cast<Bytes>(
      llvm::PowerOf2Ceil(llvm::divideCeil(std::max(bits, 1U), kByte)));
  storage.size = storage.count * storage.elementSize;
  // An attribute is a wish about this very buffer.
  bool isKnown = op->getDiscardableAttrs().empty(), isResult = false;
  SmallVector<Operation *, 1> frees;
  for (SmallVector<Value> aliases{root}; isKnown && !aliases.empty();) {
    for (OpOperand &use : aliases.pop_back_val().getUses()) {
      Operation *user = use.getOwner();
      if (!block.findAncestorOpInBlock(*user))
        isKnown = false;
      else if (isStridedView(user))
        aliases.push_back(user->getResult(0));
      else if (isa<memref::DeallocOp>(user) && user->getBlock() == &block)
        frees.push_back(user);
      else if (isReturn(user))
        isResult = true;
      else
        isKnown &= isPlainAccess(use, block);
    }
  }
  if (!isKnown)
    return storage;
  storage.kind = isResult ? Storage::Kind::Result : Storage::Kind::Local;
  storage.size = isResult ? 0 : storage.size;
  hadFrees |= !frees.empty();
  for (Operation *free : frees)
    free->erase();
  return storage;
}

StorageId Schedule::getStorage(Value memref) {
  Value root = getRoot(memref);
  auto [entry, isNew] = ids.try_emplace(root, storages.size());
  if (isNew)
    storages.push_back(classify(root));
  return entry->second;
}

/// Adds what `inner`, which is the op of `node` or inside it, does by itself.
void Schedule::addUses(Node &node, Operation *inner) {
  for (Value operand : inner->getOperands())
    if (Operation *source = operand.getDefiningOp();
        source && source->getBlock() == &block && !floating.contains(source))
      node.producers.push_back(source);
  if (isStridedView(inner))
    return;

  SmallVector<MemoryEffects::EffectInstance> effects;
  auto structured = dyn_cast<linalg::LinalgOp>(inner);
  if (auto interface = dyn_cast<MemoryEffectOpInterface>(inner);
      interface && !structured)
    interface.getEffects(effects);
  else if (!structured &&
           !inner->hasTrait<OpTrait::HasRecursiveMemoryEffects>())
    node.hasEffects = true;
  for (const MemoryEffects::EffectInstance &effect : effects)
    node.hasEffects |= !isa<MemoryEffects::Allocate>(effect.getEffect()) &&
                       !(effect.getValue() &&
                         isa<BaseMemRefType>(effect.getValue().getType()));

  for (OpOperand &operand : inner->getOpOperands()) {
    if (!isa<BaseMemRefType>(operand.get().getType()))
      continue;
    Operation *source = getRoot(operand.get()).getDefiningOp();
    if (isa_and_nonnull<memref::AllocOp, memref::AllocaOp>(source) &&
        node.op->isProperAncestor(source))
      continue;
    Use &use = node.uses.emplace_back();
    use.storage = getStorage(operand.get());
    use.operand = &operand;
    if (structured) {
      Block *body = structured.getBlock();
      use.writes = structured.isDpsInit(&operand);
      use.reads = operand.getOperandNumber() < body->getNumArguments() &&
                  !body->getArgument(operand.getOperandNumber()).use_empty();
    } else if (isa<memref::CopyOp>(inner)) {
      use.reads = operand.getOperandNumber() == 0;
      use.writes = !use.reads;
    } else if (analysis::isDeclaredAccess(operand) && !effects.empty()) {
      use.writes = llvm::any_of(
          effects, [&](const MemoryEffects::EffectInstance &effect) {
            return effect.getValue() == operand.get() &&
                   !isa<MemoryEffects::Read>(effect.getEffect());
          });
    } else {
      use.writes = !isReturn(inner) && !isa<memref::DimOp>(inner);
    }
  }
}

/// Says whether `expr` is a sum of loops with positive factors.
static bool isLinear(AffineExpr expr) {
  if (auto constant = dyn_cast<AffineConstantExpr>(expr))
    return constant.getValue() == 0;
  auto binary = dyn_cast<AffineBinaryOpExpr>(expr);
  if (!binary)
    return isa<AffineDimExpr>(expr);
  if (expr.getKind() == AffineExprKind::Add)
    return isLinear(binary.getLHS()) && isLinear(binary.getRHS());
  auto factor = dyn_cast<AffineConstantExpr>(binary.getRHS());
  return expr.getKind() == AffineExprKind::Mul && factor &&
         factor.getValue() > 0 && isLinear(binary.getLHS());
}

void Schedule::addLoops(Node &node) {
  std::optional<Nest> nest =
      node.hasEffects ? std::nullopt : describeNest(node.op);
  auto isSimple = [&](const Use &use) {
    if (use.operand->getOwner() != node.op)
      return !use.writes;
    AffineMap map = nest->maps[use.operand->getOperandNumber()];
    return llvm::all_of(map.getResults(), isLinear) &&
           (!use.writes ||
            map.isProjectedPermutation(/*allowZeroInResults=*/true));
  };
  if (!nest || !llvm::all_of(node.uses, isSimple))
    return;
  node.isNest = true;
  node.trips = nest->trips;
  node.isParallel = nest->isParallel;
  for (Use &use : node.uses)
    if (use.operand->getOwner() == node.op)
      use.map = nest->maps[use.operand->getOperandNumber()];

  node.isMove = isa<memref::CopyOp>(node.op);
  auto structured = dyn_cast<linalg::LinalgOp>(node.op);
  if (!structured)
    return;
  Block *body = structured.getBlock();
  node.arithmetic = llvm::range_size(body->without_terminator());
  if (node.arithmetic > 0 || structured.getNumDpsInits() != 1 ||
      llvm::is_contained(node.isParallel, false))
    return;
  Value value = body->getTerminator()->getOperand(0);
  if (value.getParentBlock() == body)
    value = node.op->getOperand(cast<BlockArgument>(value).getArgNumber());
  if (node.uses.size() == 1 && !isa<BaseMemRefType>(value.getType()))
    node.fillValue = value;
  node.isMove =
      node.uses.size() == 2 && node.uses[0].reads && !node.uses[1].reads;
}

const Node *Schedule::describe(Operation *op) {
  Node &node = pool.emplace_back();
  node.op = op;
  op->walk<WalkOrder::PreOrder>(
      [&](Operation *inner) { addUses(node, inner); });
  addLoops(node);
  for (Use &use : node.uses)
    if (std::optional<View> view = View::of(use.operand->get().getType());
        view && storages[use.storage].count > 0)
      setView(node, use, use.storage, *view);
  if (!node.isNest)
    node.innerLoad = getInnerLoad(op);
  return &node;
}

Schedule::Schedule(Block &block, SymbolTableCollection &symbols,
                   InnerLoadFn getInnerLoad)
    : block(block), symbols(symbols), getInnerLoad(getInnerLoad) {
  floatPureOps();
  for (auto alloc : llvm::to_vector(block.getOps<memref::AllocOp>()))
    getStorage(alloc);
  for (Operation &op : block)
    if (!floating.contains(&op))
      nodes.push_back(describe(&op));
  for (auto [at, node] : llvm::enumerate(nodes))
    for (const Use &use : node->uses)
      storages[use.storage].positions.push_back(at);

  live.resize(size() + 1);
  for (const Storage &storage : storages) {
    if (storage.positions.empty())
      continue;
    live[storage.getFirst()] += storage.size;
    live[storage.getLast() + 1] -= storage.size;
  }
  std::partial_sum(live.begin(), live.end(), live.begin());
}

void Schedule::finish() {
  // A `memref.copy` of one of our views would be a slow call into MLIR's
  // runtime.
  for (auto copy : llvm::make_early_inc_range(block.getOps<memref::CopyOp>())) {
    if (llvm::none_of(copy->getOperands(),
                      [](Value operand) {
                        auto view =
                            operand.getDefiningOp<memref::ReinterpretCastOp>();
                        return view && !view.getType().getLayout().isIdentity();
                      }) ||
        !describeNest(copy) ||
        !analysis::isPlainData(copy.getSource().getType().getElementType()))
      continue;
    OpBuilder builder(copy);
    linalg::CopyOp::create(builder, copy.getLoc(), copy.getSource(),
                           copy.getTarget());
    copy.erase();
  }

  DenseSet<Value> locals;
  for (const Storage &storage : storages)
    if (storage.isLocal())
      locals.insert(storage.root);
  // Asking the block for its order after each move would take quadratic time.
  DenseMap<Operation *, int64_t> times;
  SmallVector<Operation *> sinking;
  auto visit = [&](Operation *op) {
    bool isMemRef = isStridedView(op) ||
                    (isStaticAlloc(op) && locals.contains(op->getResult(0)));
    if (isMemRef && op->use_empty()) {
      floating.erase(op);
      op->erase();
    } else if (op->getBlock() == &block) {
      times.try_emplace(op, -static_cast<int64_t>(times.size()));
      if ((isMemRef || isStaticAlloc(op)) && floating.contains(op))
        sinking.push_back(op);
    }
  };
  for (Operation &op : llvm::make_early_inc_range(llvm::reverse(block)))
    op.walk<WalkOrder::PostOrder, ReverseIterator>(visit);

  // Users come first. Those of one node go before it in the order of `sinking`.
  struct Place {
    Operation *first = nullptr, *last = nullptr;
  };
  DenseMap<Operation *, Place> places;
  DenseMap<Operation *, Operation *> heads;
  for (Operation *op : sinking) {
    Place place;
    for (Operation *user : op->getUsers()) {
      user = block.findAncestorOpInBlock(*user);
      user = user ? user : &block.back();
      Place own =
          places.contains(user) ? places.lookup(user) : Place{user, user};
      if (!place.first || times[own.first] < times[place.first])
        place.first = own.first;
      if (!place.last || times[own.last] > times[place.last])
        place.last = own.last;
    }
    if (!place.first)
      continue;
    places[op] = place;
    Operation *&head =
        heads.try_emplace(place.first, place.first).first->second;
    op->moveBefore(std::exchange(head, op));
    if (hadFrees && locals.contains(op->getResult(0))) {
      OpBuilder builder(op->getContext());
      builder.setInsertionPointAfter(place.last);
      memref::DeallocOp::create(builder, op->getLoc(), op->getResult(0));
    }
  }
}
