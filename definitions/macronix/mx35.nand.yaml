format: 1
name: macronix-continuous-read
abstract: true
registers:
  Configuration:
    fields:
      ContinuousRead: { bits: 2, summary: Whether a read runs on into the next page and skips the spare. }
startUp: { ContinuousRead: 0 }
spi: { continuousRead: { ContinuousRead: 1 } }
---
# Linux takes status 11 for a failure. Rockchip and ufprog take it for a good read that has reached the chip's warning threshold.
format: 1
name: macronix-threshold-status
abstract: true
extends: ecc-count-by-7Ch
ecc:
  status:
    values: { "00": clean, "01": detail, "10": failed, "11": detail }
  # U-Boot reads this after a continuous read.
  otherDetail: { command: ReadEccCount, bits: 7-4, values: count }
---
format: 1
name: macronix-protection
abstract: true
extends: [otp-pages-2-31, lock-from-1-of-64, freeze-with-pin]
programsPerPage: 4
registers:
  BlockLock:
    fields:
      Freeze: { bits: 0, yields: true, summary: Whether the register cannot change until power is cycled (SP). }
protection:
  freeze: { Freeze: 1 }
---
# NuttX's driver has the bits SP, INV and CMP only on the 1 Gbit part of this generation.
format: 1
name: macronix-upper-locks-only
abstract: true
extends: lock-upper-from-1-of-64
registers:
  BlockLock: { fields: { Freeze: null } }
protection: { freeze: null }
---
# Linux and U-Boot try five modes after a page has failed.
format: 1
name: macronix-read-retry
abstract: true
registers:
  ReadRetry:
    address: 70
    yields: true
    summary: The read level, for a page that cannot be corrected at the usual one.
    fields:
      RecoveryMode:
        bits: 2-0
        summary: The level in use.
        values: { "000": None, "001": Mode1, "010": Mode2, "011": Mode3, "100": Mode4, "101": Mode5 }
---
# What ufprog has on the AD parts and on MX35UFxGE4AC. The register is read-only here, since setting its bit is for good.
format: 1
name: macronix-later-reads
abstract: true
extends: accepts-io-4-clocks
registers:
  OneTimeConfiguration:
    address: 60
    yields: true
    summary: The modes that have been set for good.
    readOnly: true
    fields:
      NorRead: { bits: 1, summary: Whether the chip reads like a NOR flash (SPI_NOR_EN). }
facts:
  OneTimeConfiguration: { known: assumed, note: ufprog writes it to set the NOR-read mode }
---
format: 1
name: macronix-fast-1v8
abstract: true
extends: accepts-io-8-clocks
supply: 1.7V-1.95V
registers:
  ExtendedConfiguration:
    address: E0
    yields: true
    summary: The chip's further modes.
    open: true
    fields:
      HighSpeed: { bits: 2, summary: Whether BBh and EBh take 8 dummy clocks in place of 4 (DC). }
---
format: 1
name: MX3x
vendor: Macronix
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
extends: [spi-nand, read-x2-x4, load-x4, quad-enable-bit]

geometry: { page: 2048, pagesPerBlock: 64, blocks: 2048 }
minGoodBlocks: 2008
supply: 2.7V-3.6V
# Linux reads only the first page; ufprog finds factory marks on the second too.
badBlockMarker: { pages: [first, second] }
facts:
  badBlockMarker: { known: disputed, note: "Linux reads the first page, and ufprog the second too" }
ecc: { step: 512 }
spi: { planeBit: 12 }

