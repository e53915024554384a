format: 1
name: gigadevice-ecc-8
abstract: true
ecc:
  strength: 8
  status:
    bits: 5-4
    values: { "00": clean, "01": detail, "10": failed, "11": 8 }
  detail: { register: F0, bits: 5-4, values: { "00": 1-4, "01": 5, "10": 6, "11": 7 } }
---
format: 1
name: gigadevice-ecc-4
abstract: true
ecc:
  strength: 4
  status:
    bits: 5-4
    values: { "00": clean, "01": detail, "10": failed, "11": undefined }
  detail: { register: F0, bits: 5-4, values: { "00": 1, "01": 2, "10": 3, "11": 4 } }
---
# The usual times are those that Espressif's driver waits. No source gives the longest, so those stay stand-ins.
format: 1
name: gigadevice-times
abstract: true
timings:
  tPROG: typ 380us max 10ms assumed
  tBERS: typ 3200us max 50ms assumed
---
format: 1
name: gigadevice-protection
abstract: true
extends: [otp-pages-0-3, lock-from-1-of-64, freeze-with-pin]
programsPerPage: 4
---
# As in drivers for GD5F1GQ5 and GD5F2GM7 that copy the datasheets' register tables. On the M9 parts this bit means something else.
format: 1
name: gigadevice-freeze
abstract: true
registers:
  Configuration:
    fields:
      Freeze: { bits: 3, yields: true, summary: Whether the lock register cannot change until power is cycled (BPL). }
protection:
  freeze: { Freeze: 1 }
---
format: 1
name: gigadevice-parity-of-twin
abstract: true
facts:
  data-move-parity: { known: assumed, note: "Espressif's driver, the only source, has this limit on the G twin and not on this part" }
---
format: 1
name: GD5F
vendor: GigaDevice
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
extends: [spi-nand, load-x4, quad-enable-bit]

geometry: { pagesPerBlock: 64, blocks: 1024 }
minGoodBlocks: 1004
supply: 2.7V-3.6V
ecc: { strength: 8, step: 512, onDie: true }
# SNANDer's order. Linux sends it before the load, so neither is forbidden.
spi: { writeEnable: after-load }
# Espressif's driver knows this limit for the Q5, Q6, M7 and M8 parts of 2 Gbit and more. Keeping to it on the rest costs only speed.
rules:
  data-move-parity: { basis: assumed }

