format: 1
name: FMND4G
vendor: Dosilicon
origin: datasheet
source: Dosilicon FMND4G datasheet
extends: onfi-1.0
# The datasheet lists extended status reads F2h and F3h but never describes them, so they are left out.
supports: [cache-read, cache-program, copy-back, enhanced-status]
# The datasheet allows a read straight after power-up.
lacks: [reset-first]

geometry: { page: 4096, spare: 256, pagesPerBlock: 64, blocks: 2048 }
minGoodBlocks: 2008
endurance: 100000
# Table 20 prints "TBD".
programsPerPage: 1
ecc: { strength: 4, step: 512 }
badBlockMarker: { pages: [first, second] }
# Table 14 lists further copies from byte 768 and gives no end. They cannot outrun a page.
parameterPage: { readable: 4096 }
facts:
  programsPerPage: { known: assumed, note: "the datasheet allows partial programs, and prints TBD for their number" }
  parameterPage: { known: assumed, note: the datasheet gives the copies no end }
  F2h: &listed { known: assumed, note: Table 5 lists it as a status read that nothing describes }
  F3h: *listed

idFields:
  Dies: { byte: 3, bits: 1-0, values: { "00": One, "01": Two, "10": Four, "11": Eight } }
  CellLevels: { byte: 3, bits: 3-2, values: { "00": Two, "01": Four, "10": Eight, "11": Sixteen } }
  SimultaneousPages: { byte: 3, bits: 5-4, values: { "00": One, "01": Two, "10": Four, "11": Eight } }
  HasDieInterleaving: { byte: 3, bits: 6 }
  HasCacheProgram: { byte: 3, bits: 7 }
  PageSize: { byte: 4, bits: 1-0, values: { "00": KiB1, "01": KiB2, "10": KiB4, "11": KiB8 } }
  SparePer512: { byte: 4, bits: 2, values: { "0": Bytes16, "1": Bytes32 } }
  BlockSize: { byte: 4, bits: 5-4, values: { "00": KiB64, "01": KiB128, "10": KiB256, "11": KiB512 } }
  IsX16: { byte: 4, bits: 6 }
  AccessTime: { byte: 4, bits: [7, 3], values: { "00": Ns50Or30, "10": Ns20 } }
  EccLevel: { byte: 5, bits: 1-0, values: { "00": Bits1Per512, "01": Bits2Per512, "10": Bits4Per512, "11": Bits8Per512 } }
  Planes: { byte: 5, bits: 3-2, values: { "00": One, "01": Two, "10": Four, "11": Eight } }
  PlaneSize:
    byte: 5
    bits: 6-4
    values: { "000": Mbit64, "001": Mbit128, "010": Mbit256, "011": Mbit512, "100": Gbit1, "101": Gbit2, "110": Gbit4, "111": Gbit8 }

# The figures for 2.7 V and 3.0 V. The power-up time and tCCS are not given, so the base's stand.
timings:
  tR: max 25us
  tPROG: typ 200us max 700us
  tBERS: typ 2ms max 10ms
  tRCBSY: typ 3.5us max 25us
  tCBSY: typ 3.5us max 700us
  tRST: max 500us
  tRSTIdle: max 5us
  tRSTRead: max 5us
  tRSTProgram: max 10us
  tCLS: min 10ns
  tCLH: min 5ns
  tCS: min 15ns
  tCH: min 5ns
  tWP: min 10ns
  tALS: min 10ns
  tALH: min 5ns
  tDS: min 7ns
  tDH: min 5ns
  tWC: min 20ns
  tWH: min 7ns
  tADL: min 70ns
  tAR: min 10ns
  tCLR: min 10ns
  tRR: min 20ns
  tRP: min 10ns
  tWB: max 100ns
  tRC: min 20ns
  tREA: max 20ns
  tCEA: max 25ns
  tRHZ: max 100ns
  tCHZ: max 30ns
  tCSD: min 10ns
  tRHOH: min 15ns
  tRLOH: min 5ns
  tCOH: min 15ns
  tREH: min 7ns
  tIR: min 0ns
  tRHW: min 100ns
  tWHR: min 60ns
  tWW: min 100ns

rules:
  enhanced-status-in-parameter-read: { basis: stated }
  reset-during-reset: { basis: stated }
  copyback-parity: { basis: assumed }
  copyback-verify: { basis: assumed }
  cache-program-one-block: { basis: stated }
  cache-read-past-end: { basis: stated }
  program-needs-erase: { basis: stated }
  enhanced-status-target: { basis: none }

