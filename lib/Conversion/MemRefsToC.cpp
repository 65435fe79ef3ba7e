//===- MemRefsToC.cpp - Memrefs as C pointers -----------------------------===//
//
// Upstream makes a memref an array, which has no views. Here it is a pointer to
// its first element, and the strides in its type give the rest.
//
// An arena is an array of bytes that is used as other types, which C allows
// only through `memcpy`. So each access is a `memcpy` of one element, which
// compilers turn into a plain load or store.
//
//===----------------------------------------------------------------------===//

#include "CNames.h"
#include "EmitCPatterns.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/EmitC/IR/EmitC.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/Utils/StaticValueUtils.h"
#include "mlir/IR/DialectResourceBlobManager.h"
#include "llvm/Support/FormatVariadic.h"

using namespace idealloc;
using namespace idealloc::conversion;
using namespace mlir;
using Rewriter = ConversionPatternRewriter;

static SmallVector<int64_t> getStrides(MemRefType type) {
  return type.getStridesAndOffset().first;
}

void conversion::addMemRefToPointer(TypeConverter &converter) {
  converter.addConversion([&converter](BaseMemRefType base) -> Type {
    auto type = dyn_cast<MemRefType>(base);
    if (!type || !type.isStrided() || getCType(type.getElementType()).empty())
      return nullptr;
    // The stride of a dimension with one element is never used.
    for (auto [size, stride] :
         llvm::zip_equal(type.getShape(), getStrides(type)))
      if (size != 1 && ShapedType::isDynamic(stride))
        return nullptr;
    return emitc::PointerType::get(
        converter.convertType(type.getElementType()));
  });
}

/// Creates `pointer` + `constant` + the sum of `indices` times `strides`.
static Value advance(Rewriter &rewriter, Value pointer,
                     ArrayRef<OpFoldResult> indices, ArrayRef<int64_t> strides,
                     int64_t constant = 0) {
  Location location = pointer.getLoc();
  Type type = emitc::PtrDiffTType::get(rewriter.getContext());
  auto literal = [&](int64_t number) -> Value {
    return emitc::LiteralOp::create(rewriter, location, type,
                                    std::to_string(number));
  };
  Value sum;
  auto add = [&](Value term) {
    sum =
        sum ? emitc::AddOp::create(rewriter, location, type, sum, term) : term;
  };
  for (auto [index, stride] : llvm::zip_equal(indices, strides)) {
    if (stride == 0 || ShapedType::isDynamic(stride))
      continue;
    if (std::optional<int64_t> number = getConstantIntValue(index)) {
      constant += *number * stride;
      continue;
    }
    Value term = rewriter.getRemappedValue(cast<Value>(index));
    add(stride == 1 ? term
                    : emitc::MulOp::create(rewriter, location, type, term,
                                           literal(stride)));
  }
  if (constant != 0)
    add(literal(constant));
  if (!sum)
    return pointer;
  Value element = emitc::SubscriptOp::create(
      rewriter, location, cast<TypedValue<emitc::PointerType>>(pointer), sum);
  return emitc::AddressOfOp::create(rewriter, location, pointer.getType(),
                                    element);
}

/// Returns the array that holds a static buffer. C has none of no elements.
static emitc::ArrayType getArrayType(const TypeConverter &converter,
                                     MemRefType type) {
  if (!converter.convertType(type) || !type.hasStaticShape() ||
      !type.getLayout().isIdentity())
    return nullptr;
  return emitc::ArrayType::get({std::max<int64_t>(type.getNumElements(), 1)},
                               converter.convertType(type.getElementType()));
}

/// This goes right before a declaration. It may not ask for less than the type
/// has.
static void align(Rewriter &rewriter, Location location,
                  std::optional<uint64_t> alignment, MemRefType type) {
  if (alignment > 1)
    emitc::VerbatimOp::create(rewriter, location,
                              llvm::formatv("_Alignas({0}) _Alignas({1})",
                                            *alignment,
                                            getCType(type.getElementType()))
                                  .str(),
                              ValueRange());
}