variants:
  - name: GD5FxGQ4xA
    # ufprog has bytes 8-11 of each 16 as the user's too; Linux has them as parity, which is the safer reading.
    extends: [gigadevice-protection, spare-64-split, ecc-status-7-or-8, id-after-address, read-io-2-clocks]
    supply: null
    facts:
      parity: { known: disputed, note: "Linux has parity in bytes 8-15 of each 16, and ufprog in 12-15" }
    variants:
      - { name: GD5F1GQ4xA, id: C8 F1 }
      - { name: GD5F2GQ4xA, id: C8 F2, geometry: { blocks: 2048 }, minGoodBlocks: 2008 }
      - { name: GD5F4GQ4xA, id: C8 F4, geometry: { blocks: 4096 }, minGoodBlocks: 4016 }

  - name: GD5FxGQ4xC
    extends: [gigadevice-protection, spare-256-halves, ecc-status-counts]
    geometry: { blocks: 2048 }
    minGoodBlocks: 2008
    spare: { protected: 0-15 every 16 }
    # These take the frames of a NOR flash: nothing before the ID, and three address bytes on one lane.
    commands:
      ReadId: { cycles: 9F r:id }
      ReadFromCache:
        cycles: 03 a:00,column r:data
        forms:
          Fast: 0B a:00,column d:8 r:data
          X2: 3B a:00,column d:8 r:data/2
          DualIO: BB a:column/2 d:4 r:data/2
          X4: 6B a:00,column d:8 r:data/4
          QuadIO: EB a:column/4 d:2 r:data/4
    variants:
      - { name: GD5F4GQ4UC, id: C8 B4 68 }
      - { name: GD5F4GQ4RC, id: C8 A4 68, supply: 1.7V-1.95V }
      - { name: GD5F1GQ4UFxxG, extends: spare-128-halves, id: C8 B1 48, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
      # The 2 Gbit C parts send 48h as a third byte. The F parts may not, and ufprog drives both alike, so it does not count.
      - name: GD5FxGQ4xC-2K
        source: ufprog SPI NAND tables of December 2024
        extends: spare-128-halves
        variants:
          - { name: GD5F1GQ4RC, id: C8 A1 48, geometry: { blocks: 1024 }, supply: 1.7V-1.95V, minGoodBlocks: 1004 }
          - { name: GD5F2GQ4UC, id: C8 B2, idContinues: 48 }
          - { name: GD5F2GQ4RC, id: C8 A2, idContinues: 48, supply: 1.7V-1.95V }

  - name: GD5FxGQ4xE
    extends: [gigadevice-protection, spare-128-halves, gigadevice-ecc-8, id-after-address, read-io-2-clocks]
    spare: { protected: 4-15 every 16 }
    variants:
      - { name: GD5F1GQ4UExxG, id: C8 D1 }
      - { name: GD5F1GQ4RExxG, id: C8 C1, supply: 1.7V-1.95V }
      - { name: GD5F2GQ4UExxG, id: C8 D2, geometry: { blocks: 2048 }, minGoodBlocks: 2008 }
      - { name: GD5F2GQ4RExxG, id: C8 C2, geometry: { blocks: 2048 }, minGoodBlocks: 2008, supply: 1.7V-1.95V }
      # Linux lists a strength of 4 and parity past the end of the spare. ufprog has 8, which the status table fits, and hidden parity.
      # They disagree on the dummy clocks of EBh, so the driver sends neither BBh nor EBh. Its ID is read as its siblings' is.
      - name: GD5F1GQ4RExxH
        extends: [spare-64-free, read-x2-x4, accepts-io-2-clocks, accepts-io-4-clocks]
        id: C8 C9
        supply: 1.7V-1.95V
        facts:
          EBh: { known: disputed, note: "Linux sends 4 dummy clocks, and ufprog 2" }
      - name: GD5F1GQ4UExxH
        source: ufprog SPI NAND tables of December 2024
        extends: [spare-64-free, read-x2-x4, accepts-io-2-clocks]
        id: C8 D9
      - name: GD5F4GQ4xB
        source: ufprog SPI NAND tables of December 2024
        extends: spare-256-halves
        geometry: { blocks: 2048 }
        minGoodBlocks: 2008
        variants:
          - { name: GD5F4GQ4UB, id: C8 D4 }
          - { name: GD5F4GQ4RB, id: C8 C4, supply: 1.7V-1.95V }

  - name: GD5F1GQ4UAW
    source: ufprog SPI NAND tables of December 2024
    extends: [spare-64-split, id-after-address, read-x2-x4, accepts-io-2-clocks, parameters-in-otp-page-1, lockable-otp]
    id: C8 10
    otp: { pages: 2-11 }
    ecc: { strength: 1 }

  # Linux gives the two xxH parts parity past the end of the spare, and the 8-bit status table despite their strength of 4.
  # They get hidden parity, as in ufprog, and their siblings' table, in which 11 is no good read.
  - name: GD5FxGQ5
    extends: [gigadevice-protection, gigadevice-freeze, spare-128-halves, gigadevice-ecc-4, gigadevice-times, read-io-4-clocks]
    supports: [parameter-page]
    parameterPage: { otpPage: 4 }
    uniqueId: { otpPage: 6 }
    spare: { protected: 4-15 every 16 }
    variants:
      # ESMT parts begin with the same two bytes and go on with 7Fh. These repeat their ID, says Rockchip, or may fall silent.
      - { name: GD5F1GQ5UExxG, id: C8 51 C8, idAliases: [C8 51 00, C8 51 FF] }
      - { name: GD5F1GQ5RExxG, id: C8 41 C8, idAliases: [C8 41 00, C8 41 FF], supply: 1.7V-1.95V }
      - { name: GD5F1GQ5RExxH, extends: spare-64-free, id: C8 21 C8, idAliases: [C8 21 00, C8 21 FF], supply: 1.7V-1.95V }
      - { name: GD5F1GQ5UExxH, extends: spare-64-free, id: C8 31, source: ufprog SPI NAND tables of December 2024 }
      - name: GD5F2GQ5
        extends: read-io-8-clocks
        geometry: { blocks: 2048 }
        minGoodBlocks: 2008
        rules:
          data-move-parity: { basis: stated }
        variants:
          - { name: GD5F2GQ5UExxG, id: C8 52 }
          - { name: GD5F2GQ5RExxG, id: C8 42, supply: 1.7V-1.95V }
          - { name: GD5F2GQ5xExxH, extends: [spare-64-free, gigadevice-parity-of-twin], id: C8 22, supply: 1.7V-1.95V }
          - name: GD5F2GQ5UExxH
            source: ufprog SPI NAND tables of December 2024
            extends: [spare-64-free, gigadevice-parity-of-twin]
            id: C8 32
          - name: GD5F4GQ6UExxH
            source: Keenetic SPI NAND tables in its Linux 4.9 of April 2025
            extends: [spare-64-free, gigadevice-parity-of-twin]
            id: C8 35
            geometry: { blocks: 4096, dies: 2 }
            minGoodBlocks: 4016
          - { name: GD5F4GQ6UExxG, id: C8 55, geometry: { blocks: 4096, dies: 2 }, minGoodBlocks: 4016 }
          - { name: GD5F4GQ6RExxG, id: C8 45, geometry: { blocks: 4096, dies: 2 }, minGoodBlocks: 4016, supply: 1.7V-1.95V }

  - name: GD5FxGM7
    extends:
      [gigadevice-protection, gigadevice-freeze, gigadevice-ecc-8, gigadevice-times, spare-128-halves, read-io-4-clocks,
       parameters-in-otp-page-1, unique-id-in-otp-page-0]
    otp: { pages: 2-11 }
    spare: { protected: 0-15 every 16 }
    variants:
      # The M9 parts begin with the same two bytes and go on with 01h.
      - { name: GD5F1GM7UExxG, id: C8 91 C8, idAliases: [C8 91 00, C8 91 FF] }
      - { name: GD5F1GM7RExxG, id: C8 81 C8, idAliases: [C8 81 00, C8 81 FF], supply: 1.7V-1.95V }
      - name: GD5F2GM7
        geometry: { blocks: 2048 }
        minGoodBlocks: 2008
        rules:
          data-move-parity: { basis: stated }
        variants:
          - { name: GD5F2GM7UExxG, id: C8 92 }
          - { name: GD5F2GM7RExxG, id: C8 82, supply: 1.7V-1.95V }
          # Linux has one die, but Espressif found that a data move cannot leave its 2 Gbit half. The rows are the same either way.
          - { name: GD5F4GM8UExxG, id: C8 95, geometry: { blocks: 4096, dies: 2 }, minGoodBlocks: 4016 }
          - { name: GD5F4GM8RExxG, id: C8 85, geometry: { blocks: 4096, dies: 2 }, minGoodBlocks: 4016, supply: 1.7V-1.95V }

  - name: GD5F1GM9
    extends: [spare-128-halves, ecc-count-by-7Ch, read-io-4-clocks]
    ecc:
      status:
        values: { "00": clean, "01": detail, "10": failed, "11": 8 }
      # Linux asks by 7Ch. U-Boot reads this, as on the M7 parts.
      otherDetail: { register: F0, bits: 5-4, values: { "00": 1-4, "01": 5, "10": 6, "11": 7 } }
    facts:
      Configuration.powerUp: { known: disputed, majority: 18, note: "Linux sets NormalRead; U-Boot, SNANDer and Espressif never do" }
      Configuration.NormalRead: { known: disputed, note: "Linux sets it; U-Boot, SNANDer and Espressif never do" }
    registers:
      Configuration:
        fields:
          NormalRead: { bits: 3, summary: "Whether a read stays within its page. If not, it runs on into the next and skips the spare." }
    startUp: { NormalRead: 1 }
    spi: { continuousRead: { NormalRead: 0 } }
    variants:
      - { name: GD5F1GM9UExxG, id: C8 91 01 }
      - { name: GD5F1GM9RExxG, id: C8 81 01, supply: 1.7V-1.95V }
