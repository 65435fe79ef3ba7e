//===- LibraryCalls.cpp - Scalar ops that upstream leaves -----------------===//

#include "CNames.h"
#include "EmitCPatterns.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/EmitC/IR/EmitC.h"
#include "mlir/Dialect/Math/IR/Math.h"
#include "llvm/Support/FormatVariadic.h"

using namespace idealloc;
using namespace idealloc::conversion;
using namespace mlir;
using Rewriter = ConversionPatternRewriter;

LogicalResult conversion::replaceWithCall(Rewriter &rewriter,
                                          const TypeConverter &converter,
                                          Operation *op, StringRef name,
                                          ValueRange arguments) {
  SmallVector<Type, 1> types;
  if (failed(converter.convertTypes(op->getResultTypes(), types)))
    return failure();
  rewriter.replaceOpWithNewOp<emitc::CallOpaqueOp>(op, types, name, arguments);
  return success();
}

/// `name` is that of the function on `double`.
template <typename OpT>
static void addLibm(const TypeConverter &converter, RewritePatternSet &patterns,
                    StringRef name) {
  addPattern<OpT>(patterns, converter,
                  [&converter, name](OpT op, auto adaptor, Rewriter &rewriter) {
                    if (!op.getType().isF32() && !op.getType().isF64())
                      return failure();
                    return replaceWithCall(
                        rewriter, converter, op,
                        (name + (op.getType().isF32() ? "f" : "")).str(),
                        adaptor.getOperands());
                  });
}

/// In `definition`, {0} is the helper's name, {1} the type of the op's first
/// operand and {2} that of its result.
template <typename OpT>
static void addHelper(const TypeConverter &converter,
                      RewritePatternSet &patterns, Helpers &helpers,
                      const char *definition) {
  addPattern<OpT>(
      patterns, converter,
      [&, definition](OpT op, auto adaptor, Rewriter &rewriter) {
        StringRef from = getCType(op->getOperand(0).getType());
        StringRef to =
            op->getNumResults() ? getCType(op->getResult(0).getType()) : "void";
        if (from.empty() || to.empty())
          return failure();
        std::string name = ("idealloc_" + op->getName().stripDialect() + "_" +
                            from + (from == to ? "" : "_" + to.str()))
                               .str();
        helpers[name] =
            "static inline " +
            llvm::formatv(/*Validate=*/false, definition, name, from, to).str();
        return replaceWithCall(rewriter, converter, op, name,
                               adaptor.getOperands());
      });
}

/// Upstream converts the bitwise ops on integers only.
template <typename OpT, typename COpT>
static void addBitwiseOnIndex(const TypeConverter &converter,
                              RewritePatternSet &patterns) {
  addPattern<OpT>(
      patterns, converter, [](OpT op, auto adaptor, Rewriter &rewriter) {
        if (!op.getType().isIndex())
          return failure();
        rewriter.replaceOpWithNewOp<COpT>(op, adaptor.getLhs().getType(),
                                          adaptor.getLhs(), adaptor.getRhs());
        return success();
      });
}

void conversion::populateLibraryCallPatterns(const TypeConverter &converter,
                                             RewritePatternSet &patterns,
                                             Helpers &helpers) {
  addBitwiseOnIndex<arith::AndIOp, emitc::BitwiseAndOp>(converter, patterns);
  addBitwiseOnIndex<arith::OrIOp, emitc::BitwiseOrOp>(converter, patterns);
  addBitwiseOnIndex<arith::XOrIOp, emitc::BitwiseXorOp>(converter, patterns);

  addLibm<arith::MaxNumFOp>(converter, patterns, "fmax");
  addLibm<arith::MinNumFOp>(converter, patterns, "fmin");
  addLibm<arith::RemFOp>(converter, patterns, "fmod");
  addLibm<math::CbrtOp>(converter, patterns, "cbrt");
  addLibm<math::CopySignOp>(converter, patterns, "copysign");
  addLibm<math::CoshOp>(converter, patterns, "cosh");
  addLibm<math::ErfOp>(converter, patterns, "erf");
  addLibm<math::Exp2Op>(converter, patterns, "exp2");
  addLibm<math::ExpM1Op>(converter, patterns, "expm1");
  addLibm<math::FmaOp>(converter, patterns, "fma");
  addLibm<math::Log10Op>(converter, patterns, "log10");
  addLibm<math::Log1pOp>(converter, patterns, "log1p");
  addLibm<math::Log2Op>(converter, patterns, "log2");
  addLibm<math::LogOp>(converter, patterns, "log");
  addLibm<math::RoundEvenOp>(converter, patterns, "nearbyint");
  addLibm<math::SinhOp>(converter, patterns, "sinh");
  addLibm<math::SqrtOp>(converter, patterns, "sqrt");
  addLibm<math::TanOp>(converter, patterns, "tan");
  addLibm<math::TanhOp>(converter, patterns, "tanh");
  addLibm<math::AtanOp>(converter, patterns, "atan");
  addLibm<math::TruncOp>(converter, patterns, "trunc");

  // Upstream's expansion of these two takes the zeros to be equal.
  addHelper<arith::MaximumFOp>(
      converter, patterns, helpers,
      "{1} {0}({1} a, {1} b) {{ return a > b ? a : b > a ? b : a != b ? a + b "
      ": signbit(a) ? b : a; }");
  addHelper<arith::MinimumFOp>(
      converter, patterns, helpers,
      "{1} {0}({1} a, {1} b) {{ return a < b ? a : b < a ? b : a != b ? a + b "
      ": signbit(a) ? a : b; }");
  addHelper<arith::BitcastOp>(
      converter, patterns, helpers,
      "{2} {0}({1} a) {{ {2} b; memcpy(&b, &a, sizeof b); return b; }");
  addHelper<math::AbsIOp>(
      converter, patterns, helpers,
      "{1} {0}({1} a) {{ return a < 0 ? ({1})(0 - (uint64_t)a) : a; }");
  addHelper<cf::AssertOp>(converter, patterns, helpers,
                          "void {0}(bool holds) {{ if (!holds) abort(); }");
}
