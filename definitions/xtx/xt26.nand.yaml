format: 1
name: XT26
vendor: XTX
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
# Linux sets no quad-enable bit on the D parts, but ufprog does on the one that it lists. Four-lane loads would be lost without it.
extends: [spi-nand, id-after-address, read-io-2-clocks, load-x4, quad-enable-bit]

geometry: { pagesPerBlock: 64, blocks: 2048 }
minGoodBlocks: 2008
supply: 2.7V-3.6V
ecc: { strength: 8, step: 512, onDie: true }
# SNANDer's order. Linux sends it before the load, so neither is forbidden.
spi: { writeEnable: after-load }

variants:
  - name: XT26GxA
    extends: otp-pages-0-3
    geometry: { page: 2048, spare: 64 }
    spare: { free: 2-47, protected: 8-47, parity: 48-63 }
    # Bits 3 and 2 are the fail bits after a write, and part of the count after a read.
    ecc:
      status:
        bits: 5-2
        values:
          { "0000": clean, "0001": 1, "0010": 2, "0011": 3, "0100": 4, "0101": 5, "0110": 6, "0111": 7,
            "1000": failed, "1100": 8, otherwise: undefined }
    variants:
      - { name: XT26G01A, id: 0B E1, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
      - { name: XT26G02A, id: 0B E2 }
      - { name: XT26G04A, id: 0B E3, geometry: { pagesPerBlock: 128 } }

  - name: XT26xD
    extends: spare-128-halves
    facts:
      quadEnable: { known: disputed, majority: none, note: "Linux sets the bit on no D part, and ufprog on the one that it lists" }
    ecc:
      status:
        bits: 7-4
        values: { xx00: clean, "0001": 1-4, "0101": 5, "1001": 6, "1101": 7, xx10: failed, xx11: 8 }
    variants:
      - { name: XT26G01D, id: 0B 31, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
      - { name: XT26G11D, id: 0B 34, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
      - name: XT26Q01D
        extends: [parameters-in-otp-page-1, unique-id-in-otp-page-0, lockable-otp]
        otp: { pages: 2-5 }
        id: 0B 51
        geometry: { blocks: 1024 }
        minGoodBlocks: 1004
        supply: 1.7V-1.95V
      - { name: XT26G02D, id: 0B 32 }
      - { name: XT26G12D, id: 0B 35 }
      - { name: XT26Q02D, id: 0B 52, supply: 1.7V-1.95V }
      - { name: XT26G04D, extends: spare-256-halves, id: 0B 33 }
      - { name: XT26Q04D, extends: spare-256-halves, id: 0B 53, supply: 1.7V-1.95V }
---
format: 1
name: XT26-BC
vendor: XTX
origin: driver
source: Rockchip SPI NAND tables in its U-Boot of February 2024
extends: [spi-nand, id-after-address, read-x2-x4, load-x4, quad-enable-bit]

geometry: { pagesPerBlock: 64, blocks: 1024 }
supply: 2.7V-3.6V
ecc: { strength: 8, step: 512, onDie: true }
spi: { writeEnable: after-load }

variants:
  - name: XT26G01B
    extends: spare-64-free
    id: 0B F1
    ecc:
      status:
        bits: 5-2
        values:
          { "0000": clean, "0001": 1, "0010": 2, "0011": 3, "0100": 4, "0101": 5, "0110": 6, "0111": 7,
            "1000": failed, "1100": 8, otherwise: undefined }
  - name: XT26G02B
    extends: [spare-64-split, ecc-status-counts-to-4]
    id: 0B F2
    geometry: { blocks: 2048 }
    ecc: { strength: 4 }
    spare: { free: 2-7 every 16 }
  - { name: XT26G11C, extends: [spare-128-halves, ecc-status-7-or-8], id: 0B 15 }

  - name: XT26G0xC
    extends: spare-128-halves
    ecc:
      status:
        bits: 7-4
        values:
          { "0000": clean, "0001": 1, "0010": 2, "0011": 3, "0100": 4, "0101": 5, "0110": 6, "0111": 7, "1000": 8,
            "1111": failed, otherwise: undefined }
    variants:
      # ufprog lists only this one.
      - name: XT26G01C
        extends: [accepts-io-2-clocks, otp-pages-0-3]
        id: 0B 11
        uniqueId: { bytes: 16, copies: 1, complement: false }
        commands:
          ReadUniqueIdBytes:
            summary: Reads the unique ID.
            cycles: 4B a:00,00,00 d:8 r:16
      - { name: XT26G04C, id: 0B 13, geometry: { blocks: 2048 }, extends: spare-256-halves }
      # Rockchip has 64 spare bytes, and a Linux patch the 128 of its siblings. Only what both call free is offered.
      - name: XT26G02C
        id: 0B 12
        geometry: { blocks: 2048 }
        spare: { free: 2-47 }
        facts:
          spare: { known: disputed, note: "a Linux patch has 128 spare bytes, and Rockchip 64" }