sources:
  geometry block-range page-range: "§1"
  id idFields ReadId ReadOnfiSignature id-address: "§3.9"
  address address-cycle-count unused-address-bits x16-alignment erase-page-bits: Tables 3 and 4
  Status status-unused-bits: Table 7
  timings bus-delays: Tables 20 and 21
  programsPerPage partial-program-count: Table 20
  badBlockMarker status-not-checked scan-before-erase bad-block-write failed-block-reuse marker-byte-reserved: "§6"
  ecc host-ecc-required: Table 12
  minGoodBlocks: Table 15
  supply: "§1.1"
  endurance: Features
  commands rules: Table 5
  StartRead ChangeReadColumn ReadData data-while-busy data-out-without-read column-out-needs-page: "§3.1"
  read-setup-required column-range transfer-past-page-end: "§3.1"
  StartCacheReadNext StartCacheRead StartCacheReadEnd: "§3.2"
  cache-read-needs-read cache-read-not-ended cache-end-without-cache cache-read-past-end cache-read-column: "§3.2"
  BeginProgram WriteData ChangeWriteColumn ConfirmProgram data-in-without-program column-in-needs-program: "§3.3"
  page-order program-needs-erase: "§3.3"
  StartCopyBackRead BeginCopyBackProgram copyback-needs-read copyback-verify copyback-parity: "§3.4"
  ConfirmCacheProgram cache-program-not-ended cache-program-one-block fail-bit-before-ready: "§3.5"
  BeginErase ConfirmErase: "§3.6"
  ReadStatus ResumeRead data-after-status: "§3.7"
  StartReset reset-during-reset reset-aborts-write: "§3.10"
  parameterPage StartReadParameterPage enhanced-status-in-parameter-read: "§3.11"
  info-read-length parameter-page-crc: Table 14
  x16-upper-byte: "§2.1"
  write-protect-pin write-protect-at-power power-up-delay: "§2.5"
  write-protect-stable: Table 6

# Tables 3, 4 and 8 also describe 8 Gbit parts of two dies, which §1.1 does not name. Their names here follow those of the 4 Gbit parts,
# and so do each die's figures. Their ID says that the dies can work side by side, but nothing describes how.
variants:
  - name: FMND4G-1.8V
    supply: 1.7V-1.95V
    timings:
      tCS: min 25ns
      tWP: min 15ns
      tDS: min 10ns
      tWC: min 30ns
      tWH: min 10ns
      tADL: min 100ns
      tRP: min 15ns
      tRC: min 30ns
      tREA: max 30ns
      tCEA: max 45ns
      tREH: min 10ns
      tRLOH: null
    variants:
      - { name: FMND4G08S3F, id: F8 AC 80 26 62 }
      - { name: FMND4G16S3F, id: F8 BC 80 66 62, geometry: { busWidth: 16 } }
      - name: FMND8G-1.8V
        geometry: { blocks: 4096, dies: 2 }
        minGoodBlocks: 4016
        rules: { one-die-at-a-time: { basis: assumed } }
        variants:
          - { name: FMND8G08S3F, id: E5 A3 C1 26 66 }
          - { name: FMND8G16S3F, id: E5 B3 C1 66 66, geometry: { busWidth: 16 } }
  # Table 8 has no ID for the 2.7 V parts. They share every timing with the 3.0 V parts, whose IDs are the likeliest.
  - name: FMND4G-2.7V
    supply: 2.5V-3.0V
    idAssumed: true
    variants:
      - { name: FMND4G08L3F, id: F8 DC 80 A6 62 }
      - { name: FMND4G16L3F, id: F8 CC 80 E6 62, geometry: { busWidth: 16 } }
  - name: FMND4G-3.0V
    supply: 2.7V-3.6V
    variants:
      - { name: FMND4G08U3F, id: F8 DC 80 A6 62 }
      - { name: FMND4G16U3F, id: F8 CC 80 E6 62, geometry: { busWidth: 16 } }
      - name: FMND8G-3.0V
        geometry: { blocks: 4096, dies: 2 }
        minGoodBlocks: 4016
        rules: { one-die-at-a-time: { basis: assumed } }
        variants:
          - { name: FMND8G08U3F, id: E5 D3 C1 A6 66 }
          - { name: FMND8G16U3F, id: E5 C3 C1 E6 66, geometry: { busWidth: 16 } }
