//===- CsvTest.cpp - Tables as people have them ---------------------------===//

#include "idealloc/Report/Csv.h"
#include "llvm/Support/raw_ostream.h"
#include "gtest/gtest.h"

using namespace idealloc;
using namespace llvm;

/// Returns the table written again, or the error.
static std::string rewrite(std::string text, const CsvOptions &options = {},
                           std::optional<Convention> to = std::nullopt) {
  Expected<BufferTable> table =
      BufferTable::parse(std::move(text), "in", options);
  if (!table)
    return toString(table.takeError());
  if (Error error = validate(table->getProblem()))
    return toString(table->locate(std::move(error)));
  std::string result;
  raw_string_ostream os(result);
  table->write(os, std::nullopt, to);
  return result;
}

static std::string withHeader(const std::string &rows) {
  return "id,lower,upper,size\n" + rows;
}

static std::string widen(const std::u16string &text, bool isBigEndian) {
  std::string bytes;
  for (char16_t unit : text)
    for (int shift : {isBigEndian ? 8 : 0, isBigEndian ? 0 : 8})
      bytes += static_cast<char>(unit >> shift);
  return bytes;
}

TEST(Csv, OrdinaryFilesReadAsTheCleanOne) {
  std::string clean = withHeader("caf\xC3\xA9,0,2,4\n");
  std::u16string wide = u"id,lower,upper,size\r\ncaf\u00E9,0,2,4\r\n";
  for (const std::string &text : std::vector<std::string>{
           "\xEF\xBB\xBF" + clean, widen(u"\uFEFF" + wide, false),
           widen(u"\uFEFF" + wide, true), widen(wide, false), widen(wide, true),
           withHeader("caf\xE9,0,2,4"),
           "id,lower,upper,size\rcaf\xC3\xA9,0,2,4\r\x1A",
           "sep=;\nid;lower;upper;size\ncaf\xC3\xA9;0;2,0;4\n",
           "id\tlower\tupper\tsize\ncaf\xC3\xA9\t0\t2\t4\n",
           "\" ID \", \"Lower\",UPPER , Size\n\"caf\xC3\xA9\", \"0\" , 2 ,4\n",
           withHeader("caf\xC3\xA9,0,2,4\xC2\xA0\n"),
           "Buffers, by \"size\n\n,,,\n" + clean + "\n , ,,\n",
           withHeader("caf\xC3\xA9,0.0,+2,4.00,,\n"),
           withHeader("caf\xC3\xA9,0,0x2,4.0e+00\n")})
    EXPECT_EQ(rewrite(text), clean) << text;
  EXPECT_EQ(rewrite(withHeader("")), withHeader(""));
}

static std::string getWarning(std::string text) {
  std::string warning;
  CsvOptions options;
  options.onWarning = [&](const Twine &message) { warning = message.str(); };
  cantFail(BufferTable::parse(std::move(text), "in", options));
  return warning;
}

TEST(Csv, ATotalIsNeverPlannedSilently) {
  EXPECT_EQ(getWarning(withHeader("a,0,1,4\nb,1,2,8\nTotal,1,3,12\n")),
            "in:4: column 4 (size): this row is the sum of all others; it "
            "counts as a buffer, so remove it if it is a total");
  EXPECT_EQ(getWarning(withHeader("a,0,1,4\nb,1,2,8\nsum,1,3,8\n")), "");
  EXPECT_EQ(getWarning(withHeader("a,0,1,4\nb,1,2,8\nc,1,3,12\n")), "");
}

TEST(Csv, ACodePageIsNeverGuessedSilently) {
  EXPECT_EQ(getWarning(withHeader("\xE6,0,1,1\n")),
            "in:2: the text is not UTF-8, so it is read as Windows-1252; name "
            "any other code page with --encoding");
  EXPECT_EQ(getWarning(withHeader("\x8D\x82,0,1,1\n")),
            "in:2: the text is not UTF-8, so it is read as ISO-8859-1; name "
            "any other code page with --encoding");
  CsvOptions options;
  options.encoding = "CP1251";
  EXPECT_EQ(rewrite(withHeader("\xE6,0,1,1\n"), options),
            withHeader("\xD0\xB6,0,1,1\n"));
}

TEST(Csv, ReadsNumbersThatHaveOneMeaning) {
  for (const char *cell : {"1,048,576", "1.048.576", "1 048 576", "1'048'576",
                           "1,048,576.00", "1.048576E+06", "1048576.000"})
    EXPECT_EQ(rewrite(withHeader("a,0,1,\"" + std::string(cell) + "\"\n")),
              withHeader("a,0,1,1048576\n"))
        << cell;
}

