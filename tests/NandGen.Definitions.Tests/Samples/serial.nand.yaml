# A made-up SPI family that uses what the datasheet families do not.
format: 1
name: ACME-S
extends: spi-nand
supports: [parameter-page, otp]
geometry: { page: 2048, spare: 128, pagesPerBlock: 64, blocks: 2048, planes: 2 }
otp: { pages: 2-11 }
parameterPage: { otpPage: 1 }
ecc:
  strength: 8
  step: 512
  onDie: true
  status: { bits: 5-4, values: { "00": clean, "x1": detail, otherwise: failed } }
  detail: { command: ReadFlips, bits: 3-0, values: count }
spare: { protected: 4-15 every 16, parity: 64-127, free: [0-15 every 16] }
spi: { planeBit: 12, quadEnable: { QuadEnable: 1 }, loadClearsCache: true, maxClock: 104MHz }
registers:
  Configuration: { fields: { QuadEnable: { bits: 0 }, Buffered: { bits: 3 } } }
  Die: { address: D0, clearedByReset: true, fields: { Selected: { bits: 6 } } }
startUp: [{ Buffered: 1 }]
protection:
  ranges: { "000000": none, "000001": upper 1/64, "1xxxxx": all }
commands:
  ReadFromCache: { forms: { X4: 6B a:column d:8 r:data/4 } }
  ReadFlips: { cycles: 7C d:8 r:1 }
  Sleep: { cycles: B9 | delay tSHSL }
variants:
  - { name: ACME2GS, id: EF 22 }
  - { name: ACME4GS, id: EF 24, geometry: { blocks: 4096, targets: 2 }, spi: { targetSelect: Selected } }
  - name: ACME4GT
    id: EF 25
    geometry: { blocks: 4096, targets: 2 }
    ecc: { switch: null, hiddenSpare: 64 }
    commands: { SelectTarget: { cycles: C2 w:target, arguments: { target: {} } } }
  - { name: ACME2GH, id: EF 26, hostEcc: { strength: 8 } }
