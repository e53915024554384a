# What can be read from an ID that no part has. NandGen never drives a chip by these: they explain an answer, and label a guess.
# The device codes and bit fields are those of the raw NAND drivers in U-Boot of August 2026, and the NOR codes those of its SPI NOR table.
format: 1

# `parallel` marks the makers of parallel parts. `nor` lists the second ID bytes of a maker's SPI NOR chips.
makers:
  "01": { name: SkyHigh (Spansion), parallel: true, nor: 02 20 40 60 }
  "04": { name: Fujitsu, parallel: true }
  "07": { name: Renesas, parallel: true }
  0B: { name: XTX, nor: 40 60 65 }
  1C: { name: Eon, nor: 30 38 70 }
  "20": { name: ST or Micron, parallel: true, nor: 20 40 41 70 71 80 BA BB }
  2C: { name: Micron, parallel: true, nor: 5A 5B }
  "34": { name: Infineon, nor: 2A 2B 5A 5B }
  "45": { name: SanDisk, parallel: true }
  "52": { name: Alliance Memory or GSTO }
  5E: { name: Zbit, nor: "40" }
  6B: { name: CoreStorage }
  "89": { name: Intel, parallel: true }
  8C: { name: ESMT or Xincun }
  "92": { name: ESMT (Eon), parallel: true }
  "98": { name: Kioxia (Toshiba), parallel: true }
  9B: { name: ATO, parallel: true }
  9D: { name: ISSI, nor: 40 5A 5B 60 70 71 }
  A1: { name: Fudan, parallel: true }
  AD: { name: Hynix, parallel: true }
  B0: { name: UNIM }
  BA: { name: Zetta }
  BC: { name: BIWIN }
  BF: { name: SST or JSC }
  C2: { name: Macronix, parallel: true, nor: 20 23 24 25 26 28 80 81 83 84 85 86 94 95 }
  C8: { name: GigaDevice or ESMT, parallel: true, nor: 40 43 46 47 48 60 63 66 67 68 }
  C9: { name: HeYangTek }
  CD: { name: FORESEE, parallel: true }
  D5: { name: Etron }
  E5: { name: Dosilicon, parallel: true, nor: 30 40 }
  EA: { name: SiliconGo }
  EC: { name: Samsung, parallel: true }
  EF: { name: Winbond, parallel: true, nor: 20 30 40 50 60 61 70 71 80 8A 90 A0 }
  F8: { name: Dosilicon (Fidelix), parallel: true }

# The third byte of a NOR chip's ID gives its size.
norSizes: 10 11 12 13 14 15 16 17 18 19 1A 1B 1C 20 21 22 32 33 34 35 36 37 38 39 3A 3B 3C

# The second ID byte of a parallel part. A row with `page` needs no further byte.
devices:
  - { x8: 33 73, x16: 43 53, MiB: 16, page: 512, spare: 16, blockKiB: 16 }
  - { x8: 35 75, x16: 45 55, MiB: 32, page: 512, spare: 16, blockKiB: 16 }
  - { x8: 36 76, x16: 46 56, MiB: 64, page: 512, spare: 16, blockKiB: 16 }
  - { x8: 39 78 79, x16: 49 59 72 74, MiB: 128, page: 512, spare: 16, blockKiB: 16 }
  - { x8: "71", MiB: 256, page: 512, spare: 16, blockKiB: 16 }
  - { x8: D6 E6, MiB: 8, page: 512, spare: 16, blockKiB: 8 }
  - { x8: A0 A2 D0 F0 F2, x16: B0 B2 C0 C2, MiB: 64 }
  - { x8: A1 D1 F1, x16: AD B1 C1, MiB: 128 }
  - { x8: AA DA, x16: BA CA, MiB: 256 }
  - { x8: AC DC, x16: BC CC, MiB: 512 }
  - { x8: A3 D3, x16: B3 C3, MiB: 1024 }
  - { x8: A5 D5, x16: B5 C5, MiB: 2048 }
  - { x8: A7 D7, x16: B7 C7, MiB: 4096 }
  - { x8: AE DE, x16: BE CE, MiB: 8192 }
  - { x8: 1A 3A, x16: 2A 4A, MiB: 16384 }
  - { x8: 1C 3C, x16: 2C 4C, MiB: 32768 }
  - { x8: 1E 3E, x16: 2E 4E, MiB: 65536 }

