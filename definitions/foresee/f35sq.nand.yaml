format: 1
name: F35SQ
vendor: FORESEE
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
extends: [spi-nand, spare-64-free, read-x2-x4, load-x4, quad-enable-bit]

geometry: { pagesPerBlock: 64, blocks: 2048 }
minGoodBlocks: 2008
supply: 2.7V-3.6V
# Linux reads only the first page; ufprog finds factory marks on the second too.
badBlockMarker: { pages: [first, second] }
ecc: { step: 512, onDie: true }

variants:
  - name: F35SQA
    extends: [ecc-status-two-failures, parameters-in-otp-page-1]
    ecc: { strength: 1 }
    spare: { protected: 0-15 every 16 }
    variants:
      - { name: F35SQA001G, id: CD 71 71, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
      - { name: F35SQA002G, id: CD 72 72 }
  - { name: F35SQB002G, extends: ecc-status-counts, id: CD 52 52, geometry: { spare: 128 }, ecc: { strength: 8 } }
