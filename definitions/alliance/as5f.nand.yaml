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
---
format: 1
name: AS5F
vendor: Alliance Memory
origin: driver
source: ufprog SPI NAND tables of December 2024
extends: [spi-nand, ecc-status-7-or-8, read-x2-x4, accepts-io-2-clocks, load-x4, quad-enable-bit, otp-pages-1-63]

geometry: { pagesPerBlock: 64, blocks: 1024 }
supply: 2.7V-3.6V
ecc: { strength: 8, step: 512, onDie: true }

variants:
  # ufprog gives the B parts a strength of 8, but 8 parity bytes a sector hold only 4. A count that is too high costs only a rewrite.
  - name: AS5F-64
    extends: spare-64-halves
    variants:
      - { name: AS5F31G04SND, id: 52 25, extends: ecc-status-3-or-4, ecc: { strength: 4 } }
      - { name: AS5F32G04SNDB, id: 52 41, geometry: { blocks: 2048 } }
      - { name: AS5F34G04SNDB, id: 52 42, geometry: { blocks: 4096 } }

  - name: AS5F-128
    extends: spare-128-parity-56
    variants:
      - { name: AS5F32G04SNDA, id: 52 3A, geometry: { blocks: 2048 } }
      - { name: AS5F12G04SND, id: 52 8E, geometry: { blocks: 2048 }, supply: 1.7V-1.95V }
      - { name: AS5F34G04SNDA, id: 52 3B, geometry: { blocks: 4096 } }
      - { name: AS5F14G04SND, id: 52 8F, geometry: { blocks: 4096 }, supply: 1.7V-1.95V }

  - name: AS5F-256
    extends: spare-256-parity-112
    variants:
      - { name: AS5F38G04SND, id: 52 2D, geometry: { blocks: 4096 } }
      - { name: AS5F18G04SND, id: 52 8D, geometry: { blocks: 4096 }, supply: 1.7V-1.95V }
