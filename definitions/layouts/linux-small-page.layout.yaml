# yaml-language-server: $schema=../layout.schema.json
format: 1
name: linux-small-page
summary: Linux's software Hamming code, on pages of 512 bytes.
confirmed: outside-tool
source: >-
  The code is that of linux-hamming. A running kernel reads the pages that NandGen writes, and NandGen reads the kernel's.
page: 512
spare: 16
parameters:
  strength: 1
  smartMediaOrder: [false, true]
code: { algorithm: hamming, reversed: smartMediaOrder }
fields:
  - { kind: data, sector: 0, at: 0, bytes: 256 }
  - { kind: parity, sector: 0, at: 512, bytes: 3 }
  - { kind: data, sector: 1, at: 256, bytes: 256 }
  - { kind: parity, sector: 1, at: 515, bytes: 1 }
  - { kind: parity, sector: 1, at: 518, bytes: 2 }
  - { kind: unprotected, at: 520, bytes: 8 }
marker: { at: 517 }
