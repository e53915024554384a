format: 1
name: winbond-otp-area
abstract: true
extends: [lockable-otp, unique-id-in-otp-page-0]
otp: { pages: 2-11 }
---
# Both bits together freeze nothing: they prepare a lock for good, which the driver never makes. SNANDer unlocks with both set.
format: 1
name: winbond-locks
abstract: true
extends: [lock-from-1-of-512, freeze-with-pin]
registers:
  BlockLock:
    fields:
      Freeze: { bits: 0, yields: true, summary: "Whether the register is frozen until power is cycled (SRP1). It needs bit 7 clear." }
protection:
  freeze: { Freeze: 1, FreezeWithPin: 0 }
  freezeWithPin: { Freeze: 0, FreezeWithPin: 1 }
---
# The opcodes of a NOR flash's status register, which the drivers of flight controllers use.
format: 1
name: winbond-status-opcodes
abstract: true
commands:
  GetFeature: { accepts: { ReadStatusRegister: 05 a:address r:1 } }
  SetFeature: { accepts: { WriteStatusRegister: 01 a:address w:value } }
---
# The longest times are the same in W25N02KV's datasheet and in W25N01GV's parameter page, but for the latter's tR of 50 us.
format: 1
name: winbond-times
abstract: true
timings:
  tR: max 60us
  tPROG: typ 250us max 700us
  tBERS: typ 2ms max 10ms
---
format: 1
name: Wx5N
vendor: Winbond
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
extends: spi-nand

geometry: { pagesPerBlock: 64, blocks: 1024 }
minGoodBlocks: 1004
supply: 1.7V-1.95V
ecc: { strength: 1, step: 512, onDie: true }
programsPerPage: 4

# Some order codes power up with the bit clear, so the driver takes that as the power-up value.
registers:
  Configuration:
    fields:
      BufferMode: { bits: 3, summary: "Whether a read heeds its column. If not, it runs on into the next page and skips the spare." }
startUp: { BufferMode: 1 }
spi: { continuousRead: { BufferMode: 0 } }
orderCodes:
  IG: { BufferMode: 1 }
  IR: { BufferMode: 1 }
  IE: { BufferMode: 1 }
  IT: { BufferMode: 0 }
  IU: { BufferMode: 0 }
facts:
  Configuration.powerUp:
    known: disputed
    majority: 18
    note: "order codes that end in IG, IR or IE power up with BufferMode set, and those in IT or IU with it clear"

# Linux and SNANDer both send write enable first to these parts, and the other order is not known to work.
rules:
  write-enable-before-load: { basis: assumed }

# A page read clears the write-enable latch, says W25N02KV's datasheet.
commands:
  StartRead: { leadsTo: { cache: page, ecc: pending, latch: consumed } }

