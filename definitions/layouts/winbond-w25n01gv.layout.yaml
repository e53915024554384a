# yaml-language-server: $schema=../layout.schema.json
format: 1
name: winbond-w25n01gv
summary: The on-die ECC of Winbond's W25N01GV, as a raw dump shows it.
confirmed: unconfirmed
source: >-
  The order of the bits was worked out from generated pages that follow pull request 9 of SySS-Research/nand-dump-tools. No dump of a
  real chip has confirmed it. The code of the chip's second parity, for its free bytes, is not established.
caution: >-
  The layout winbond-w25n01gv neither checks nor computes the parity of the free bytes, in bytes 14 and 15 of each 16. To write the chip,
  let its on-die ECC make the parity.
page: 2048
spare: 64
parameters:
  strength: 1
code:
  algorithm: hamming
  parityPattern:
    - { bits: e7 e6 e5 e4 e3 e2 e1 e0 }
    - { bits: o3 o2 o1 o0 p e10 e9 e8 }
    - { bits: 0 o10 o9 o8 o7 o6 o5 o4 }
sectors: 8
eachSector:
  - { kind: data, at: 256 * i, bytes: 256 }
  - { kind: unprotected, at: 2050 + 8 * i, bytes: 6, if: i % 2 == 0 }
  - { kind: parity, at: 2056 + i / 2 * 16 + i % 2 * 3, bytes: 3 }
