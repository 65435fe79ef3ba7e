//===- Summary.cpp - Says what shrinking has done -------------------------===//

#include "Summary.h"

#include "idealloc/Analysis/Attributes.h"
#include "mlir/IR/Remarks.h"

#include <map>

using namespace idealloc;
using namespace idealloc::shrink;
using namespace mlir;

/// Returns the name of `kind` in reports, and what it does.
static std::pair<StringRef, StringRef> describe(Step::Kind kind) {
  switch (kind) {
  case Step::Kind::Fill:
    return {"fill", "filled here, in place of a copy of a fill"};
  case Step::Kind::Drop:
    return {"drop", "dropped, as nothing reads its result"};
  case Step::Kind::ReadThrough:
    return {"read-through", "its readers now read its source"};
  case Step::Kind::WriteInPlace:
    return {"write-in-place", "its source is now computed in its destination"};
  case Step::Kind::Fuse:
    return {"fuse", "fused into its readers"};
  case Step::Kind::Reorder:
    return {"reorder", "its users were moved closer together"};
  case Step::Kind::ShareBorders:
    return {"share-borders", "its rows now share their borders"};
  case Step::Kind::Stream:
    return {"stream", "streamed"};
  }
  llvm_unreachable("unknown step");
}

void Summary::add(const Outcomes &outcomes) {
  for (const auto &[function, outcome] : outcomes)
    llvm::append_range(steps[SymbolTable::getSymbolName(function)],
                       outcome.steps);
}

void Summary::finish(ModuleOp module, Bytes before, Bytes after) const {
  module.walk<WalkOrder::PreOrder>([&](FunctionOpInterface function) {
    const auto *found = steps.find(SymbolTable::getSymbolName(function));
    if (found != steps.end() && !function.isExternal() &&
        llvm::any_of(found->second, [](const Step &step) {
          return step.kind == Step::Kind::WriteInPlace;
        }))
      fillBorders(function);
    return WalkResult::skip();
  });

  auto named = [](StringRef name) {
    return remark::RemarkOpts::name(name).category("idealloc");
  };
  std::map<Step::Kind, std::pair<int64_t, Bytes>> totals;
  for (const auto &[function, own] : steps) {
    for (const Step &step : own) {
      ++totals[step.kind].first;
      totals[step.kind].second += step.bytes;
      auto note =
          remark::passed(step.location, named("Shrink").function(function));
      if (!note)
        continue;
      std::string text = describe(step.kind).second.str();
      if (step.kind == Step::Kind::Stream)
        text +=
            llvm::formatv(" {0} ops in {1} strips", step.numOps, step.numStrips)
                .str();
      note << llvm::formatv("{0}, which saves {1} bytes there", text,
                            step.bytes)
                  .str();
    }
  }
  if (auto note = remark::passed(module.getLoc(), named("Shrunk")))
    note << llvm::formatv(
                "the arena goes from {0} to {1} bytes, which saves {2}", before,
                after, before - after)
                .str();
  if (totals.empty())
    return;

  Builder builder(module);
  auto number = [&](StringRef name, int64_t value) {
    return builder.getNamedAttr(name, builder.getI64IntegerAttr(value));
  };
  SmallVector<Attribute> kinds;
  for (auto [kind, total] : totals)
    kinds.push_back(builder.getDictionaryAttr(
        {builder.getNamedAttr("kind",
                              builder.getStringAttr(describe(kind).first)),
         number("count", total.first), number("bytes", total.second)}));
  module->setAttr(
      kShrunkAttrName,
      builder.getDictionaryAttr(
          {number("before", before), number("after", after),
           builder.getNamedAttr("steps", builder.getArrayAttr(kinds))}));
}
