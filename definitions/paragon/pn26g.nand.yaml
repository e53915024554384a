format: 1
name: PN26G
vendor: Paragon
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
# Linux and ufprog disagree on the dummy clocks of EBh, and a wrong count shifts the data unnoticed. So the driver sends 3Bh and 6Bh.
# The quad-enable bit is ufprog's: Linux sets none, and four-lane loads would be lost if the chip does need it.
extends: [spi-nand, ecc-status-7-or-8, read-x2-x4, accepts-io-2-clocks, accepts-io-4-clocks, load-x4, quad-enable-bit, lockable-otp]

geometry: { page: 2048, spare: 128, pagesPerBlock: 64 }
supply: 2.7V-3.6V
# Doubtful: Linux and ufprog have the switch in feature B0h, but SNANDer in 90h. If that is right, raw reads are corrected too.
ecc: { strength: 8, step: 512, onDie: true }
spare:
  free: [4-5 every 15, 64-127]
  protected: 4-5 every 15
  parity: 6-18 every 15
otp: { pages: 0-7 }
uniqueId: { bytes: 8 }
commands:
  ReadUniqueIdBytes:
    summary: Reads the unique ID.
    cycles: 4B d:32 r:8
facts:
  EBh: { known: disputed, note: "Linux sends 4 dummy clocks, and ufprog 2" }
  quadEnable: { known: disputed, note: "ufprog and SNANDer set the bit; Linux does not" }

variants:
  - { name: PN26G01A, id: A1 E1, geometry: { blocks: 1024 }, minGoodBlocks: 1003 }
  - { name: PN26G02A, id: A1 E2, geometry: { blocks: 2048 }, minGoodBlocks: 2007 }
