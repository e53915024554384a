# yaml-language-server: $schema=../layout.schema.json
format: 1
name: stm32-fmc
summary: ST's FMC and FMC2, with their Hamming code.
confirmed: unconfirmed
source: >-
  The code and the places are read from Linux's stm32_fmc2_nand.c.
parameters:
  strength: 1
  busWidth: [8, 16]
let:
  count: page / 512
  stride: 3 if busWidth == 8 else 4
require:
  a page is two or more whole sectors: count > 1 and page % 512 == 0
  the parity fits the spare beside the marker: 2 + count * stride <= spare
code:
  algorithm: hamming
  parityPattern:
    - { bits: o3 e3 o2 e2 o1 e1 o0 e0 }
    - { bits: o7 e7 o6 e6 o5 e5 o4 e4 }
    - { bits: o11 e11 o10 e10 o9 e9 o8 e8 }
sectors: count
eachSector:
  - { kind: data, at: i * 512, bytes: 512 }
  - { kind: parity, at: page + 2 + i * stride, bytes: 3 }
fields:
  - { kind: unprotected, at: page + 2 + count * stride, bytes: spare - 2 - count * stride }
