//===- Json.cpp - The JSON report -----------------------------------------===//

#include "JsonText.h"
#include "idealloc/Report/Report.h"

using namespace idealloc;
using namespace llvm;

static void writeBuffer(json::OStream &out, const ReportedBuffer &entry) {
  out.attribute("name", toJsonText(entry.name));
  out.attribute("location", toJsonText(entry.location));
  out.attribute("size", entry.buffer.size);
  out.attribute("alignment", entry.buffer.alignment);
  out.attribute("lower", entry.buffer.lower);
  out.attribute("upper", entry.buffer.upper);
  out.attribute("offset", entry.offset);
  out.attribute("slot", entry.slot);
  out.attribute("pinned", entry.buffer.pin.has_value());
}

static void writeArena(json::OStream &out, const ReportedArena &arena) {
  out.attribute("function", toJsonText(arena.owner));
  out.attribute("memory_space", arena.memorySpace.empty()
                                    ? nullptr
                                    : toJsonText(arena.memorySpace));
  out.attribute("scaled", arena.isScaled);
  out.attribute("size", arena.plan.makespan);
  out.attribute("alignment", arena.alignment);
  out.attribute("start_address", arena.problem.startAddress);
  out.attribute("capacity", arena.capacity);
  out.attribute("max_load", arena.plan.maxLoad);
  out.attribute("lower_bound", arena.plan.lowerBound);
  out.attribute("replaced", arena.replaced);
  out.attribute("status", stringify(arena.plan.status));
  out.attribute("stage", stringify(arena.plan.stage));
  out.attribute("effort", arena.plan.effort);
  out.attributeArray("buffers", [&] {
    for (const ReportedBuffer &entry : arena.buffers)
      out.object([&] { writeBuffer(out, entry); });
  });
  out.attributeArray("gaps", [&] {
    for (const Gap &gap : arena.problem.gaps)
      out.value(json::Object{
          {"slot", gap.buffer}, {"lower", gap.lower}, {"upper", gap.upper}});
  });
  out.attributeArray("io", [&] {
    for (const ReportedIo &io : arena.io)
      out.value(json::Object{{"role", toJsonText(io.role)},
                             {"index", io.index},
                             {"offset", io.offset},
                             {"size", io.size},
                             {"shape", json::Array(io.shape)},
                             {"element_type", toJsonText(io.elementType)}});
  });
  out.attribute("traffic", json::Array(arena.traffic));
  out.attribute("per_thread", arena.isPerThread);
  out.attribute("bank_size", arena.problem.bankSize);
  out.attributeArray("apart", [&] {
    for (const std::vector<size_t> &slots : arena.problem.apart)
      out.value(json::Array(slots));
  });
}

static void writeShrink(json::OStream &out, const ReportedShrink &shrink) {
  out.attribute("before", shrink.before);
  out.attribute("after", shrink.after);
  out.attribute("saved", shrink.before - shrink.after);
  out.attributeArray("steps", [&] {
    for (const ReportedShrink::Steps &steps : shrink.steps)
      out.value(json::Object{{"kind", toJsonText(steps.kind)},
                             {"count", steps.count},
                             {"bytes", steps.bytes}});
  });
}

void idealloc::writeJson(raw_ostream &os, const Report &report) {
  json::OStream out(os, /*IndentSize=*/2);
  out.object([&] {
    out.attribute("version", kReportVersion);
    out.attributeArray("arenas", [&] {
      for (const ReportedArena &arena : report.arenas)
        out.object([&] { writeArena(out, arena); });
    });
    out.attributeArray("skipped", [&] {
      for (const ReportedSkip &skip : report.skipped)
        out.object([&] {
          out.attribute("function", toJsonText(skip.owner));
          out.attribute("name", toJsonText(skip.name));
          out.attribute("location", toJsonText(skip.location));
          out.attribute("reason", toJsonText(skip.reason));
        });
    });
    if (report.shrink)
      out.attributeObject("shrink", [&] { writeShrink(out, *report.shrink); });
  });
  os << '\n';
}
