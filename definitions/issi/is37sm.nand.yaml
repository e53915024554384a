format: 1
name: IS37SM
vendor: ISSI
origin: driver
source: ufprog SPI NAND tables of December 2024
extends:
  [spi-nand, spare-128-halves, ecc-status-ranges, read-x2-x4, accepts-io-4-clocks, load-x4, parameters-in-otp-page-1,
   unique-id-in-otp-page-0]

geometry: { pagesPerBlock: 64, blocks: 1024 }
supply: 2.7V-3.6V
ecc: { strength: 8, step: 512, onDie: true }
spare: { free: 4-63, protected: 32-63 }
spi: { planeBit: 12 }
# ufprog locks the area as on Micron's parts, where no register shows the lock. So none is offered.
supports: [otp]
otp: { pages: 2-31 }

variants:
  - { name: IS37SML01G8A, id: 9D 16 }
  - { name: IS37SMW01G8A, id: 9D 17, supply: 1.7V-1.95V }
  - { name: IS37SML02G8A, id: 9D 26, geometry: { blocks: 2048, planes: 2 } }
  - { name: IS37SMW02G8A, id: 9D 27, supply: 1.7V-1.95V, geometry: { blocks: 2048, planes: 2 } }

  # ufprog selects the die as on Micron's parts, but through feature C0h, which is the status. Linux has D0h for Micron's.
  - name: IS37SMx04G8A
    extends: micron-two-targets
    geometry: { planes: 2 }
    variants:
      - { name: IS37SML04G8A, id: 9D 36 }
      - { name: IS37SMW04G8A, id: 9D 37, supply: 1.7V-1.95V }

  - name: IS37SMx08G8A
    extends: micron-two-targets
    geometry: { blocks: 8192, planes: 2, targets: 4 }
    registers:
      DieSelect: { fields: { Die: { bits: 7-6 } } }
    variants:
      - { name: IS37SML08G8A, id: 9D 46 }
      - { name: IS37SMW08G8A, id: 9D 47, supply: 1.7V-1.95V }
