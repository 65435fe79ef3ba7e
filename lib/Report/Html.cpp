//===- Html.cpp - The plot of a plan --------------------------------------===//

#include "JsonText.h"
#include "idealloc/Report/Report.h"

using namespace idealloc;
using namespace llvm;

// The build wraps each of these files in a raw string literal.
constexpr StringLiteral kPage =
#include "Plot.html.inc"
    ;
constexpr StringLiteral kScript =
#include "Plot.js.inc"
    ;

/// Times count from `origin`, since a script's numbers have only 53 bits.
static void writeArena(json::OStream &out, const ReportedArena &arena) {
  Time origin = kMaxTime;
  for (const ReportedBuffer &entry : arena.buffers)
    origin = std::min(origin, entry.buffer.lower);
  auto since = [&](Time time) {
    return static_cast<uint64_t>(time) - static_cast<uint64_t>(origin);
  };

  std::string title = arena.owner;
  if (!arena.memorySpace.empty())
    title += ", memory space " + arena.memorySpace;
  if (arena.isScaled)
    title += ", per unit of a run-time size";
  if (arena.isPerThread)
    title += ", for each thread";
  out.attribute("title", toJsonText(title));
  out.attribute("origin", std::to_string(origin));
  out.attribute("size", arena.plan.makespan);
  out.attribute("bound", arena.plan.lowerBound);
  out.attribute("capacity", arena.capacity);
  out.attribute("status", describeStatus(arena.plan));
  out.attributeArray("load", [&] {
    for (LoadStep step : getLoadCurve(arena.problem))
      out.value(json::Array{since(step.time), step.load});
  });
  out.attributeArray("buffers", [&] {
    for (const ReportedBuffer &entry : arena.buffers)
      out.value(json::Array{since(entry.buffer.lower),
                            since(entry.buffer.upper), entry.offset,
                            entry.buffer.size, toJsonText(entry.name),
                            toJsonText(entry.location)});
  });
}

void idealloc::writeHtml(raw_ostream &os, const Report &report) {
  std::string data;
  raw_string_ostream stream(data);
  json::OStream out(stream);
  out.array([&] {
    for (const ReportedArena &arena : report.arenas)
      out.object([&] { writeArena(out, arena); });
  });

  auto [head, rest] = kPage.split("@DATA@");
  auto [middle, tail] = rest.split("@SCRIPT@");
  os << head;
  // These occur only inside strings. With no '<', no name can end the element.
  for (char c : data) {
    if (c == '<')
      os << "\\u003c";
    else if (c == '>')
      os << "\\u003e";
    else
      os << c;
  }
  os << middle << kScript << tail;
}
