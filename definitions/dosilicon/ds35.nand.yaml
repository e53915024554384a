format: 1
name: DS35x1GA
vendor: Dosilicon
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
extends: [spi-nand, spare-64-split, read-x2-x4, load-x4, quad-enable-bit, otp-pages-2-31]

geometry: { pagesPerBlock: 64, blocks: 1024 }
minGoodBlocks: 1004
# ufprog has these names with maker BAh and a strength of 1. Any correction reads as the full strength, so either is safe.
ecc: { strength: 4, step: 512, onDie: true }

variants:
  - { name: DS35Q1GA, id: E5 71, supply: 2.7V-3.6V }
  - { name: DS35M1GA, id: E5 21, supply: 1.7V-1.95V }
---
format: 1
name: DS35
vendor: Dosilicon
origin: driver
source: Rockchip SPI NAND tables in its U-Boot of February 2024, compared with ufprog
extends: [spi-nand, read-x2-x4, load-x4, quad-enable-bit, parameters-in-otp-page-1]

geometry: { pagesPerBlock: 64, blocks: 1024 }
supply: 2.7V-3.6V
ecc: { strength: 8, step: 512, onDie: true }
# Rockchip gives the parts of 2 Gbit and more two planes, and ufprog one. Without the plane bit, odd blocks would get the wrong cache.
spi: { planeBit: 12 }

variants:
  # ufprog has these under BA 73 and BA 23, which no other source does.
  - name: DS35x2GA
    extends: spare-64-split
    geometry: { blocks: 2048, planes: 2 }
    ecc: { strength: 4 }
    variants:
      - { name: DS35Q2GA, id: E5 72 }
      - { name: DS35M2GA, id: E5 22, supply: 1.7V-1.95V }

  - name: DS35xB
    extends: [spare-128-halves, ecc-status-ranges, otp-pages-2-31]
    variants:
      - { name: DS35Q12B, id: E5 F5, geometry: { blocks: 512 } }
      - { name: DS35M12B, id: E5 A5, geometry: { blocks: 512 }, supply: 1.7V-1.95V }
      - { name: DS35Q1GB, id: E5 F1 }
      - { name: DS35M1GB, id: E5 A1, supply: 1.7V-1.95V }
      - { name: DS35Q2GB, id: E5 F2, geometry: { blocks: 2048, planes: 2 } }
      - { name: DS35Q4GM, id: E5 F4, geometry: { blocks: 4096, planes: 2 } }
      - name: DS35MxG
        source: ufprog SPI NAND tables of December 2024
        supply: 1.7V-1.95V
        variants:
          - { name: DS35M2GB, id: E5 A2, geometry: { blocks: 2048, planes: 2 } }
          - { name: DS35M4GM, id: E5 A4, geometry: { blocks: 4096, planes: 2 } }

  # Only Rockchip lists it.
  - { name: DS35Q1GD, extends: [spare-128-halves, ecc-status-ranges], id: E5 51, lacks: [parameter-page], parameterPage: null }
