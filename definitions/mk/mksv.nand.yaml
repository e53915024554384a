# These answer with Etron's maker code.
format: 1
name: MKSV
vendor: MK
origin: driver
source: ufprog SPI NAND tables of December 2024
extends: [spi-nand, id-after-address, read-x2-x4, accepts-io-2-clocks, load-x4, quad-enable-bit, otp-pages-1-63]

geometry: { pagesPerBlock: 64, blocks: 1024 }
supply: 2.7V-3.6V
ecc: { strength: 8, step: 512, onDie: true }

variants:
  - name: MKSV-64
    extends: [spare-64-halves, ecc-status-3-or-4]
    ecc: { strength: 4 }
    spare: { protected: 4-7 every 8 }
    variants:
      - { name: MKSV1GIL, id: D5 26 }
      - { name: MKSV2GIL, id: D5 27, geometry: { blocks: 2048 } }

  - name: MKSV-256
    extends: [spare-256-parity-112, ecc-status-7-or-8]
    variants:
      - { name: MKSV4GIL, id: D5 33, geometry: { blocks: 2048 } }
      - { name: MKSV8GIL, id: D5 34, geometry: { blocks: 4096 } }
