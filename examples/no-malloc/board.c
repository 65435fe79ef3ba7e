//===- board.c - Starts a Cortex-M4, and prints ---------------------------===//
//
// The console is that of the debugger, or of QEMU, by Arm's semihosting.
//
//===----------------------------------------------------------------------===//

#include <stdint.h>
#include <string.h>

enum { WriteText = 0x04, Exit = 0x18 };
enum { ExitSuccess = 0x20026, ExitFailure = 0x20023 };

/// From board.ld.
extern char dataStart[], dataEnd[], dataInFlash[], bssEnd[], stackTop[];
int main(void);

static void callDebugger(uintptr_t operation, uintptr_t argument) {
  __asm__ volatile("mov r0, %0\n mov r1, %1\n bkpt 0xab"
                   :
                   : "r"(operation), "r"(argument)
                   : "r0", "r1", "memory");
}

void print(const char *text) { callDebugger(WriteText, (uintptr_t)text); }

void reset(void) {
  memcpy(dataStart, dataInFlash, (size_t)(dataEnd - dataStart));
  memset(dataEnd, 0, (size_t)(bssEnd - dataEnd));
  callDebugger(Exit, main() == 0 ? ExitSuccess : ExitFailure);
}

static void fault(void) { callDebugger(Exit, ExitFailure); }

__attribute__((section(".vectors"), used)) static const struct {
  char *stack;
  void (*reset)(void), (*nonMaskable)(void), (*hardFault)(void);
} vectors = {stackTop, reset, fault, fault};
