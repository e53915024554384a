# ufprog has these on HeYangTek's parts with the same IDs. It enters the area as on Micron's, so no lock is offered.
format: 1
name: skyhigh-otp-area
abstract: true
supports: [otp]
otp: { pages: 386-447 }
uniqueId: { otpPage: 384 }
---
format: 1
name: S35ML
vendor: SkyHigh
origin: driver
source: Linux 7.2.13 SPI NAND tables
extends: [spi-nand, read-io-8-clocks, load-x4]

geometry: { page: 2048, spare: 128, pagesPerBlock: 64, blocks: 1024 }
minGoodBlocks: 1004
supply: 2.7V-3.6V
# Linux reads only the first page. A draft of its driver read these three, and reading more can only find more.
badBlockMarker: { pages: [first, second, last] }
spi: { planeBit: 12 }

ecc:
  strength: 6
  # Doubtful: Linux gives 32, where every other part has 512. The longer step promises less.
  step: 512
  onDie: true
  switch: null
  # The reverse of most parts: 10 is a good read and 11 a failed one.
  status:
    bits: 5-4
    values: { "00": clean, "01": 1-2, "10": 3-6, "11": failed }
spare: { free: 2-127 }
# The bit exists, but the part must not be used with it clear.
startUp: { EccEnable: 1 }

registers:
  BlockLock:
    fields:
      LockBits: { bits: 6-2 }
      AllowChanges: { bits: 1, summary: Whether the register's other bits can be changed. }
protection:
  ranges: { "00000": none }
  writeGate: { AllowChanges: 1 }
  unlock:
    - { AllowChanges: 1 }
    - { LockBits: 0 }

variants:
  - { name: S35ML01G300, id: 01 14 }
  - { name: S35ML01G301, extends: [spare-64-free, skyhigh-otp-area], id: 01 15 }
  - { name: S35ML02G300, extends: skyhigh-otp-area, id: 01 25, geometry: { blocks: 2048, planes: 2 }, minGoodBlocks: 2008 }
  - { name: S35ML04G300, id: 01 35, geometry: { blocks: 4096, planes: 2 }, minGoodBlocks: 4016 }