# The rules for the further bytes, which count from 1. Each that applies overrides those before it, and a value of 0 means unknown.
#   makers, bytes   It is for these makers, and for IDs of at least so many bytes.
#   cutShort        It is for IDs of which more may follow.
#   when, unless    Bit patterns, by byte: all of `when` must hold, and not all of `unless`.
# `spare` wins over `sparePer512`. `spareMayBeLarger` says that parts with such an ID differ in it.
rules:
  # The convention from before ONFI.
  - page: { byte: 4, bits: [1, 0], values: [0, 2048, 4096, 8192] }
    sparePer512: { byte: 4, bits: [2], values: [8, 16] }
    blockKiB: { byte: 4, bits: [5, 4], values: [0, 128, 256, 512] }

  # One bit a cell. The low bits of the fifth byte rise with the correction needed, and the spare with them.
  - { makers: 01 9B A1 AD C8 CD E5 EF F8, when: { 5: xxxxxx1x }, spareMayBeLarger: 1 }
  - { makers: 01 9B A1 AD C2 C8 CD E5 EF F8, cutShort: true, unless: { 5: xxxxxxxx }, spareMayBeLarger: 1 }
  - { makers: "01", when: { 4: xx010101, 5: 010x0110 }, sparePer512: 32, spareMayBeLarger: 0 }
  - { makers: C2, when: { 5: xxxxxx11 }, spareMayBeLarger: 1 }
  - { makers: 2C 89, spareMayBeLarger: 1 }
  - { makers: 2C 98 C2, when: { 3: xxxx00xx, 5: 1xxxxxxx }, onDieEcc: 1 }

  # Kioxia's sixth byte gives the process. Parts with ECC of their own keep its parity out of sight.
  - { makers: "98", spareMayBeLarger: 1 }
  - { makers: "98", when: { 3: xxxx00xx, 5: "01110010" }, sparePer512: 32, strength: 8, step: 512, spareMayBeLarger: 0 }
  - { makers: "98", when: { 3: xxxx00xx, 6: xxxxx100 }, sparePer512: 16, strength: 1, step: 512, spareMayBeLarger: 0 }
  - { makers: "98", when: { 3: xxxx00xx, 6: xxxxx101 }, strength: 4, step: 512 }
  - { makers: "98", when: { 3: xxxx00xx, 6: xxxxx110 }, sparePer512: 32, strength: 8, step: 512, spareMayBeLarger: 0 }
  - { makers: "98", when: { 3: xxxx00xx, 5: 1xxxxxxx }, sparePer512: 16, strength: 0, spareMayBeLarger: 0 }

  # Several bits a cell. Kioxia and SanDisk changed their fields between generations, and no source tells these apart.
  - { makers: 45 98, unless: { 3: xxxx00xx }, page: 0 }
  # Samsung and Hynix use the old convention in IDs of five bytes and their own in IDs of six.
  - { makers: AD EC, cutShort: true, unless: { 3: xxxx00xx }, page: 0 }
  - makers: EC
    bytes: 6
    unless: { 3: xxxx00xx }
    page: { byte: 4, bits: [1, 0], values: [2048, 4096, 8192, 16384] }
    spare: { byte: 4, bits: [6, 3, 2], values: [0, 128, 218, 400, 436, 512, 640, 1024] }
    blockKiB: { byte: 4, bits: [7, 5, 4], values: [128, 256, 512, 1024, 2048, 4096, 8192, 16384] }
    strength: { byte: 5, bits: [6, 5, 4], values: [1, 2, 4, 8, 16, 24, 40, 60] }
    step: { byte: 5, bits: [6, 5, 4], values: [512, 512, 512, 512, 512, 1024, 1024, 1024] }
  - makers: AD
    bytes: 6
    unless: { 3: xxxx00xx }
    page: { byte: 4, bits: [1, 0], values: [2048, 4096, 8192, 16384] }
    spare: { byte: 4, bits: [6, 3, 2], values: [128, 224, 448, 64, 32, 16, 640, 640] }
    blockKiB: { byte: 4, bits: [7, 5, 4], values: [128, 256, 512, 768, 1024, 2048, 4096, 8192] }
    spareMayBeLarger: 0
  # Its parts with pages of 16 KiB have more spare than the field says.
  - { makers: AD, bytes: 6, when: { 4: xxxxxx11 }, unless: { 3: xxxx00xx }, spareMayBeLarger: 1 }
  # H27UBG8T2C, whose spare field is 000, does not follow these fields at all.
  - { makers: AD, bytes: 6, when: { 4: x0xx00xx }, unless: { 3: xxxx00xx }, page: 0 }
