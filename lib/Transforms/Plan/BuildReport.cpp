//===- BuildReport.cpp - Describes a plan in the user's terms -------------===//

#include "ArenaIo.h"
#include "Diagnostics.h"
#include "idealloc/Analysis/Attributes.h"
#include "mlir/IR/AsmState.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/JSON.h"

using namespace idealloc;
using namespace idealloc::transforms;
using namespace mlir;

static std::string describeLocation(Location location) {
  std::string text;
  llvm::raw_string_ostream os(text);
  if (auto place = location->findInstanceOf<FileLineColLoc>())
    os << place.getFilename().getValue() << ':' << place.getLine() << ':'
       << place.getColumn();
  return text;
}

/// Returns the name in the op's location, or else its name in the printed IR.
static std::string getName(Operation *op, AsmState &names) {
  if (auto named = op->getLoc()->findInstanceOf<NameLoc>())
    return llvm::json::isUTF8(named.getName())
               ? named.getName().str()
               : llvm::json::fixUTF8(named.getName());
  std::string text;
  llvm::raw_string_ostream os(text);
  op->getResult(0).printAsOperand(os, names);
  return text;
}

static ReportedArena describeArena(const ArenaPlan &arena,
                                   const FunctionPlan &function,
                                   AsmState &names) {
  const ArenaContents &contents = arena.contents;
  ReportedArena report;
  report.owner = FunctionOpInterface(function.lifetimes.function).getName();
  report.io = describeIo(arena);
  report.traffic = arena.traffic;
  report.isPerThread = contents.body.has_value();
  report.memorySpace = printMemorySpace(contents.memorySpace);
  report.isScaled = contents.isScaled();
  report.alignment = contents.alignment;
  report.capacity = arena.capacity;
  report.replaced = countReplacedBytes(arena);
  report.plan = arena.plan;
  report.problem = contents.problem;
  report.ids.resize(contents.problem.buffers.size());

  llvm::StringSet<> taken;
  auto add = [&](const std::string &name, Operation *op, Buffer buffer,
                 size_t slot) {
    report.buffers.push_back({name, describeLocation(op->getLoc()), buffer,
                              arena.plan.offsets[slot], slot});
    std::string &id = report.ids[slot];
    if (id.empty())
      for (id = name; !taken.insert(id).second;)
        id += "#" + std::to_string(slot);
  };
  for (const Allocation &allocation : contents.allocations) {
    std::string name = getName(allocation.op, names);
    for (const Life &life : allocation.lives) {
      Bytes alignment = contents.isScaled()
                            ? allocation.alignment
                            : contents.problem.buffers[life.slot].alignment;
      add(name, allocation.op,
          {life.lower, life.upper, allocation.size, alignment, allocation.pin},
          life.slot);
    }
  }
  for (CallSlot call : arena.calls)
    add(("call @" + cast<SymbolRefAttr>(call.call.getCallableForCallee())
                        .getLeafReference()
                        .getValue())
            .str(),
        call.call, contents.problem.buffers[call.slot], call.slot);
  for (const ArenaPlan &inner : function.arenas)
    if (inner.slices && &function.arenas[inner.slices->arena] == &arena)
      add("threads", inner.contents.body->block->getParentOp(),
          contents.problem.buffers[inner.slices->slot], inner.slices->slot);
  return report;
}

/// Whatever the attribute lacks, or has in another form, is left out.
static std::optional<ReportedShrink> readShrink(Operation *module) {
  auto summary =
      module ? module->getAttrOfType<DictionaryAttr>(kShrunkAttrName) : nullptr;
  if (!summary)
    return std::nullopt;
  auto getNumber = [](DictionaryAttr fields, StringRef name) {
    auto number = fields.getAs<IntegerAttr>(name);
    return number ? static_cast<Bytes>(
                        number.getValue().getLimitedValue(kMaxBytes))
                  : 0;
  };
  ReportedShrink shrink{
      getNumber(summary, "before"), getNumber(summary, "after"), {}};
  if (auto steps = summary.getAs<ArrayAttr>("steps"))
    for (Attribute entry : steps)
      if (auto fields = dyn_cast<DictionaryAttr>(entry);
          fields && fields.getAs<StringAttr>("kind"))
        shrink.steps.push_back({fields.getAs<StringAttr>("kind").str(),
                                getNumber(fields, "count"),
                                getNumber(fields, "bytes")});
  return shrink;
}

Report idealloc::buildReport(const ModulePlan &plan) {
  Report report;
  for (const FunctionPlan &function : plan.functions) {
    FunctionOpInterface op = function.lifetimes.function;
    if (!report.shrink)
      report.shrink = readShrink(op->getParentOp());
    AsmState names(op, OpPrintingFlags().assumeVerified().useLocalScope());
    for (const ArenaPlan &arena : function.arenas)
      report.arenas.push_back(describeArena(arena, function, names));
    for (const SkippedAllocation &skip : function.lifetimes.skipped)
      report.skipped.push_back({op.getName().str(), getName(skip.op, names),
                                describeLocation(skip.op->getLoc()),
                                skip.reason});
  }
  return report;
}
