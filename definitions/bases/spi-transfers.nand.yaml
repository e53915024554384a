# The wider forms of the cache commands, and the framings of the ID. Dummy counts are clocks.
format: 1
name: read-x2-x4
abstract: true
commands:
  ReadFromCache:
    forms:
      Fast: 0B a:column d:8 r:data
      X2: 3B a:column d:8 r:data/2
      X4: 6B a:column d:8 r:data/4
---
# The next three also send the column on two or four lanes. Each is named for the dummy clocks of EBh.
format: 1
name: read-io-2-clocks
abstract: true
commands:
  ReadFromCache:
    forms:
      Fast: 0B a:column d:8 r:data
      X2: 3B a:column d:8 r:data/2
      DualIO: BB a:column/2 d:4 r:data/2
      X4: 6B a:column d:8 r:data/4
      QuadIO: EB a:column/4 d:2 r:data/4
---
format: 1
name: read-io-4-clocks
abstract: true
commands:
  ReadFromCache:
    forms:
      Fast: 0B a:column d:8 r:data
      X2: 3B a:column d:8 r:data/2
      DualIO: BB a:column/2 d:4 r:data/2
      X4: 6B a:column d:8 r:data/4
      QuadIO: EB a:column/4 d:4 r:data/4
---
format: 1
name: read-io-8-clocks
abstract: true
commands:
  ReadFromCache:
    forms:
      Fast: 0B a:column d:8 r:data
      X2: 3B a:column d:8 r:data/2
      DualIO: BB a:column/2 d:8 r:data/2
      X4: 6B a:column d:8 r:data/4
      QuadIO: EB a:column/4 d:8 r:data/4
---
# The next three give a part BBh and EBh that the simulator takes, while the driver stays with 3Bh and 6Bh. They are for counts that
# only one source gives, since a wrong one shifts the data unnoticed. Name two of them where the sources differ, or a register chooses.
format: 1
name: accepts-io-2-clocks
abstract: true
commands:
  ReadFromCache:
    accepts:
      DualIO4Clocks: BB a:column/2 d:4 r:data/2
      QuadIO2Clocks: EB a:column/4 d:2 r:data/4
---
format: 1
name: accepts-io-4-clocks
abstract: true
commands:
  ReadFromCache:
    accepts:
      DualIO4Clocks: BB a:column/2 d:4 r:data/2
      QuadIO4Clocks: EB a:column/4 d:4 r:data/4
---
format: 1
name: accepts-io-8-clocks
abstract: true
commands:
  ReadFromCache:
    accepts:
      DualIO8Clocks: BB a:column/2 d:8 r:data/2
      QuadIO8Clocks: EB a:column/4 d:8 r:data/4
---
format: 1
name: accepts-load-x4
abstract: true
commands:
  ProgramLoad: { accepts: { QuadData: 32 a:column w:data/4 } }
  ProgramLoadRandom: { accepts: { QuadData: 34 a:column w:data/4 } }
---
format: 1
name: load-x4
abstract: true
commands:
  ProgramLoad: { forms: { X4: 32 a:column w:data/4 } }
  ProgramLoadRandom: { forms: { X4: 34 a:column w:data/4 } }
---
format: 1
name: quad-enable-bit
abstract: true
spi: { quadEnable: { QuadEnable: 1 } }
registers:
  Configuration:
    fields:
      QuadEnable: { bits: 0, summary: "Whether WP# and HOLD# serve as data lanes." }
---
format: 1
name: id-after-address
abstract: true
commands:
  ReadId: { cycles: 9F a:00 r:id }
---
# For a chip whose one-time NOR-read mode has been set, as boot ROMs without a NAND driver need. It then takes three column bytes.
format: 1
name: nor-read-mode
abstract: true
commands:
  ReadFromCache: { cycles: "0B a:00,column d:8 r:data", forms: null, accepts: null }