/// Returns the elements of `global` as one row, or null if they cannot be read.
static DenseElementsAttr getFlatValue(memref::GlobalOp global) {
  auto flat = RankedTensorType::get({global.getType().getNumElements()},
                                    global.getType().getElementType());
  if (auto dense = dyn_cast<DenseElementsAttr>(global.getInitialValueAttr()))
    return dense.reshape(flat);
  auto resource =
      dyn_cast<DenseResourceElementsAttr>(global.getInitialValueAttr());
  bool isSplat = false;
  return resource && DenseElementsAttr::isValidRawBuffer(
                         flat, resource.getData(), isSplat)
             ? DenseElementsAttr::getFromRawBuffer(flat, resource.getData())
             : nullptr;
}

static LogicalResult convertGlobal(const TypeConverter &converter,
                                   memref::GlobalOp op, Rewriter &rewriter) {
  emitc::ArrayType type = getArrayType(converter, op.getType());
  bool hasValue = type && !op.isExternal() && !op.isUninitialized() &&
                  op.getType().getNumElements() > 0;
  Attribute value = hasValue ? getFlatValue(op) : nullptr;
  if (!type || (hasValue && !value))
    return failure();
  // The printer takes no dense attribute of indices.
  if (hasValue && op.getType().getElementType().isIndex()) {
    std::string list;
    llvm::raw_string_ostream os(list);
    llvm::interleaveComma(cast<DenseElementsAttr>(value).getValues<int64_t>(),
                          os);
    value = emitc::OpaqueAttr::get(op.getContext(), "{" + list + "}");
  }
  align(rewriter, op.getLoc(), op.getAlignment(), op.getType());
  rewriter.replaceOpWithNewOp<emitc::GlobalOp>(
      op, op.getSymName(), type, value, op.isExternal(),
      op.isPrivate() && !op.isExternal(), op.getConstant());
  return success();
}

static void addStorage(const TypeConverter &converter,
                       RewritePatternSet &patterns) {
  addPattern<memref::GlobalOp>(patterns, converter,
                               [&](auto op, auto, Rewriter &rewriter) {
                                 return convertGlobal(converter, op, rewriter);
                               });
  // A cast is the only way to drop `const`, and EmitC has none from an array.
  addPattern<memref::GetGlobalOp>(
      patterns, converter,
      [&](memref::GetGlobalOp op, auto, Rewriter &rewriter) {
        Type type = converter.convertType(op.getType());
        if (type)
          rewriter.replaceOpWithNewOp<emitc::LiteralOp>(
              op, type,
              llvm::formatv("(({0} *){1})",
                            getCType(op.getType().getElementType()),
                            op.getName())
                  .str());
        return success(type != nullptr);
      });
  addPattern<memref::AllocaOp>(
      patterns, converter, [&](memref::AllocaOp op, auto, Rewriter &rewriter) {
        emitc::ArrayType type = getArrayType(converter, op.getType());
        if (!type)
          return failure();
        Location location = op.getLoc();
        Value zero = emitc::LiteralOp::create(rewriter, location,
                                              rewriter.getIndexType(), "0");
        align(rewriter, location, op.getAlignment(), op.getType());
        Value array = emitc::VariableOp::create(
            rewriter, location, type,
            emitc::OpaqueAttr::get(op.getContext(), ""));
        Value first = emitc::SubscriptOp::create(
            rewriter, location, cast<TypedValue<emitc::ArrayType>>(array),
            zero);
        rewriter.replaceOpWithNewOp<emitc::AddressOfOp>(
            op, converter.convertType(op.getType()), first);
        return success();
      });
  addPattern<memref::AllocOp>(
      patterns, converter, [&](memref::AllocOp op, auto, Rewriter &rewriter) {
        emitc::ArrayType type = getArrayType(converter, op.getType());
        if (!type)
          return failure();
        // C wants a size that is a multiple of the alignment.
        constexpr uint64_t kLeastAlignment = 16;
        StringRef element = getCType(op.getType().getElementType());
        uint64_t alignment =
            std::max(op.getAlignment().value_or(1), kLeastAlignment);
        Value call = emitc::LiteralOp::create(
            rewriter, op.getLoc(), converter.convertType(op.getType()),
            llvm::formatv("aligned_alloc({0}, sizeof({1}) * {2})", alignment,
                          element,
                          llvm::alignTo(type.getNumElements(), alignment))
                .str());
        rewriter.replaceOpWithNewOp<emitc::CastOp>(op, call.getType(), call);
        return success();
      });
  addPattern<memref::DeallocOp>(
      patterns, converter, [&](auto op, auto adaptor, Rewriter &rewriter) {
        return replaceWithCall(rewriter, converter, op, "free",
                               adaptor.getMemref());
      });
}

