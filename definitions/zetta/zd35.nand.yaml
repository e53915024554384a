format: 1
name: ZD35
vendor: Zetta
origin: driver
source: ufprog SPI NAND tables of December 2024, compared with Ingenic's
extends: [spi-nand, read-x2-x4, load-x4, quad-enable-bit]

geometry: { pagesPerBlock: 64, blocks: 1024 }
supply: 2.7V-3.6V
ecc: { strength: 4, step: 512, onDie: true }

variants:
  # The strength and the planes are Ingenic's; ufprog has 1 and 1.
  - name: ZD35xGA
    extends: [spare-64-split, otp-pages-2-31]
    spi: { planeBit: 12 }
    variants:
      - { name: ZD35Q1GA, id: BA 71 }
      - { name: ZD35M1GA, id: BA 21, supply: 1.7V-1.95V }
      - { name: ZD35Q2GA, id: BA 72, geometry: { blocks: 2048, planes: 2 } }
      - { name: ZD35M2GA, id: BA 22, supply: 1.7V-1.95V, geometry: { blocks: 2048, planes: 2 } }

  # It has the ID of ZD35Q1GA, and parity where that part has free bytes. Only the other has a parameter page.
  - name: ZD35Q1GC
    extends: [ecc-status-7-or-8, accepts-io-2-clocks, accepts-io-4-clocks, otp-pages-0-3]
    id: BA 71
    geometry: { page: 2048, spare: 64 }
    ecc: { strength: 8 }
    spare: { free: 0-2 every 16, protected: 0-2 every 16, parity: 3-15 every 16 }
    facts:
      EBh: { known: disputed, note: "ufprog sends 2 dummy clocks, and Espressif 4" }
