//===- Units.cpp - Parses amounts of memory -------------------------------===//

#include "idealloc/Planner/Units.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

#include <cmath>

using namespace idealloc;
using namespace llvm;

/// Returns the bytes in 0.`digits` units of 2^`shift`, rounded down.
static uint64_t scaleFraction(StringRef digits, int shift) {
  uint64_t bytes = 0;
  for (char digit : reverse(digits))
    bytes = (bytes + (static_cast<uint64_t>(digit - '0') << shift)) / 10;
  return bytes;
}

Expected<Bytes> idealloc::parseBytes(StringRef text) {
  StringRef rest = text.trim(), fraction;
  unsigned radix = rest.consume_front_insensitive("0x") ? 16 : 10;
  uint64_t count = 0;
  bool malformed = rest.consumeInteger(radix, count);
  if (radix == 10 && rest.consume_front(".")) {
    fraction = rest.take_while(isDigit);
    rest = rest.drop_front(fraction.size());
    malformed |= fraction.empty();
  }
  // As in a linker script, K is 1024. KB could be that or 1000.
  int shift = StringSwitch<int>(rest.ltrim())
                  .CasesLower({"", "b"}, 0)
                  .CasesLower({"k", "kib"}, 10)
                  .CasesLower({"m", "mib"}, 20)
                  .CasesLower({"g", "gib"}, 30)
                  .CasesLower({"t", "tib"}, 40)
                  .Default(-1);
  if (malformed || shift < 0 || (shift == 0 && !fraction.empty()))
    return createStringError("'" + text +
                             "' is not an amount of bytes; write a whole "
                             "number, or a number with KiB, MiB, GiB or TiB");
  uint64_t extra = scaleFraction(fraction, shift);
  if (count > (static_cast<uint64_t>(kMaxBytes) - extra) >> shift)
    return createStringError("'" + text + "' is over the limit of 2^61 bytes");
  return static_cast<Bytes>((count << shift) + extra);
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
