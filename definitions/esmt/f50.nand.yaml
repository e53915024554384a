format: 1
name: F50
vendor: ESMT
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
extends: [spi-nand, id-after-address, read-x2-x4, load-x4]

geometry: { pagesPerBlock: 64 }
# Linux reads only the first page; ufprog finds factory marks on the second too.
badBlockMarker: { pages: [first, second] }
facts:
  badBlockMarker: { known: disputed, note: "Linux reads the first page, and ufprog the second too" }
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
      # Real chips have been seen to end their ID with 00h, so the fifth byte does not count.
      - name: F50x1G41LB
        extends: [accepts-io-4-clocks, unique-id-in-otp-page-0]
        variants:
          - { name: F50L1G41LB, id: C8 01 7F 7F 7F, idMask: FF FF FF FF 00, supply: 2.7V-3.6V }
          - { name: F50D1G41LB, id: C8 11 7F 7F 7F, idMask: FF FF FF FF 00, supply: 1.7V-1.95V }
      - { name: F50L1G41LC, id: 8C 2C, supply: 2.7V-3.6V }
  - name: F50D2G41KA
    # Linux decodes two status bits. Rockchip gives the 3.3 V twin three, of which 011 is a good read.
    extends: ecc-status-ranges
    # The first two bytes are those of GD5F1GQ5UExxG, which has half the blocks.
    id: C8 51 7F 7F 7F
    idMask: FF FF FF FF 00
    geometry: { page: 2048, spare: 128, blocks: 2048 }
    minGoodBlocks: 2008
    supply: 1.7V-1.95V
    ecc: { strength: 8 }
    # Doubtful: Linux stretches the 64-byte layout over this spare, which makes bytes 66-67 and 98-99 free too.
    # Nearly every other 8-bit part keeps its parity there, so they are not offered.
    spare: { free: [2-3, 34-35] }
    facts:
      parity: { known: assumed, note: Linux stretches the layout of 64 bytes over this spare }
  - name: F50L2G41KA
    source: Rockchip SPI NAND tables in its U-Boot of February 2024
    extends: [spare-128-halves, ecc-status-ranges]
    # The first two bytes are those of GD5F1GQ5RExxG, a 1.8 V part with half the blocks.
    id: C8 41 7F
    geometry: { blocks: 2048 }
    supply: 2.7V-3.6V
    ecc: { strength: 8 }
  - name: F50x2G41LB
    source: ufprog SPI NAND tables of December 2024
    extends: [spare-64-split, accepts-io-4-clocks, parameters-in-otp-page-1, unique-id-in-otp-page-0, lockable-otp]
    otp: { pages: 2-29 }
    geometry: { blocks: 2048, targets: 2 }
    ecc: { strength: 1 }
    commands:
      SelectTarget:
        summary: Chooses the die that takes the commands that follow.
        cycles: C2 w:target
        arguments: { target: { summary: The die. } }
    variants:
      - { name: F50L2G41LB, id: C8 0A, supply: 2.7V-3.6V }
      - { name: F50D2G41LB, id: C8 1A, supply: 1.7V-1.95V }
  - name: F50Lx41A
    source: ufprog SPI NAND tables of December 2024
    geometry: { page: 2048, spare: 64 }
    supply: 2.7V-3.6V
    ecc: { strength: 1 }
    # Parity begins at the spare's second byte, so the mark has only one.
    badBlockMarker: { bytes: 1 }
    spare: { free: 8-15 every 16, protected: 8-15 every 16, parity: 1-7 every 16 }
    variants:
      - { name: F50L512M41A, id: C8 20, geometry: { blocks: 512 } }
      # The sources give two bytes, which are those of GD5F1GQ5RExxH. The third is what ESMT's other parts with this maker code send.
      - { name: F50L1G41A, id: C8 21 7F, geometry: { blocks: 1024 } }
