# A made-up parallel part that uses what the datasheet families do not.
format: 1
name: ACME8G08
vendor: Acme
extends: onfi-1.0
supports: [cache-read, cache-program, copy-back, two-plane, features, otp, unique-id]
id: EF D3 xx 95
idAliases: [EF D5 90 95]
idFields:
  PageSize: { byte: 4, bits: 1-0, values: { "01": KiB2, "10": KiB4 } }
geometry: { page: 2048, spare: 128, pagesPerBlock: 64, blocks: 8192, planes: 2, dies: 2 }
address: { columnCycles: 2, rowCycles: 3 }
capacity: 8Gbit
scrambling: true
badBlockMarker: { pages: [first, last], offset: 0, bytes: 2 }
ecc: { strength: 4, step: 528 }
hostEcc: { algorithm: bch, strength: 8, step: 512, layout: interleaved-around-marker, protectedSpare: 4 }
otp: { pages: 2-31 }
parameterPage:
  bytes: { 80: 00 08 00 00 80 00 }
  vendorFields: { Revision: { offset: 164, bytes: 2 } }
timings: { tR: 25us, tPROG: typ 300us max 700us, tTRIM: 10us }
replies:
  Status: { fields: { NeedsRefresh: { bits: 3 } } }
  TrimStatus: { fields: { Level: { bits: 2-1, values: { "00": Low, "11": High } } } }
registers:
  OperationMode: { address: 90, fields: { Mode: { bits: 1-0, values: { "00": Normal, "01": Otp, "11": OtpLock } } } }
states:
  key: [none, sent]
commands:
  EnterOtpMode: { writes: { Mode: Otp } }
  EnterOtpLockMode: { writes: { Mode: OtpLock } }
  LeaveOtpMode: { writes: { Mode: Normal } }
  SendKey: { cycles: C 5C | C C5, leadsTo: { key: sent } }
  StartTrim:
    cycles: C B6 | A level | W amount 00 | busy tTRIM
    arguments: { level: { range: 0-3 }, amount: { bytes: 2 } }
    follows: { key: sent }
    leadsTo: { key: none }
  ReadTrim: { cycles: C B7 | A block | R TrimStatus }
  ReadSerial: { cycles: C B8 | A 00 | wait tR | R 8 }
rules:
  trim-in-otp: { kind: mode, basis: stated, fault: the chip is in OTP mode, remedy: leave it, fix: LeaveOtpMode, forbids: { StartTrim: { mode: otp } } }
