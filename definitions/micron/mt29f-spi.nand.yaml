format: 1
name: micron-two-targets
abstract: true
geometry: { blocks: 4096, targets: 2 }
spi: { targetSelect: Die }
registers:
  DieSelect:
    address: D0
    summary: Which die takes the commands.
    fields:
      Die: { bits: 6, summary: The selected die. }
---
# Only the pages that both sources have are offered.
format: 1
name: micron-otp-area
abstract: true
supports: [otp]
otp: { pages: 2-11 }
facts:
  otp-page-range: { known: disputed, note: "Linux has OTP pages 2-13, and ufprog 2-11" }
---
# The usual times are those that Espressif's driver waits. No source gives the longest, so those stay stand-ins.
# The bit that freezes the locks is as in the SPI NAND framework that was proposed for Linux, which calls it lock tight.
format: 1
name: micron-one-target
abstract: true
extends: [micron-otp-area, lock-from-1-of-1024, freeze-with-pin]
registers:
  Configuration:
    fields:
      Freeze: { bits: 5, yields: true, summary: Whether the lock register cannot change until power is cycled (LOT_EN). }
protection:
  freeze: { Freeze: 1 }
timings:
  tPROG: typ 220us max 10ms assumed
  tBERS: typ 2ms max 50ms assumed
---
format: 1
name: MT29FxG01
vendor: Micron
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
extends: [spi-nand, micron-otp-area, parameters-in-otp-page-1, unique-id-in-otp-page-0]

geometry: { pagesPerBlock: 64, blocks: 2048 }
minGoodBlocks: 2008
supply: 2.7V-3.6V
ecc: { step: 512, onDie: true }
spi: { planeBit: 12 }
programsPerPage: 4

variants:
  - name: MT29F2G01AAAED
    extends: [spare-64-split, read-x2-x4, accepts-load-x4]
    id: 2C 9F
    geometry: { planes: 2 }
    minGoodBlocks: 1968
    # ufprog has a strength of 1. Any correction reads as the full strength, so either is safe.
    ecc: { strength: 4 }

  - name: MT29FxG01AAADD
    source: ufprog SPI NAND tables of December 2024
    extends: [spare-64-split, read-x2-x4, accepts-load-x4]
    geometry: { planes: 2 }
    minGoodBlocks: null
    ecc: { strength: 1 }
    variants:
      - { name: MT29F1G01AAADD, id: 2C 12, geometry: { blocks: 1024 } }
      - { name: MT29F4G01AAADD, id: 2C 32, geometry: { blocks: 4096 } }

  - name: MT29FxG01-2K
    extends: [spare-128-halves, ecc-status-ranges, read-io-4-clocks, load-x4]
    ecc: { strength: 8 }
    spare: { protected: 32-63 }
    variants:
      - { name: MT29F1G01ABAFD, extends: micron-one-target, id: 2C 14, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
      # Linux gives this ID the name of the 3.3 V part too; the name is ufprog's.
      - { name: MT29F1G01ABBFD, extends: micron-one-target, id: 2C 15, geometry: { blocks: 1024 }, minGoodBlocks: 1004, supply: 1.7V-1.95V }
      - { name: MT29F2G01ABAGD, extends: [micron-one-target, lockable-otp], id: 2C 24, geometry: { planes: 2 } }
      - { name: MT29F2G01ABBGD, extends: micron-one-target, id: 2C 25, geometry: { planes: 2 }, supply: 1.7V-1.95V }
      - { name: MT29F4G01ADAGD, extends: micron-two-targets, id: 2C 36, geometry: { planes: 2 }, minGoodBlocks: 3936 }

  - name: MT29FxG01-4K
    extends: [spare-256-halves, ecc-status-ranges, read-io-4-clocks, load-x4]
    ecc: { strength: 8 }
    spare: { protected: 64-127 }
    # Most makers have their quad-enable bit here.
    registers:
      Configuration:
        powerUp: 11
        fields:
          ContinuousRead: { bits: 0, summary: Whether a read runs on into the next page and skips the spare. }
    startUp: { ContinuousRead: 0 }
    spi: { continuousRead: { ContinuousRead: 1 } }
    facts:
      Configuration.powerUp: { known: disputed, majority: 10, note: "Linux clears ContinuousRead, but boards run without doing so" }
      Configuration.ContinuousRead: { known: disputed, note: "Linux clears it on one die only, and Espressif never does" }
    # ufprog lists these two.
    commands:
      ProgramLoad: { accepts: { DualData: A2 a:column w:data/2 } }
      ProgramLoadRandom: { accepts: { DualData: 44 a:column w:data/2 } }
    variants:
      - { name: MT29F4G01ABAFD, extends: micron-one-target, id: 2C 34 }
      - { name: MT29F4G01ABBFD, extends: micron-one-target, id: 2C 35, supply: 1.7V-1.95V }
      - { name: MT29F8G01ADAFD, extends: micron-two-targets, id: 2C 46, minGoodBlocks: 4016 }
      - { name: MT29F8G01ADBFD, extends: micron-two-targets, id: 2C 47, minGoodBlocks: 4016, supply: 1.7V-1.95V }
