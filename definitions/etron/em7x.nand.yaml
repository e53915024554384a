format: 1
name: EM7x
vendor: Etron
origin: driver
source: ufprog SPI NAND tables of December 2024
extends: [spi-nand, ecc-status-7-or-8, id-after-address, read-x2-x4, accepts-io-2-clocks, load-x4, quad-enable-bit]

geometry: { pagesPerBlock: 64, blocks: 1024 }
supply: 2.7V-3.6V
ecc: { strength: 8, step: 512, onDie: true }

variants:
  # The older parts keep each sector's parity beside its spare bytes, and have no parameter page.
  - name: EM73-64-split
    extends: [spare-64-split, ecc-status-3-or-4]
    ecc: { strength: 4 }
    variants:
      - name: EM73-64-split-with-otp
        extends: otp-pages-0-3
        variants:
          - { name: EM73B044VCA, id: D5 01, geometry: { blocks: 512 } }
          - { name: EM73C044VCA, id: D5 18 }
          - { name: EM73C044VCD, id: D5 1C }
          - { name: EM73C044SND, id: D5 1D }
          - { name: EM73D044VCN, id: D5 0F, geometry: { blocks: 2048 } }
          - { name: EM73D044VCB, id: D5 14, geometry: { blocks: 2048 } }
          - { name: EM73D044VCH, id: D5 1B, geometry: { blocks: 2048 } }
          - { name: EM73D044SND, id: D5 1E, geometry: { blocks: 2048 } }
          - { name: EM73D044VCG, id: D5 1F, geometry: { blocks: 2048 } }
      - name: EM73C044VCF-0H
        source: Rockchip SPI NAND tables in its U-Boot of February 2024
        id: D5 36

  - name: EM73-120
    extends: otp-pages-0-3
    geometry: { page: 2048, spare: 120 }
    spare: { free: 0-15 every 30, protected: 4-15 every 30, parity: 16-29 every 30 }
    variants:
      - { name: EM73C044SNG, id: D5 0C }
      - { name: EM73C044SNB, id: D5 11, facts: &spare { spare: { known: disputed, note: "ufprog has 120 spare bytes, SNANDer 128" } } }
      - { name: EM73D044SNC, id: D5 0A, geometry: { blocks: 2048 }, facts: *spare }
      - { name: EM73E044SND, id: D5 0B, geometry: { page: 4096, spare: 240, blocks: 2048 } }

  - name: EM73-128-split
    extends: otp-pages-0-3
    geometry: { page: 2048, spare: 128 }
    spare: { free: 0-17 every 32, protected: 4-17 every 32, parity: 18-31 every 32 }
    variants:
      - { name: EM73C044SNF, id: D5 09 }
      - { name: EM73D044SNF, id: D5 10, geometry: { blocks: 2048 } }
      - { name: EM73D044SNA, id: D5 12, geometry: { blocks: 2048 } }
      - { name: EM73D044VCD, id: D5 17, geometry: { blocks: 2048 } }
      - { name: EM73E044SNA, id: D5 03, geometry: { page: 4096, spare: 256, blocks: 2048 } }
      - { name: EM73E044SNE, id: D5 0E, geometry: { page: 4096, spare: 256, blocks: 4096 } }

  - name: EM73D044VCA
    extends: [ecc-status-3-or-4, otp-pages-0-3]
    id: D5 13
    geometry: { page: 2048, spare: 128, blocks: 2048 }
    ecc: { strength: 4 }
    spare: { free: 0-23 every 32, protected: 0-23 every 32, parity: 24-31 every 32 }

  - name: EM73C044SNA
    extends: otp-pages-0-3
    id: D5 19
    geometry: { page: 2048, spare: 64, pagesPerBlock: 128, blocks: 512 }
    spare: { free: 0-1 every 16, parity: 2-15 every 16 }

  # Rockchip gives EM73C044VCC and EM73D044VCE a strength of 8, which their parity has no room for.
  - name: EM7x-64
    extends: [spare-64-halves, ecc-status-3-or-4, parameters-in-otp-page-0]
    ecc: { strength: 4 }
    spare: { protected: 4-7 every 8 }
    variants:
      - name: EM7x-64-with-otp
        extends: otp-pages-1-63
        variants:
          - { name: EM73C044VCC, id: D5 22 }
          - { name: EM73C044VCF, id: D5 25 }
          - { name: EM78C044VCF, id: D5 85, supply: 1.7V-1.95V }
          - { name: EM73D044VCE, id: D5 20, geometry: { blocks: 2048 } }
          - { name: EM78D044VCF, id: D5 81, geometry: { blocks: 2048 }, supply: 1.7V-1.95V }
      - name: EM73D044VCR
        source: Keenetic SPI NAND tables in its Linux 4.9 of April 2025
        id: D5 41
        geometry: { blocks: 2048 }

  - name: EM7x-128
    extends: [spare-128-parity-56, parameters-in-otp-page-0]
    variants:
      - name: EM7x-128-with-otp
        extends: otp-pages-1-63
        variants:
          - { name: EM73C044SNC, id: D5 31 }
          - { name: EM78C044SNC, id: D5 B1, supply: 1.7V-1.95V }
          - { name: EM73D044VCL, id: D5 2E, geometry: { blocks: 2048 } }
          - { name: EM73D044SNB, id: D5 32, geometry: { blocks: 2048 } }
          - { name: EM78D044VCM, id: D5 8E, geometry: { blocks: 2048 }, supply: 1.7V-1.95V }
          - { name: EM78D044SNB, id: D5 B2, geometry: { blocks: 2048 }, supply: 1.7V-1.95V }
          - { name: EM73E044VCB, id: D5 2F, geometry: { blocks: 4096 } }
          - { name: EM78E044VCD, id: D5 8F, geometry: { blocks: 4096 }, supply: 1.7V-1.95V }
      - name: EM73D044VCO
        source: Keenetic SPI NAND tables in its Linux 4.9 of April 2025
        id: D5 3A
        geometry: { blocks: 2048 }
      - name: EM73E044VCE
        source: Keenetic SPI NAND tables in its Linux 4.9 of April 2025
        id: D5 3B
        geometry: { blocks: 4096 }

  - name: EM7x-256
    extends: [spare-256-parity-112, otp-pages-1-63]
    geometry: { blocks: 2048 }
    variants:
      - { name: EM73E044SNB, id: D5 23 }
      - { name: EM73E044VCA, id: D5 2C }
      - { name: EM78E044VCA, id: D5 8C, supply: 1.7V-1.95V }
      - { name: EM78E044SNB, id: D5 A3, supply: 1.7V-1.95V }
      - { name: EM73F044SNA, id: D5 24, geometry: { blocks: 4096 } }
      - { name: EM73F044VCA, id: D5 2D, geometry: { blocks: 4096 } }
      - { name: EM78F044VCA, id: D5 8D, geometry: { blocks: 4096 }, supply: 1.7V-1.95V }
      - { name: EM78F044SNA, id: D5 A4, geometry: { blocks: 4096 }, supply: 1.7V-1.95V }
