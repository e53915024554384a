format: 1
name: FS35ND
vendor: FORESEE
origin: driver
source: Rockchip SPI NAND tables in its U-Boot of February 2024
extends: [spi-nand, spare-64-free]

geometry: { pagesPerBlock: 64, blocks: 1024 }
supply: 2.7V-3.6V
ecc: { strength: 4, step: 512, onDie: true }

variants:
  # Rockchip and ufprog disagree on whether four lanes need a quad-enable bit, so these are driven on one.
  - name: FS35ND-Y2
    variants:
      - { name: FS35ND01G-S1Y2, id: CD EA }
      - { name: FS35ND02G-S3Y2, id: CD EB, geometry: { blocks: 2048 } }
      # ufprog lists only this one.
      - name: FS35ND04G-S2Y2
        extends: [accepts-io-4-clocks, accepts-load-x4, lockable-otp, unique-id-in-otp-page-0]
        id: CD EC
        idContinues: 11
        geometry: { blocks: 4096 }
        otp: { pages: 2-11 }
        commands:
          ReadFromCache:
            accepts:
              Fast: 0B a:column d:8 r:data
              X2: 3B a:column d:8 r:data/2
              X4: 6B a:column d:8 r:data/4

  # Only Rockchip's boot driver lists these. It gives no spare layout, so no byte is offered, and its size is that of their siblings.
  - name: FS35ND-S
    extends: ecc-status-counts-to-4
    spare: { free: null }
    facts:
      spare: { known: disputed, note: "the size is that of their siblings, but SNANDer gives FS35ND02G-S2 128 spare bytes" }
    variants:
      - { name: FS35ND01G-S1, id: CD B1 }
      - { name: FS35ND02G-S2, id: CD A2, geometry: { blocks: 2048 } }
