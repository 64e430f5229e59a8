/* The start of an LM3S6965's memory. The link fails if the flash overflows, and the run if the stack does. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 128K
  RAM : ORIGIN = 0x20000000, LENGTH = 8K
}