variants:
  - name: MX35LFxGE4AB
    extends: [spare-64-free, macronix-protection]
    # The times that Ingenic's driver allows.
    timings: { tR: max 70us, tPROG: max 600us, tBERS: max 4ms }
    ecc: { strength: 4, onDie: true }
    spare: { protected: 4-15 every 16 }
    variants:
      - { name: MX35LF1GE4AB, extends: ecc-count-by-7Ch, id: C2 12, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
      - { name: MX35LF2GE4AB, extends: macronix-upper-locks-only, id: C2 22, geometry: { planes: 2 } }

  - name: MX35UFxGE4AC
    # Linux offers the whole spare, but ufprog has parity in the upper half of each 16 bytes. Only what both call free is offered.
    extends: [spare-64-split, macronix-threshold-status, macronix-continuous-read, macronix-protection, macronix-later-reads]
    facts:
      parity: { known: disputed, note: "Linux has no parity in the spare, and ufprog has it in bytes 8-15 of each 16" }
    supply: 1.7V-1.95V
    ecc: { strength: 4, onDie: true }
    variants:
      - { name: MX35UF1GE4AC, id: C2 92 01, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
      - { name: MX35UF2GE4AC, id: C2 A2 01 }

  # The upper half of the spare is parity, as in ufprog. Linux leaves that half out on the LF parts, and offers it as free on the UF parts.
  # ufprog gives the UF parts a strength of 4, but the same 16 parity bytes a step as the LF parts, which correct 8.
  - name: MX35xFxGE4AD
    extends:
      [spare-128-half-hidden, macronix-threshold-status, macronix-continuous-read, macronix-protection, macronix-later-reads,
       macronix-read-retry]
    ecc: { strength: 8, onDie: true }
    spare: { protected: 4-15 every 16 }
    variants:
      - { name: MX35LF2GE4AD, id: C2 26 03 }
      - { name: MX35LF4GE4AD, extends: spare-256-half-hidden, id: C2 37 03 }
      - { name: MX35UF1GE4AD, id: C2 96 03, geometry: { blocks: 1024 }, minGoodBlocks: 1004, supply: 1.7V-1.95V }
      - { name: MX35UF2GE4AD, id: C2 A6 03, supply: 1.7V-1.95V }
      - { name: MX35UF4GE4AD, extends: spare-256-half-hidden, id: C2 B7 03, supply: 1.7V-1.95V }

  - name: MX31xFxGE4BC
    extends: [spare-64-free, ecc-count-by-7Ch]
    ecc: { strength: 8, onDie: true }
    variants:
      - { name: MX31LF1GE4BC, id: C2 1E, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
      - { name: MX31UF1GE4BC, id: C2 9E, geometry: { blocks: 1024 }, minGoodBlocks: 1004, supply: 1.7V-1.95V }
      - { name: MX31LF2GE4BC, id: C2 2E }
      # Linux drops a digit and calls it MX3UF2GE4BC.
      - { name: MX31UF2GE4BC, id: C2 AE, supply: 1.7V-1.95V }

  # These have no ECC of their own, as ufprog says: trusting the status tables that Linux gives them would correct nothing.
  # ufprog does not list the Z4I8 order codes, which are taken to be like the parts whose names they bear.
  - name: MX35-host-ecc
    extends: macronix-protection
    registers:
      Configuration:
        powerUp: "00"
        fields: { EccEnable: null }
    ecc: { switch: null }
    variants:
      - name: MX35xFxG14AC
        geometry: { spare: 64 }
        ecc: { strength: 4 }
        variants:
          - { name: MX35LF2G14AC, extends: macronix-upper-locks-only, id: C2 20, geometry: { planes: 2 } }
          - { name: MX35UF1G14AC, id: C2 90, geometry: { blocks: 1024 }, minGoodBlocks: 1004, supply: 1.7V-1.95V }
          - { name: MX35UF2G14AC, id: C2 A0, geometry: { planes: 2 }, supply: 1.7V-1.95V }
      - name: MX35xFxG24AD
        extends: [macronix-later-reads, macronix-read-retry]
        geometry: { spare: 128 }
        ecc: { strength: 8 }
        variants:
          - { name: MX35LF1G24AD, id: C2 14 03, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
          - { name: MX35UF1G24AD, extends: macronix-fast-1v8, id: C2 94 03, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
          - { name: MX35LF2G24AD, id: C2 24 03, geometry: { planes: 2 } }
          - { name: MX35UF2G24AD, extends: macronix-fast-1v8, id: C2 A4 03, geometry: { planes: 2 } }
          - { name: MX35LF2G24AD-Z4I8, id: C2 64 03 }
          - { name: MX35UF2G24AD-Z4I8, extends: macronix-fast-1v8, id: C2 E4 03 }
      - name: MX35xF4G24AD
        extends: [macronix-later-reads, macronix-read-retry]
        geometry: { page: 4096, spare: 256 }
        ecc: { strength: 8 }
        spi: { planeBit: 13 }
        variants:
          - { name: MX35LF4G24AD, id: C2 35 03, geometry: { planes: 2 } }
          - { name: MX35UF4G24AD, extends: macronix-fast-1v8, id: C2 B5 03, geometry: { planes: 2 } }
          - { name: MX35LF4G24AD-Z4I8, id: C2 75 03 }
          - { name: MX35UF4G24AD-Z4I8, extends: macronix-fast-1v8, id: C2 F5 03 }
