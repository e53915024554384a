# yaml-language-server: $schema=../layout.schema.json
format: 1
name: wii
summary: Nintendo Wii and Wii U. The data stays encrypted, and the free bytes hold its signatures.
confirmed: outside-tool
source: >-
  The code is that of segher's unecc.c and koolkdev/wiiuqt, and pages made by their rule decode.
page: 2048
spare: 64
parameters:
  strength: 1
code:
  algorithm: hamming
  parityPattern:
    - { bits: e7 e6 e5 e4 e3 e2 e1 e0 }
    - { bits: 0 0 0 0 e11 e10 e9 e8 }
    - { bits: o7 o6 o5 o4 o3 o2 o1 o0 }
    - { bits: 0 0 0 0 o11 o10 o9 o8 }
sectors: 4
eachSector:
  - { kind: data, at: 512 * i, bytes: 512 }
  - { kind: parity, at: 2096 + 4 * i, bytes: 4 }
fields:
  - { kind: unprotected, at: 2049, bytes: 47 }
