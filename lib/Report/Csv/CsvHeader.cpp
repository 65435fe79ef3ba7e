//===- CsvHeader.cpp - Finds the header of a table ------------------------===//

#include "CsvContents.h"
#include "TextInput.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

using namespace idealloc;
using namespace idealloc::csv;
using namespace llvm;

static std::string normalize(StringRef cell) {
  std::string name = trimCell(trimCell(cell).ltrim('#')).lower();
  replace(name, ' ', '_');
  return name;
}

static Role getRole(StringRef cell) {
  return StringSwitch<Role>(normalize(cell))
      .Cases({"id", "buffer", "buffer_id"}, Role::Id)
      .Cases({"lower", "start", "begin"}, Role::Lower)
      .Cases({"upper", "end"}, Role::Upper)
      .Case("size", Role::Size)
      .Case("alignment", Role::Alignment)
      .Case("offset", Role::Offset)
      .Case("hint", Role::Hint)
      .Case("gaps", Role::Gaps)
      .Case("apart", Role::Apart)
      .Default(Role::Other);
}

/// Returns the role of a name that is read only if no column has the proper
/// one.
static Role getSecondRole(StringRef cell) {
  std::string name = normalize(cell);
  erase_if(name, [](char c) { return !isAlpha(c); });
  return StringSwitch<Role>(name)
      .Cases({"sizebytes", "sizeinbytes"}, Role::Size)
      .Cases({"align", "alignbytes", "alignmentbytes", "alignmentinbytes"},
             Role::Alignment)
      .Default(Role::Other);
}

size_t Header::find(StringRef name) const {
  for (auto [column, own] : enumerate(names))
    if (roles[column] == Role::Other && normalize(own) == name)
      return column;
  return kAbsent;
}

StringRef csv::findSimilarColumn(StringRef cell) {
  std::string name = normalize(cell);
  // A short name is one slip away from too many other words.
  constexpr size_t kLongName = 6;
  constexpr std::array<std::pair<StringLiteral, StringLiteral>, 10> kStems = {
      {{"align", "alignment"},
       {"offset", "offset"},
       {"addr", "offset"},
       {"pinned", "offset"},
       {"gap", "gaps"},
       {"size", "size"},
       {"lower", "lower"},
       {"upper", "upper"},
       {"apart", "apart"},
       {"hint", "hint"}}};
  for (auto [stem, known] : kStems) {
    unsigned slips = known.size() >= kLongName ? 2 : 1;
    if (StringRef(name).contains(stem) ||
        known.edit_distance(name, /*AllowReplacements=*/true, slips) <= slips)
      return known;
  }
  return name == "pin" ? "offset" : "";
}

constexpr std::array<std::pair<Role, StringRef>, 4> kRequired = {{
    {Role::Id, "'id' (or 'buffer', 'buffer_id')"},
    {Role::Lower, "'lower' (or 'start', 'begin')"},
    {Role::Upper, "'upper' (or 'end')"},
    {Role::Size, "'size'"},
}};

static Header makeHeader(ArrayRef<StringRef> cells, char delimiter,
                         size_t end) {
  Header header;
  header.delimiter = delimiter;
  header.end = end;
  header.columns.fill(Header::kAbsent);
  for (auto [column, cell] : enumerate(cells)) {
    Role role = getRole(cell);
    header.roles.push_back(role);
    header.names.push_back(role == Role::Other ? unescapeFormula(cell).str()
                                               : normalize(cell));
    if (role != Role::Other && !header.has(role))
      header.columns[static_cast<size_t>(role)] = column;
  }
  for (auto [column, cell] : enumerate(cells)) {
    Role role = getSecondRole(cell);
    if (role == Role::Other || header.has(role))
      continue;
    header.roles[column] = role;
    header.names[column] = role == Role::Size ? "size" : "alignment";
    header.columns[static_cast<size_t>(role)] = column;
  }
  return header;
}

static size_t countRequired(const Header &header) {
  return count_if(kRequired,
                  [&](const auto &entry) { return header.has(entry.first); });
}

static Error checkHeader(const Header &header, StringRef name, size_t line) {
  for (auto [role, spellings] : kRequired)
    if (!header.has(role))
      return makeError(name, line,
                       "the header is missing the column " + spellings);
  for (auto [column, role] : enumerate(header.roles))
    if (role != Role::Other && header.find(role) != column)
      return makeError(
          name, line,
          "column " + Twine(column + 1) + " (" + header.names[column] +
              ") means the same as column " + Twine(header.find(role) + 1) +
              " (" + header.names[header.find(role)] + "); rename one of them");
  return Error::success();
}

Expected<Header> csv::findHeader(StringRef text, StringRef name) {
  constexpr size_t kMaxTitleLines = 100;
  Header best = makeHeader({}, ',', 0);
  size_t bestLine = 1, start = 0;
  const char *firstFault = nullptr;
  for (size_t line = 1; line <= kMaxTitleLines && start < text.size() &&
                        countRequired(best) < kRequired.size();
       ++line) {
    for (char delimiter : {',', ';', '\t', '|'}) {
      RowScanner scanner(text, delimiter);
      size_t end = start;
      if (const char *fault = scanner.scan(end)) {
        firstFault = line == 1 && !firstFault ? fault : firstFault;
        continue;
      }
      Header header = makeHeader(scanner.cells, delimiter, end);
      if (countRequired(header) > countRequired(best)) {
        best = std::move(header);
        bestLine = line;
      }
    }
    start = std::min(text.find_first_of("\r\n", start), text.size());
    start += text.substr(start).starts_with("\r\n") ? 2 : 1;
  }
  if (countRequired(best) == 0)
    return makeError(name, 1,
                     Twine(text.trim().empty() ? "the file is empty"
                           : firstFault        ? firstFault
                                               : "there is no header") +
                         "; expected the columns id, lower, upper and size");
  if (Error error = checkHeader(best, name, bestLine))
    return error;
  return best;
}