static void addViews(const TypeConverter &converter,
                     RewritePatternSet &patterns) {
  auto keepPointer = [&](auto op, auto adaptor, Rewriter &rewriter) {
    if (!converter.convertType(op->getResult(0).getType()))
      return failure();
    rewriter.replaceOp(op, adaptor.getOperands().front());
    return success();
  };
  addPattern<memref::CastOp>(patterns, converter, keepPointer);
  addPattern<memref::ExpandShapeOp>(patterns, converter, keepPointer);
  addPattern<memref::CollapseShapeOp>(patterns, converter, keepPointer);
  addPattern<memref::TransposeOp>(patterns, converter, keepPointer);
  addPattern<memref::ReshapeOp>(patterns, converter, keepPointer);
  addPattern<memref::AssumeAlignmentOp>(patterns, converter, keepPointer);
  addPattern<memref::MemorySpaceCastOp>(patterns, converter, keepPointer);
  addPattern<memref::SubViewOp>(
      patterns, converter,
      [&](memref::SubViewOp op, auto adaptor, Rewriter &rewriter) {
        if (!converter.convertType(op.getType()))
          return failure();
        rewriter.replaceOp(op, advance(rewriter, adaptor.getSource(),
                                       op.getMixedOffsets(),
                                       getStrides(op.getSourceType())));
        return success();
      });
  // Its offset counts from the base, which is before the first element of its
  // source.
  addPattern<memref::ReinterpretCastOp>(
      patterns, converter,
      [&](memref::ReinterpretCastOp op, auto adaptor, Rewriter &rewriter) {
        int64_t old = cast<MemRefType>(op.getSource().getType())
                          .getStridesAndOffset()
                          .second;
        if (!converter.convertType(op.getType()) || ShapedType::isDynamic(old))
          return failure();
        rewriter.replaceOp(op, advance(rewriter, adaptor.getSource(),
                                       op.getMixedOffsets(), {1}, -old));
        return success();
      });
  addPattern<memref::ViewOp>(
      patterns, converter,
      [&](memref::ViewOp op, auto adaptor, Rewriter &rewriter) {
        Type type = converter.convertType(op.getType());
        if (type)
          rewriter.replaceOpWithNewOp<emitc::CastOp>(
              op, type,
              advance(rewriter, adaptor.getSource(), {op.getByteShift()}, {1}));
        return success(type != nullptr);
      });
}

void conversion::populateMemRefToPointerPatterns(const TypeConverter &converter,
                                                 RewritePatternSet &patterns,
                                                 Helpers &helpers) {
  addStorage(converter, patterns);
  addViews(converter, patterns);
  addPattern<memref::LoadOp>(
      patterns, converter,
      [&](memref::LoadOp op, auto adaptor, Rewriter &rewriter) {
        StringRef type = getCType(op.getType());
        std::string name = ("idealloc_load_" + type).str();
        helpers[name] =
            llvm::formatv("static inline {0} {1}(const {0} *p) {{ {0} v; "
                          "memcpy(&v, p, sizeof v); return v; }",
                          type, name);
        return replaceWithCall(rewriter, converter, op, name,
                               advance(rewriter, adaptor.getMemref(),
                                       getAsOpFoldResult(op.getIndices()),
                                       getStrides(op.getMemRefType())));
      });
  addPattern<memref::StoreOp>(
      patterns, converter,
      [&](memref::StoreOp op, auto adaptor, Rewriter &rewriter) {
        StringRef type = getCType(op.getValue().getType());
        std::string name = ("idealloc_store_" + type).str();
        helpers[name] = llvm::formatv("static inline void {1}({0} *p, {0} v) "
                                      "{{ memcpy(p, &v, sizeof v); }",
                                      type, name);
        return replaceWithCall(rewriter, converter, op, name,
                               {advance(rewriter, adaptor.getMemref(),
                                        getAsOpFoldResult(op.getIndices()),
                                        getStrides(op.getMemRefType())),
                                adaptor.getValue()});
      });
}
