//===- Units.cpp - Parses amounts of memory -------------------------------===//

#include "idealloc/Planner/Units.h"

#include "llvm/ADT/StringSwitch.h"

#include <cmath>

using namespace idealloc;
using namespace llvm;

Expected<Bytes> idealloc::parseBytes(StringRef text) {
  StringRef rest = text.trim();
  unsigned radix = rest.consume_front_insensitive("0x") ? 16 : 10;
  uint64_t count = 0;
  bool malformed = rest.consumeInteger(radix, count);
  int shift = StringSwitch<int>(rest.ltrim())
                  .CasesLower({"", "b"}, 0)
                  .CaseLower("kib", 10)
                  .CaseLower("mib", 20)
                  .CaseLower("gib", 30)
                  .CaseLower("tib", 40)
                  .Default(-1);
  if (malformed || shift < 0)
    return createStringError("'" + text +
                             "' is not an amount of bytes; write a whole "
                             "number, alone or with KiB, MiB, GiB or TiB");
  if (count > static_cast<uint64_t>(kMaxBytes >> shift))
    return createStringError("'" + text + "' is over the limit of 2^61 bytes");
  return static_cast<Bytes>(count << shift);
}

Expected<Fragmentation> idealloc::parseFragmentation(StringRef text) {
  Fragmentation result;
  StringRef number = text.trim();
  if (number.consume_back("%")) {
    if (number.getAsDouble(result.percent) || !std::isfinite(result.percent) ||
        result.percent < 0)
      return createStringError("'" + text + "' is not a percentage");
    return result;
  }
  if (Error error = parseBytes(text).moveInto(result.bytes))
    return createStringError(toString(std::move(error)) +
                             ", or a percentage such as 5%");
  return result;
}

Expected<double> idealloc::parseSeconds(StringRef text) {
  StringRef number = text.trim();
  double unit = 1, count = 0;
  if (number.consume_back("ms"))
    unit = 1e-3;
  else if (number.consume_back("m"))
    unit = 60;
  else
    number.consume_back("s");
  if (number.getAsDouble(count) || !std::isfinite(count) || count < 0)
    return createStringError(
        "'" + text +
        "' is not a time; write seconds, or a number with ms, s or m");
  return count * unit;
}
