//===- EmitCPatterns.h - What upstream does not convert to C ----*- C++ -*-===//

#ifndef IDEALLOC_LIB_CONVERSION_EMITCPATTERNS_H
#define IDEALLOC_LIB_CONVERSION_EMITCPATTERNS_H

#include "mlir/Transforms/DialectConversion.h"

#include <map>

namespace idealloc::conversion {

/// The small C functions that the converted ops call, by name. Only those that
/// are used are emitted, since a compiler warns of the others.
using Helpers = std::map<std::string, std::string>;

/// A memref with static strides becomes a pointer to its first element.
void addMemRefToPointer(mlir::TypeConverter &converter);

void populateMemRefToPointerPatterns(const mlir::TypeConverter &converter,
                                     mlir::RewritePatternSet &patterns,
                                     Helpers &helpers);

/// Converts the arith, math and cf ops that upstream leaves. Most need a
/// function of C's library or ours.
void populateLibraryCallPatterns(const mlir::TypeConverter &converter,
                                 mlir::RewritePatternSet &patterns,
                                 Helpers &helpers);

/// Replaces `op` with a call of the C function `name`.
mlir::LogicalResult replaceWithCall(mlir::ConversionPatternRewriter &rewriter,
                                    const mlir::TypeConverter &converter,
                                    mlir::Operation *op, llvm::StringRef name,
                                    mlir::ValueRange arguments);

/// A pattern that is a function, which may add helpers.
template <typename OpT>
void addPattern(
    mlir::RewritePatternSet &patterns, const mlir::TypeConverter &converter,
    std::function<mlir::LogicalResult(OpT, typename OpT::Adaptor,
                                      mlir::ConversionPatternRewriter &)>
        rewrite) {
  struct Pattern : mlir::OpConversionPattern<OpT> {
    Pattern(const mlir::TypeConverter &converter, mlir::MLIRContext *context,
            decltype(rewrite) rewrite)
        : mlir::OpConversionPattern<OpT>(converter, context),
          function(std::move(rewrite)) {}
    mlir::LogicalResult
    matchAndRewrite(OpT op, typename OpT::Adaptor adaptor,
                    mlir::ConversionPatternRewriter &rewriter) const override {
      return function(op, adaptor, rewriter);
    }
    decltype(rewrite) function;
  };
  patterns.add<Pattern>(converter, patterns.getContext(), std::move(rewrite));
}

} // namespace idealloc::conversion

#endif // IDEALLOC_LIB_CONVERSION_EMITCPATTERNS_H
