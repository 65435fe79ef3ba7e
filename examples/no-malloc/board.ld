/* QEMU's mps2-an386, with only ramSize bytes of its RAM. There is no heap. The
   stack comes first, so that it cannot grow into the arena. */
MEMORY {
  FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 1M
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = ramSize
}
ENTRY(reset)

SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
  .ARM.exidx : { *(.ARM.exidx*) } > FLASH
  .stack (NOLOAD) : { . += 2K; stackTop = .; } > RAM
  .data : { dataStart = .; *(.data*) dataEnd = .; } > RAM AT > FLASH
  .bss (NOLOAD) : { *(.bss*) *(COMMON) bssEnd = .; } > RAM
  dataInFlash = LOADADDR(.data);
}
