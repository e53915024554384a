format: 1
name: AS5F34G04SND
vendor: Alliance Memory
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
extends: [spi-nand, ecc-status-7-or-8, read-io-2-clocks, load-x4, quad-enable-bit]

id: 52 2F
geometry: { page: 2048, spare: 128, pagesPerBlock: 64, blocks: 4096 }
minGoodBlocks: 4016
supply: 2.7V-3.6V
# Linux lists a strength of 4 but decodes up to 8 flips. The 14 parity bytes of a step fit 8, as do its siblings in ufprog.
ecc: { strength: 8, step: 512, onDie: true }
spare: { free: 2-71, parity: 72-127 }
