format: 1
name: HYF
vendor: HeYangTek
origin: driver
source: ufprog SPI NAND tables of December 2024, compared with Rockchip's
extends: [spi-nand, id-after-address, read-x2-x4, accepts-io-2-clocks, load-x4, quad-enable-bit]

geometry: { pagesPerBlock: 64, blocks: 1024 }
supply: 2.7V-3.6V
ecc: { strength: 8, step: 512, onDie: true }

variants:
  - name: HYF-4-bit
    extends: [spare-64-split, ecc-status-3-or-4]
    ecc: { strength: 4 }
    # ufprog offers bytes 0-3 of each 16 too, and Rockchip does not.
    spare: { free: 4-7 every 16 }
    variants:
      - name: HYF-4-bit-with-otp
        extends: otp-pages-0-3
        variants:
          - { name: HYF1GQ4UDACAE, id: C9 21 }
          - { name: HYF1GQ4IDACAE, id: C9 81, supply: 1.7V-1.95V }
      - name: HYF2GQ4UDACAE
        source: Rockchip SPI NAND tables in its U-Boot of February 2024
        id: C9 22
        geometry: { blocks: 2048 }

  - name: HYF-14-bit
    geometry: { page: 2048, spare: 128, blocks: 2048 }
    ecc:
      strength: 14
      status:
        bits: 5-4
        values: { "00": clean, "01": 1-13, "10": failed, "11": 14 }
    spare: { free: 0-7 every 32, protected: 4-7 every 32, parity: 8-31 every 32 }
    variants:
      - name: HYF-14-bit-with-otp
        extends: otp-pages-0-3
        variants:
          - { name: HYF1GQ4UAACAE, id: C9 51, geometry: { blocks: 1024 } }
          - { name: HYF2GQ4UAACAE, id: C9 52 }
          - { name: HYF2GQ4IAACAE, id: C9 82, supply: 1.7V-1.95V }
          - { name: HYF4GQ4UAACAE, id: C9 54, geometry: { blocks: 4096 } }
          - { name: HYF8GQ4UACCAE, id: C9 58, geometry: { blocks: 8192 } }
          # Rockchip has 128 spare bytes, which would not hold the parity of eight sectors.
          - name: HYF4GQ4UAACBE
            id: C9 D4
            geometry: { page: 4096, spare: 256 }
            facts:
              spare: { known: disputed, note: "ufprog has 256 spare bytes, and Rockchip 128" }
      - name: HYF2GQ4UHCCAE
        source: Rockchip SPI NAND tables in its U-Boot of February 2024
        id: C9 5A

  - name: HYF1GQ4UPACAE
    source: Rockchip SPI NAND tables in its U-Boot of February 2024
    extends: spare-128-halves
    id: C9 A1
    ecc: { strength: 1 }
