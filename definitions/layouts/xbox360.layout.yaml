# yaml-language-server: $schema=../layout.schema.json
format: 1
name: xbox360
summary: Microsoft Xbox 360, as its controller gives the pages. Consoles with 256 or 512 MB have bigBlock=true.
confirmed: outside-tool
source: >-
  The code is that of libxenon's xenon_sfcx.c, and pages made by its rule decode. The marker's two places are read from emoose/RGBuildPP.
page: 512
spare: 16
parameters:
  strength: 2
  bigBlock: [false, true]
let:
  marker: 0 if bigBlock else 5
code: { strength: strength, polynomial: 0x201B, bitOrder: lowest-first, masked: true }
sectors: 1
eachSector:
  - { kind: data, bytes: 512 }
  - { kind: free, bytes: marker }
  - { kind: reserved, bytes: 1 }
  # The last six bits are the block's type. The parity begins in the same byte.
  - { kind: free, bits: 8 * (11 - marker) + 6 }
  - { kind: parity, bits: 26 }
marker: { at: 512 + marker }
