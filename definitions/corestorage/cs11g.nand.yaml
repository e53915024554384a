format: 1
name: CS11G
vendor: CoreStorage
origin: driver
source: ufprog SPI NAND tables of December 2024
extends: [spi-nand, read-x2-x4, accepts-io-2-clocks, load-x4, quad-enable-bit, otp-pages-0-3]

geometry: { pagesPerBlock: 64, blocks: 1024 }
supply: 2.7V-3.6V
ecc: { strength: 8, step: 512, onDie: true }

variants:
  - name: CS11Gx-T
    extends: [spare-128-halves, ecc-status-counts]
    variants:
      - { name: CS11G0-T0A0AA, id: 6B 00 }
      - { name: CS11G0-G0A0AA, id: 6B 10 }
      - { name: CS11G1-T0A0AA, id: 6B 01, geometry: { blocks: 2048 } }
      - { name: CS11G2-T0A0AA, id: 6B 02, geometry: { blocks: 4096 } }

  - name: CS11Gx-S
    extends: spare-64-halves
    ecc:
      strength: 4
      # The reverse of most parts: 10 is a good read and 11 a failed one.
      status:
        bits: 5-4
        values: { "00": clean, "01": 1-3, "10": 4, "11": failed }
    variants:
      - { name: CS11G0-S0A0AA, id: 6B 20 }
      - { name: CS11G1-S0A0AA, id: 6B 21, geometry: { blocks: 2048 } }
      - { name: CS11G2-S0A0AA, id: 6B 22, geometry: { blocks: 4096 } }
