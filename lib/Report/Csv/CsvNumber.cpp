//===- CsvNumber.cpp - Whole numbers as people write them -----------------===//

#include "CsvNumber.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringExtras.h"

#include <array>
#include <charconv>

using namespace idealloc;
using namespace llvm;

constexpr const char *kNotNumber = "is not a number";
constexpr const char *kNotWhole = "is not a whole number";
constexpr const char *kOverflow = "overflows 64 bits";

static bool isDigits(StringRef text) {
  return !text.empty() && all_of(text, isDigit);
}

/// Says whether `text` is like 12,345,678 with `mark` in place of the commas.
static bool isGrouped(StringRef text, StringRef mark) {
  SmallVector<StringRef> groups;
  text.split(groups, mark);
  return groups.size() > 1 && all_of(groups, isDigits) &&
         groups[0].size() <= 3 && groups[0][0] != '0' &&
         all_of(drop_begin(groups),
                [](StringRef group) { return group.size() == 3; });
}

/// Sets `digits` if `text` is digits, with or without marks between thousands.
static bool ungroup(StringRef text, std::string &digits) {
  // The last two are the no-break space and the narrow one.
  constexpr std::array<StringRef, 7> kMarks = {
      ",", ".", " ", "'", "_", "\xC2\xA0", "\xE2\x80\xAF"};
  if (!isDigits(text) &&
      none_of(kMarks, [&](StringRef mark) { return isGrouped(text, mark); }))
    return false;
  copy_if(text, std::back_inserter(digits), isDigit);
  return true;
}

/// Scientific notation is exact only if it spells out every digit.
static const char *expandExponent(StringRef mantissa, StringRef power,
                                  std::string &digits) {
  auto [whole, fraction] = mantissa.split(mantissa.contains(',') ? ',' : '.');
  power.consume_front("+");
  int exponent = 0;
  if (!isDigits(whole) || !all_of(fraction, isDigit) ||
      power.getAsInteger(10, exponent))
    return kNotNumber;
  if (exponent < 0)
    return kNotWhole;
  if (static_cast<size_t>(exponent) > fraction.size())
    return "is in scientific notation, which has lost digits; export the "
           "column as whole numbers";
  digits = (whole + fraction.take_front(exponent)).str();
  return fraction.drop_front(exponent).ltrim('0').empty() ? nullptr : kNotWhole;
}

static const char *getDigits(StringRef text, std::string &digits,
                             bool &wasFloat) {
  if (size_t at = text.find_insensitive('e'); at != StringRef::npos) {
    wasFloat = true;
    return expandExponent(text.take_front(at), text.drop_front(at + 1), digits);
  }
  size_t mark = text.find_last_of(".,");
  StringRef whole = text.take_front(mark);
  if (mark != StringRef::npos && isDigits(whole) &&
      isGrouped(text, text.substr(mark, 1)))
    return "is ambiguous: its mark may be a thousands separator or a decimal "
           "point; write plain digits";
  if (ungroup(text, digits))
    return nullptr;
  StringRef fraction = mark == StringRef::npos ? "" : text.drop_front(mark + 1);
  if (mark == StringRef::npos || whole.contains(text[mark]) ||
      !all_of(fraction, isDigit) || !ungroup(whole, digits))
    return kNotNumber;
  wasFloat = true;
  return fraction.ltrim('0').empty() ? nullptr : kNotWhole;
}

const char *csv::parseNumber(StringRef cell, int64_t &value) {
  auto [end, status] = std::from_chars(cell.begin(), cell.end(), value);
  if (end == cell.end() && !cell.empty())
    return status == std::errc() ? nullptr : kOverflow;

  bool isNegative =
      cell.consume_front("-") || cell.consume_front("\xE2\x88\x92");
  if (!isNegative)
    cell.consume_front("+");
  if (cell.consume_front_insensitive("0x")) {
    if (cell.empty() || !all_of(cell, isHexDigit))
      return kNotNumber;
    if (cell.getAsInteger(16, value))
      return kOverflow;
  } else {
    std::string digits;
    bool wasFloat = false;
    if (const char *fault = getDigits(cell, digits, wasFloat))
      return fault;
    if (StringRef(digits).getAsInteger(10, value))
      return kOverflow;
    if (wasFloat && value > int64_t(1) << 53)
      return "was a floating-point number above 2^53, which has lost digits; "
             "export the column as whole numbers";
  }
  value = isNegative ? -value : value;
  return nullptr;
}
