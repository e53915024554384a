# yaml-language-server: $schema=../layout.schema.json
format: 1
name: broadcom-hamming
summary: Broadcom brcmnand with its Hamming code. Big-endian SoCs may have bigEndian=true.
confirmed: unconfirmed
source: >-
  The code is read from brcmnand_Hamming_ecc in Broadcom's own kernel driver, which compares it with the hardware's. That routine takes
  32-bit words in the processor's order, so both orders are offered. The places are read from Linux's brcmnand.c.
parameters:
  strength: 1
  bigEndian: [false, true]
let:
  count: page / 512
require:
  a page is whole sectors: count > 0 and page % 512 == 0
  each sector has 16 spare bytes: 16 * count <= spare
code:
  algorithm: hamming
  parityPattern:
    - { bits: o3 e3 o2 e2 o1 e1 o0 e0 o7 e7 o6 e6 o5 e5 o4 e4, if: not bigEndian }
    - { bits: e3 o3 o2 e2 o1 e1 o0 e0 o7 e7 o6 e6 o5 e5 e4 o4, if: bigEndian }
    - { bits: o11 e11 o10 e10 o9 e9 o8 e8 }
sectors: count
eachSector:
  - { kind: data, at: i * 512, bytes: 512 }
  - { kind: unprotected, at: page, bytes: 5, if: page == 512 }
  - { kind: unprotected, at: page + 16 * i + 2 * (i == 0), bytes: 6 - 2 * (i == 0), if: page > 512 }
  - { kind: parity, at: page + 16 * i + 6, bytes: 3 }
  - { kind: unprotected, bytes: 7 }
marker: { at: page + 5 * (page == 512) }