variants:
  - name: W25NxG
    extends: [spare-64-split, read-io-4-clocks, load-x4, winbond-status-opcodes, parameters-in-otp-page-1, winbond-otp-area]
    spare: { free: 2-7 every 16 }
    variants:
      - name: W25N512G
        geometry: { blocks: 512 }
        minGoodBlocks: 502
        variants:
          - { name: W25N512GV, id: EF AA 20, supply: 2.7V-3.6V, source: ufprog SPI NAND tables of December 2024 }
          - { name: W25N512GW, id: EF BA 20 }
      - name: W25N01G
        extends: [winbond-times, winbond-locks]
        endurance: 100000
        variants:
          - { name: W25N01GV, id: EF AA 21, supply: 2.7V-3.6V, ecc: { layout: winbond-w25n01gv } }
          - { name: W25N01GW, id: EF BA 21 }
      - name: W25M02G
        extends: winbond-times
        geometry: { blocks: 2048, targets: 2 }
        minGoodBlocks: 2008
        commands:
          SelectTarget:
            summary: Chooses the die that takes the commands that follow.
            cycles: C2 w:target
            arguments: { target: { summary: The die. } }
        variants:
          - { name: W25M02GV, id: EF AB 21, supply: 2.7V-3.6V }
          - { name: W25M02GW, id: EF BB 21, source: ufprog SPI NAND tables of December 2024 }

  - name: W25NxK
    extends:
      [ecc-count-in-30h, flips-of-4-sectors, read-io-4-clocks, load-x4, winbond-status-opcodes, parameters-in-otp-page-1, winbond-otp-area]
    geometry: { page: 2048, spare: 128, blocks: 2048 }
    minGoodBlocks: 2008
    ecc: { strength: 8 }
    spare: { free: 2-15 every 16, protected: 4-15 every 16, parity: 64-76 every 16 }
    variants:
      - name: W25N01K
        geometry: { spare: 96, blocks: 1024 }
        minGoodBlocks: 1004
        ecc: { strength: 4 }
        spare: { parity: 64-70 every 8 }
        variants:
          # ufprog has met chips that answer as W25N01GV. Their parameter page names them.
          - { name: W25N01KV, id: EF AE 21, idAliases: [EF AA 21], supply: 2.7V-3.6V }
          - { name: W25N01KW, id: EF BE 21, source: Linux patch that adds it to the SPI NAND tables }
      - name: W25N02K
        extends: [winbond-times, winbond-locks]
        variants:
          - name: W25N02KV
            id: EF AA 22
            supply: 2.7V-3.6V
            endurance: 60000
            spi: { maxClock: 104MHz }
            timings: { tREccOff: max 25us, tRST: max 500us }
            sources: { timings protection programsPerPage otp uniqueId: "Winbond W25N02KV datasheet, revision F" }
          - { name: W25N02KW, id: EF BA 22 }
      # Doubtful: Linux gives the KV two planes and its twin one; ufprog gives both one. Each gets the column that Linux sends it,
      # and neither moves data between odd and even blocks. Linux allows them 40 bad blocks, half the share of their siblings.
      - name: W25N04K
        geometry: { blocks: 4096 }
        minGoodBlocks: 4016
        rules:
          data-move-parity: { basis: assumed }
        variants:
          - name: W25N04KV
            id: EF AA 23
            geometry: { planes: 2 }
            spi: { planeBit: 12 }
            supply: 2.7V-3.6V
            facts:
              planes: { known: disputed, majority: 1, note: "Linux gives two planes; ufprog, SNANDer and Espressif one" }
          - { name: W25N04KW, id: EF BA 23 }

  - name: W25NxJW
    extends:
      [ecc-status-two-failures, accepts-io-4-clocks, accepts-io-8-clocks, load-x4, quad-enable-bit, parameters-in-otp-page-1,
       winbond-otp-area]
    geometry: { page: 2048, spare: 64 }
    spare: { free: 0-11 every 16, protected: 8-11 every 16, parity: 12-15 every 16 }
    facts:
      quadEnable: { known: disputed, majority: none, note: "ufprog sets the bit; Linux and Espressif do not" }
    # U-Boot and ufprog agree on this register.
    registers:
      ExtendedConfiguration:
        address: D0
        yields: true
        summary: The chip's further modes.
        open: true
        fields:
          HighSpeed: { bits: 2, summary: Whether BBh and EBh take 8 dummy clocks in place of 4 (HS). }
    # The driver sends neither 03h, which works only up to 54 MHz, nor BBh and EBh, whose dummy clocks depend on HighSpeed.
    commands:
      ReadFromCache:
        cycles: 0B a:column d:8 r:data
        forms:
          X2: 3B a:column d:8 r:data/2
          X4: 6B a:column d:8 r:data/4
        accepts: { Slow: 03 a:column d:8 r:data }
    variants:
      - { name: W25N01JW, id: EF BC 21 }
      # Linux gives this the G parts' layout and ufprog its sibling's. Linux's free bytes are free in both.
      - name: W25N02JW
        id: EF BF 22
        geometry: { blocks: 2048, dies: 2 }
        minGoodBlocks: 2008
        spare: { free: 2-7 every 16 }
        facts:
          parity: { known: disputed, note: "Linux has parity in bytes 8-15 of each 16, and ufprog in 12-15" }

  # These have one lane or eight, and are driven on one.
  - name: W35NxJW
    source: Linux 7.2.13 SPI NAND tables
    extends: ecc-status-two-failures
    programsPerPage: 1
    geometry: { page: 4096, spare: 128 }
    spare: { free: 0-11 every 16, parity: 12-15 every 16 }
    commands:
      ReadFromCache: { forms: { Fast: 0B a:column d:8 r:data } }
      # U-Boot sends it at start-up. It is private, since another lane mode or dummy count would cut the driver off.
      WriteVolatileConfiguration:
        summary: Writes the lane mode (address 0) or the dummy clocks (address 1), after a write enable.
        private: true
        cycles: 81 a:address w:value
        arguments: { address: { summary: The register's address., bytes: 3 }, value: { summary: Its new value. } }
    variants:
      - { name: W35N01JW, id: EF DC 21, geometry: { blocks: 512 }, minGoodBlocks: 502 }
      - { name: W35N02JW, id: EF DF 22, geometry: { dies: 2 } }
      - { name: W35N04JW, id: EF DF 23, geometry: { blocks: 2048, dies: 4 }, minGoodBlocks: 2008 }
