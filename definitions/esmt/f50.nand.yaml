format: 1
name: F50
vendor: ESMT
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
extends: [spi-nand, id-after-address, read-x2-x4, load-x4]

geometry: { pagesPerBlock: 64 }
# Linux reads only the first page; ufprog finds factory marks on the second too.
badBlockMarker: { pages: [first, second] }
ecc: { step: 512, onDie: true }

variants:
  - name: F50x1G41L
    extends: [spare-64-split, parameters-in-otp-page-1, lockable-otp]
    geometry: { blocks: 1024 }
    minGoodBlocks: 1004
    ecc: { strength: 1 }
    # As in Linux, which holds the protected bytes back so that the free ones can be programmed apart from the data.
    spare: { free: 2-3 every 16 }
    otp: { pages: 2-29 }
    variants:
      - { name: F50L1G41LB, id: C8 01 7F 7F 7F, supply: 2.7V-3.6V }
      - { name: F50D1G41LB, id: C8 11 7F 7F 7F, supply: 1.7V-1.95V }
      - { name: F50L1G41LC, id: 8C 2C, supply: 2.7V-3.6V }
  - name: F50D2G41KA
    # The first two bytes are the whole ID of GD5F1GQ5UExxG, which has half the blocks.
    id: C8 51 7F 7F 7F
    geometry: { page: 2048, spare: 128, blocks: 2048 }
    minGoodBlocks: 2008
    supply: 1.7V-1.95V
    ecc: { strength: 8 }
    # Doubtful: Linux stretches the 64-byte layout over this spare, which makes bytes 66-67 and 98-99 free too.
    # Nearly every other 8-bit part keeps its parity there, so they are not offered.
    spare: { free: [2-3, 34-35] }
