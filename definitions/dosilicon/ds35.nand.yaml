format: 1
name: DS35x1GA
vendor: Dosilicon
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
extends: [spi-nand, spare-64-split, read-x2-x4, load-x4, quad-enable-bit, parameters-in-otp-page-1]

geometry: { pagesPerBlock: 64, blocks: 1024 }
minGoodBlocks: 1004
# ufprog has these names with maker BAh and a strength of 1. Any correction reads as the full strength, so either is safe.
ecc: { strength: 4, step: 512, onDie: true }

variants:
  - { name: DS35Q1GA, id: E5 71, supply: 2.7V-3.6V }
  - { name: DS35M1GA, id: E5 21, supply: 1.7V-1.95V }
