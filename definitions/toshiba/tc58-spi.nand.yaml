format: 1
name: toshiba-4k
abstract: true
extends: [spare-256-half-hidden, flips-of-8-sectors]
---
format: 1
name: TC58C
vendor: Toshiba
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
extends: [spi-nand, spare-128-half-hidden, ecc-count-in-30h, read-x2-x4, parameters-in-otp-page-1, unique-id-in-otp-page-0]

geometry: { pagesPerBlock: 64, blocks: 2048 }
minGoodBlocks: 2008
supply: 2.7V-3.6V
ecc: { strength: 8, step: 512, onDie: true }
spare: { protected: 0-15 every 16 }
programsPerPage: 4

variants:
  - name: TC58CxGxxHRAIG
    extends: flips-of-4-sectors
    variants:
      - { name: TC58CVG0S3HRAIG, id: 98 C2, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
      - { name: TC58CYG0S3HRAIG, id: 98 B2, geometry: { blocks: 1024 }, minGoodBlocks: 1004, supply: 1.7V-1.95V }
      - { name: TC58CVG1S3HRAIG, id: 98 CB }
      - { name: TC58CYG1S3HRAIG, id: 98 BB, supply: 1.7V-1.95V }
      - { name: TC58CVG2S0HRAIG, extends: toshiba-4k, id: 98 CD }
      - { name: TC58CYG2S0HRAIG, extends: toshiba-4k, id: 98 BD, supply: 1.7V-1.95V }

  # Linux matches two bytes of the ID. The third is ufprog's.
  - name: TC58CxGxxHRAIJ
    extends: [load-x4, quad-enable-bit, flips-of-4-sectors]
    variants:
      - { name: TC58CVG0S3HRAIJ, id: 98 E2, idContinues: 40, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
      - { name: TC58CYG0S3HRAIJ, id: 98 D2, idContinues: 40, geometry: { blocks: 1024 }, minGoodBlocks: 1004, supply: 1.7V-1.95V }
      - { name: TC58CVG1S3HRAIJ, id: 98 EB, idContinues: 40 }
      - { name: TC58CYG1S3HRAIJ, id: 98 DB, idContinues: 40, supply: 1.7V-1.95V }
      - { name: TC58CVG2S0HRAIJ, extends: toshiba-4k, id: 98 ED, idContinues: 51 }
      - { name: TC58CYG2S0HRAIJ, extends: toshiba-4k, id: 98 DD, idContinues: 51, supply: 1.7V-1.95V }
      - name: TH58CxG3S0HRAIJ
        extends: toshiba-4k
        geometry: { blocks: 4096 }
        minGoodBlocks: 4016
        variants:
          - { name: TH58CVG3S0HRAIJ, id: 98 E4, idContinues: 51 }
          - { name: TH58CYG3S0HRAIJ, id: 98 D4, idContinues: 51, supply: 1.7V-1.95V }

  # Doubtful: Linux lists these three as SPI parts and ufprog does not, and their names are those of Toshiba's parallel series.
  # The drivers are for an SPI chip that answers with these IDs. A parallel chip of the same name needs a definition of its own.
  - name: TC58NYG-spi
    source: Linux 7.2.13 SPI NAND tables
    lacks: [parameter-page]
    uniqueId: null
    programsPerPage: 1
    geometry: { blocks: 4096 }
    minGoodBlocks: 4016
    supply: 1.7V-1.95V
    spare: { protected: null }
    variants:
      - { name: TC58NYG0S3HBAI4, id: 98 A1, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
      # Linux has two dies of 4096 blocks, twice the 4 Gbit that G2 stands for. Blocks past the real end would overwrite the first.
      - { name: TH58NYG2S3HBAI4, extends: [load-x4, quad-enable-bit], id: 98 AC, geometry: { dies: 2 } }
      - { name: TH58NYG3S0HBAI6, extends: [spare-256-half-hidden, load-x4, quad-enable-bit], id: 98 A3 }
