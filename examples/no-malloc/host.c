//===- host.c - The console of the host -----------------------------------===//

#include <stdio.h>

void print(const char *text) { fputs(text, stdout); }
