//===- CsvSyntax.cpp - Rows and cells -------------------------------------===//

#include "CsvSyntax.h"

#include "idealloc/Report/Csv.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"

using namespace idealloc;
using namespace idealloc::csv;
using namespace llvm;

static bool endsLine(char c) { return c == '\n' || c == '\r'; }

const char *RowScanner::scanQuoted(size_t &position, size_t limit) {
  SmallString<64> value;
  cells.emplace_back();
  while (true) {
    size_t close = text.take_front(limit).find('"', ++position);
    if (close == StringRef::npos)
      return limit < text.size()
                 ? "a quote is not closed within the limit of 1 MiB for a row"
                 : "a quote is never closed";
    value += text.slice(position, close);
    position = close + 1;
    if (position >= limit || text[position] != '"')
      break;
    value += '"';
  }
  cells.back() = value.str().copy(storage);
  while (position < limit && text[position] == ' ')
    ++position;
  if (position < limit && text[position] != delimiter &&
      !endsLine(text[position]))
    return "text follows a closing quote; write a quote inside a cell as two";
  return nullptr;
}

const char *RowScanner::scan(size_t &position) {
  cells.clear();
  storage.Reset();
  size_t rowStart = position, at = position;
  size_t limit = std::min(text.size(), at + kMaxCsvLineBytes + 1);
  const char *data = text.data();
  for (bool hasMore = true; hasMore;) {
    size_t start = at;
    while (at < limit && data[at] == ' ')
      ++at;
    if (at < limit && data[at] == '"') {
      if (const char *fault = scanQuoted(at, limit))
        return fault;
    } else {
      while (at < limit && data[at] != delimiter && !endsLine(data[at]))
        ++at;
      cells.emplace_back(data + start, at - start);
    }
    if (at - rowStart > kMaxCsvLineBytes)
      return "the line is over the limit of 1 MiB";
    if (cells.size() > kMaxCsvColumns)
      return "the row is over the limit of 1024 columns";
    hasMore = at < limit && data[at] == delimiter;
    at += at < limit;
  }
  position = at + (at > 0 && at < text.size() && data[at - 1] == '\r' &&
                   data[at] == '\n');
  return nullptr;
}

StringRef csv::trimCell(StringRef cell) {
  constexpr StringRef kNoBreakSpace = "\xC2\xA0";
  if (cell.empty() || (isAlnum(cell.front()) && isAlnum(cell.back())))
    return cell;
  do
    cell = cell.trim();
  while (cell.consume_front(kNoBreakSpace) || cell.consume_back(kNoBreakSpace));
  return cell;
}

/// Looks past apostrophes, so that text that only looks escaped survives too.
static bool isFormula(StringRef text) {
  if (text.empty() || isAlnum(text.front()))
    return false;
  text = text.ltrim('\'').ltrim(' ');
  if (text.empty() || !StringRef("=+-@\t\r").contains(text.front()))
    return false;
  bool isNumber =
      (text.front() == '-' || text.front() == '+') &&
      text.drop_front().find_first_not_of("0123456789.") == StringRef::npos;
  return !isNumber;
}

StringRef csv::unescapeFormula(StringRef cell) {
  return cell.starts_with("'") && isFormula(cell) ? cell.drop_front() : cell;
}

void csv::writeCell(raw_ostream &os, StringRef text) {
  StringRef escape = isFormula(text) ? "'" : "";
  // Some spreadsheets split at semicolons and tabs too.
  if (none_of(text, [](char c) {
        return c == ',' || c == '"' || c == ';' || c == '\t' || endsLine(c);
      })) {
    os << escape << text;
    return;
  }
  os << '"' << escape;
  for (char c : text)
    os << (c == '"' ? "\"" : "") << c;
  os << '"';
}

std::string csv::quote(StringRef text) {
  constexpr size_t kMaxLength = 80;
  std::string result = "'";
  for (char c : text) {
    auto byte = static_cast<unsigned char>(c);
    if (result.size() > kMaxLength && (byte & 0xC0) != 0x80)
      return result + "...'";
    if (byte < ' ' || byte == 0x7F)
      result += "\\x" + utohexstr(byte, /*LowerCase=*/false, 2);
    else
      result += c;
  }
  return result + "'";
}
