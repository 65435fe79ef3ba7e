//===- main.c - Runs a network in its one static arena --------------------===//
//
// network.h comes from idealloc, as docs/firmware.md shows. The same file runs
// on the host and on the board.
//
//===----------------------------------------------------------------------===//

#include "network.h"

/// Writes `text` to the console. It is in host.c or in board.c.
void print(const char *text);

static void printNumber(int number) {
  char digits[sizeof " -2147483648"] = {0}, *first = &digits[sizeof digits - 1];
  unsigned rest = number < 0 ? 0U - (unsigned)number : (unsigned)number;
  do {
    *--first = (char)('0' + rest % 10);
    rest /= 10;
  } while (rest > 0);
  if (number < 0)
    *--first = '-';
  *--first = ' ';
  print(first);
}

int main(void) {
  int8_t *input = &FORWARD_ARENA[FORWARD_INPUT0_OFFSET];
  int8_t *result = &FORWARD_ARENA[FORWARD_RESULT0_OFFSET];
  for (int index = 0; index < FORWARD_INPUT0_COUNT; ++index)
    input[index] = (int8_t)(index * index % 251 - 125);
  forward();
  for (int index = 0; index < FORWARD_RESULT0_COUNT; ++index)
    printNumber(result[index]);
  print("\n");
  return 0;
}
