format: 1
name: ATO25D1GA
vendor: ATO
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
extends: [spi-nand, spare-64-split, id-after-address, load-x4, quad-enable-bit, lockable-otp]

id: 9B 12
geometry: { pagesPerBlock: 64, blocks: 1024 }
minGoodBlocks: 1004
supply: 2.7V-3.6V
otp: { pages: 2-9 }
# Doubtful: ufprog has this ECC always on and silent about failures, while Linux switches it and reads its status.
# So it is switched on and never off, and the status is heeded. Keep a checksum with the data.
ecc: { strength: 1, step: 512, onDie: true, switch: null }
startUp: { EccEnable: 1 }
facts:
  Configuration.EccEnable: { known: disputed, note: "Linux switches the bit, and ufprog has no such switch" }

commands:
  ReadFromCache:
    forms:
      Fast: 0B a:column d:8 r:data
      X4: 6B a:column d:8 r:data/4
