# What parallel and SPI NAND share. Parts extend onfi-1.0 or spi-nand, not this.
format: 1
name: nand-common
abstract: true

# Without a figure from the datasheet, one program of a page is the only safe count.
programsPerPage: 1

# A driver's tables give what that driver needs, so they prove nothing absent. The times are usual among the parts that state theirs.
driverFacts:
  commands: { known: assumed, note: a driver's tables list only the commands that it sends }
  registers: { known: assumed, note: a driver's tables list only the features that it uses }
  reservedBits: { known: assumed, note: a driver names only the bits and values that it uses }
  programsPerPage: { known: assumed, note: "no source gives a figure, and most parts allow four" }
  address: { known: assumed, note: "no source says what the chip makes of more address than it needs, and most ignore it" }
  tR: { known: assumed, majority: 25us }
  tPROG: { known: assumed, majority: 300us }
  tBERS: { known: assumed, majority: 3ms }
  tRST: { known: assumed, majority: 5us }

# A rule without `forbids` or `relates` is checked on a command's arguments, or only a simulator can see it.
# One whose basis is `none` holds only for the parts that give it another.
rules:
  undefined-command: { basis: implied }
  reset-aborts-write: { basis: stated }

  block-range: { kind: range, basis: stated, fault: the part has no such block, remedy: keep the block below Blocks }
  page-range: { kind: range, basis: stated, fault: a block has no such page, remedy: keep the page below PagesPerBlock }
  column-range: { kind: range, basis: stated, fault: the page has no such column, remedy: keep the column below RawPageBytes }
  argument-range: { kind: range, basis: stated, fault: the command does not take this value, remedy: pass one within its range }
  buffer-length: { kind: length, basis: stated, fault: the buffer has the wrong length, remedy: pass a buffer of the right length }
  transfer-past-page-end:
    kind: length
    basis: implied
    fault: the transfer runs past the end of the page
    remedy: keep the column plus the length within RawPageBytes
  erase-page-bits: { basis: assumed }

  feature-address: { set: features, basis: stated }
  feature-length: { set: features, basis: stated }
  feature-reserved-bits: { set: features, kind: range, basis: stated, fault: the value sets a reserved bit, remedy: leave reserved bits zero }
  feature-value: { set: features, kind: range, basis: stated, fault: the field has no such value, remedy: use one of its named values }
  features-volatile: { set: features, basis: stated }
  start-up-skipped: { set: features, basis: stated }

  otp-page-range: { set: otp, kind: range, basis: stated, fault: the OTP area has no such page, remedy: use one of the pages in Info.Otp }
  otp-lock-sequence: { set: otp, basis: stated }
  otp-locked: { set: otp, basis: stated }
  otp-partial-program-count: { set: otp, basis: assumed }
  otp-page-order: { set: otp, basis: none }

  partial-program-count: { basis: stated }
  page-order: { basis: assumed }
  program-needs-erase: { basis: implied }
  scan-before-erase: { basis: stated }
  bad-block-write: { basis: advised }
  failed-block-reuse: { basis: stated }
  marker-byte-reserved: { basis: implied }
  host-ecc-required: { basis: stated }
  block-locked: { basis: none }
  locked-at-power-up: { basis: none }
  solid-protect-final: { basis: none }
  power-up-delay: { basis: stated }
  bus-delays: { basis: stated }
  parameter-page-crc: { set: parameter-page, basis: advised }
  endurance: { basis: stated }