TEST(Csv, NamesWhyANumberIsRefused) {
  for (const auto &[cell, cause] :
       std::vector<std::pair<std::string, std::string>>{
           {"1,024", "is ambiguous"},
           {"1.000", "is ambiguous"},
           {"1.05E+09", "is in scientific notation, which has lost digits"},
           {"9007199254740994.0", "was a floating-point number above 2^53"},
           {"4.5", "is not a whole number"},
           {"1e-3", "is not a whole number"},
           {"four", "is not a number"},
           {"1,2,3", "is not a number"},
           {"-", "is not a number"},
           {"99999999999999999999", "overflows 64 bits"}}) {
    std::string expected =
        (Twine("in:2: column 4 (size): '") + cell + "' " + cause).str();
    EXPECT_EQ(rewrite(withHeader("a,0,1,\"" + cell + "\"\n"))
                  .substr(0, expected.size()),
              expected);
  }
}

TEST(Csv, NamesThePlaceAndCauseOfAFault) {
  for (const auto &[text, message] :
       std::vector<std::pair<std::string, std::string>>{
           {"", "in:1: the file is empty; expected the columns id, lower, "
                "upper and size"},
           {"a,0,1,4\n", "in:1: there is no header; expected the columns id, "
                         "lower, upper and size"},
           {"title\nid,lower,size\n",
            "in:2: the header is missing the column 'upper' (or 'end')"},
           {"id,lower,upper,end,size\n",
            "in:1: column 4 (end) means the same as column 3 (upper); rename "
            "one of them"},
           {withHeader("a,0,1,1\n\nb,0,1,1\na,0,1,1\n"),
            "in:5: column 1 (id): duplicate id 'a', first used on line 2"},
           {withHeader("\"a\nb\",0,1,1\nc,5,2,1\n"),
            "in:4: column 3 (upper): buffer 'c' has a reversed lifetime: it "
            "ends before it starts at 5"},
           {"id,start,end,size\na,5,4,1\n",
            "in:2: column 3 (end): the lifetime is reversed: it ends before it "
            "starts"},
           {withHeader("a,0,1,-4\n"),
            "in:2: column 4 (size): buffer 'a' has the negative size -4"},
           {withHeader("a,0,1\n"),
            "in:2: column 4 (size): the value is missing"},
           {withHeader("a,0,\"1,4\n"),
            "in:2: column 3 (upper): a quote is never closed"},
           {withHeader("a,0,1,1,024\n"),
            "in:2: column 5: the row has more cells than the header; a "
            "thousands separator, or a ',' in text, needs quotes around its "
            "cell"},
           {"id,lower,upper,size,offset\na,0,2,4,0\nb,1,2,4,2\n",
            "in:3: column 5 (offset): buffer 'b' is pinned and overlaps, at "
            "time 1, buffer 'a' on line 2"},
           {"id,lower,upper,size,gaps\na,0,4,4,2-9\n",
            "in:2: column 5 (gaps): the gap '2-9' is reversed or outside the "
            "lifetime"},
           {withHeader(std::string(kMaxCsvLineBytes + 1, 'a')),
            "in:2: column 1 (id): the line is over the limit of 1 MiB"},
           {"PK\3\4", "in:1: this is a workbook or an archive, not text; save "
                      "or unpack it as CSV"}})
    EXPECT_EQ(rewrite(text), message);
}

TEST(Csv, TextComesBackAsItWentIn) {
  std::string text =
      ",size,note,buffer_id,begin,upper,hint\n0,1,\"x,y\",\"a "
      "\"\"b\"\"\",0,1,7\n1,1,, 007 ,0,1,\n2,1,,-5,0,1,\n3,1,,'q,0,1,\n";
  EXPECT_EQ(rewrite(text), text);
}

TEST(Csv, FormulasAreEscapedAndTheEscapeIsUndone) {
  std::string escaped =
      withHeader("'=1+1,0,1,1\n'@x,0,1,1\n'-a,0,1,1\n''+b,0,1,1\n");
  EXPECT_EQ(rewrite(withHeader("=1+1,0,1,1\n@x,0,1,1\n-a,0,1,1\n''+b,0,1,1\n")),
            escaped);
  EXPECT_EQ(rewrite(escaped), escaped);
  EXPECT_EQ(cantFail(BufferTable::parse(escaped, "in")).getId(0), "=1+1");
}

TEST(Csv, ConvertsLifetimesAndGaps) {
  std::string open = "id,start,upper,size,gaps\na,0,9,8,2-4 5-7@0:4\n";
  std::string closed = "id,start,upper,size,gaps\na,0,8,8,2-3 5-6@0:4\n";
  EXPECT_EQ(rewrite(open, {}, Convention::In), closed);
  EXPECT_EQ(rewrite(closed, {Convention::In}, Convention::InEx), open);
  EXPECT_EQ(rewrite(open, {Convention::Ex}, Convention::InEx), open);
  EXPECT_EQ(rewrite("id,start,end,size,gaps\na,0,8,8,2-3 5-6@0:4\n", {},
                    Convention::InEx),
            open);
}
