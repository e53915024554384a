# The misuses of each public type and member. misuses.md describes them, and says which diagnostic reports each.
#
#   Type: [items]             A type of which no single member needs an entry.
#   Type:
#     all: [items]            What holds for the type as a whole.
#     Member: [items]         A constructor is "new", and an indexer "this". Overloads share an entry.
#
#   page-twice                A misuse. If its row names a diagnostic, Cases.txt in the manual's tests has a case of this member.
#   unchecked page-twice      A misuse whose diagnostic does not reach this member, although code could show it. A case tries it.
#   SomeException: locked     An exception in the member's documentation, and the misuse that causes it.
#   must be even: alignment   The words around a "must", "never" or "only" there, and the misuse that breaks it.
#   SomeException: failure    An exception that no caller causes: the chip has failed, or its data is lost.
#   never erases: fact        Words that describe the library or a chip, and ask nothing of a caller.
#   overloads: 2              How many methods have this name.
#
# Driver and Board are the generated classes. Driver.step stands for every step, since a part's definition names those.

# Chips

INandChip:
  all: [not-initialized, not-restarted, shared, null-value, own-implementation]
  Initialize: [NandIdMismatchException: wrong-part, It never unlocks: fact]
  CheckContact: [unsupported, NandContactException: failure]
  ReadPage: [address-range, loop-bound, swapped, buffer-length, raw-then-corrected, other-layout, unprotected-tag, no-upkeep,
    swallowed-read, NandUncorrectableException: failure]
  TryReadPage: [address-range, loop-bound, swapped, buffer-length, raw-then-corrected, other-layout, unprotected-tag, read-result-dropped]
  TryReadPageWithSpare: [address-range, swapped, buffer-length, raw-then-corrected, other-layout, read-result-dropped]
  ReadPages: [address-range, swapped, buffer-length, raw-then-corrected, other-layout, swallowed-read, NandUncorrectableException: failure]
  ReadFreeSpare: [address-range, swapped, spare-length, unprotected-tag, NandUncorrectableException: failure, data only where the: fact]
  ReadSteps: [address-range, swapped, buffer-length, spare-length, unsupported, NandUncorrectableException: failure]
  ReadPageRaw: [address-range, swapped, buffer-length, flips-kept]
  ProgramPage: [address-range, loop-bound, swapped, buffer-length, page-twice, page-order, not-erased, failed-block, bad-block,
    unprotected-tag, unscrambled, NandProgramException: failure, NandProtectedException: locked, locked-earlier]
  ProgramPageWithSpare: [address-range, swapped, buffer-length, page-twice, page-order, not-erased, failed-block, marker-cleared,
    unsupported, NandProgramException: failure, NandProtectedException: locked]
  ProgramPages: [address-range, swapped, buffer-length, page-twice, page-order, not-erased, failed-block, bad-block,
    NandProgramException: failure, NandProtectedException: locked]
  ProgramSteps: [address-range, swapped, buffer-length, spare-length, not-erased, locked, unsupported, NandSequenceException: sector-twice]
  ProgramPageRaw: [address-range, swapped, buffer-length, not-erased, failed-block, marker-cleared, NandProgramException: failure,
    NandProtectedException: locked]
  ProgramTwoPlanes: [address-range, buffer-length, relation, page-twice, not-erased, locked, unsupported, known-to-lack,
    NandProgramException: failure]
  CopyPage: [address-range, page-twice, page-order, not-erased, not-moved, locked, NandUncorrectableException: failure,
    NandProgramException: failure]
  EraseBlock: [address-range, loop-bound, failed-block, not-moved, marks-destroyed, overlap, NandBadBlockException: bad-block,
    NandEraseException: failure, NandProtectedException: locked, locked-earlier]
  EraseTwoPlanes: [address-range, relation, bad-block, marks-destroyed, locked, unsupported, known-to-lack]
  IsBadBlock: [address-range, loop-bound, answer-dropped]
  MarkBadBlock: [address-range, mark-on-any-failure, not-moved, NandProgramException: failure, NandProtectedException: locked,
    It never erases: fact]
  UnlockAll: [lock-undone, locked-earlier, NandProtectedException: frozen]
  LockAll: [unsupported, known-to-lack, NandProtectedException: frozen]
  IsLocked: [address-range, unsupported, unchecked known-to-lack]
  LockBlocks: [address-range, unsupported, lock-undone, known-to-lack, NandProtectedException: frozen, ArgumentException: lock-range]
  UnlockBlocks: [address-range, unsupported, known-to-lack, NandProtectedException: frozen]
  LockBlock: [address-range, unsupported, known-to-lack, locks must be on: lock-scheme]
  UnlockBlock: [address-range, unsupported, known-to-lack, locks must be on: lock-scheme]
  FreezeLocks: [unsupported, known-to-lack]
  SetWriteProtect: [unsupported]
  ReadOtpPage: [otp-first-page, address-range, buffer-length, unsupported, known-to-lack, NandUncorrectableException: failure]
  ReadOtpPageRaw: [address-range, buffer-length, unsupported, otp-first-page, unchecked known-to-lack]
  ProgramOtpPage: [address-range, buffer-length, unsupported, otp-locked, otp-first-page, known-to-lack, NandProtectedException: otp-spent,
    can never be erased: otp-spent]
  ProgramOtpPageRaw: [address-range, buffer-length, unsupported, otp-locked, otp-first-page, unchecked known-to-lack,
    NandProtectedException: otp-spent, can never be erased: otp-spent]
  LockOtp: [consent, unsupported, known-to-lack]
  IsOtpLocked: [unchecked known-to-lack, Only some parts: unsupported]
  ReadParameterPage: [known-to-lack, NotSupportedException: unsupported, NandUncorrectableException: failure]
  ReadUniqueId: [unsupported, known-to-lack, NandUncorrectableException: failure]
ProtectedSpare:
  all: [in only those free: fact]
  ProgramPageProtected: [address-range, buffer-length, page-twice, page-order, not-erased, locked, ArgumentException: spare-length]
  ReadPageProtected: [address-range, buffer-length, spare-length, NandUncorrectableException: failure]
NandAbilities: []
OtpLockConsent: [default never locks: fact]
EccResult:
  Corrected: []
  Combine: [no-effect]
EccOutcome: []
EccStatusCode: []
SpacedHex:
  Format: []

# Generated classes

Driver:
  all: [not-initialized, not-restarted, shared, own-half, hidden-api]
  new: [null-value, two-drivers, made-per-request]
  step: [step-order, status-unread, wrong-fail-bit, protect-bit-unread, address-range, buffer-length, relation, ready-assumed, not-erased,
    bad-block, NandTimeoutException: failure, which must be even: alignment, must be high: locked-earlier,
    counts only with per: unchecked lock-scheme]
  Initialize: [NandIdMismatchException: wrong-part, NandTimeoutException: failure, It never unlocks: fact]
  CheckContact: [NandContactException: failure]
  ReadPage: [buffer-length, spare-length, raw-then-corrected, other-layout, no-upkeep, swallowed-read, NandUncorrectableException: failure,
    use only those that: unprotected-tag]
  TryReadPage: [buffer-length, raw-then-corrected, other-layout, read-result-dropped, use only those that: unprotected-tag]
  ReadPages: [buffer-length, raw-then-corrected, other-layout, NandUncorrectableException: failure]
  ReadFreeSpare: [spare-length, NandUncorrectableException: failure, use only those that: unprotected-tag]
  ReadSteps: [address-range, buffer-length, spare-length, NandUncorrectableException: failure]
  ReadPageRaw: [address-range, buffer-length, flips-kept, which must be even: alignment]
  ProgramPage: [buffer-length, spare-length, page-twice, page-order, not-erased, failed-block, bad-block, NandProgramException: failure,
    NandProtectedException: locked, locked-earlier, use only those that: unprotected-tag]
  ProgramPages: [buffer-length, page-twice, page-order, not-erased, failed-block, bad-block, NandProgramException: failure,
    NandProtectedException: locked]
  ProgramSteps: [address-range, buffer-length, spare-length, not-erased, NandSequenceException: sector-twice,
    NandProgramException: failure, NandProtectedException: locked, sector only one: sector-twice]
  ProgramPageRaw: [address-range, buffer-length, not-erased, failed-block, marker-cleared, NandProgramException: failure,
    NandProtectedException: locked, which must be even: alignment]
  ProgramTwoPlanes: [buffer-length, relation, page-twice, not-erased, NandProgramException: failure, NandProtectedException: locked]
  CopyPage: [page-twice, page-order, not-erased, not-moved, NandUncorrectableException: failure, NandProgramException: failure,
    NandProtectedException: locked, but never its bad: fact, it never counts as: fact]
  EraseBlock: [failed-block, not-moved, marks-destroyed, overlap, NandBadBlockException: bad-block, NandEraseException: failure,
    NandProtectedException: locked, locked-earlier]
  EraseTwoPlanes: [relation, marks-destroyed, NandBadBlockException: bad-block, NandEraseException: failure, NandProtectedException: locked]
  IsBadBlock: [answer-dropped]
  MarkBadBlock: [mark-on-any-failure, not-moved, NandProgramException: failure, NandProtectedException: locked, It never erases: fact]
  UnlockAll: [lock-undone, NandProtectedException: frozen]
  LockAll: [NandProtectedException: frozen, works only if the: wiring]
  IsLocked: []
  LockBlocks: [lock-range, lock-undone, NandProtectedException: frozen, works only if the: wiring]
  LockBitsFor: [unchecked lock-range]
  UnlockBlocks: [relation, NandProtectedException: frozen]
  LockBlock: [NandSequenceException: lock-scheme, locks must be on: lock-scheme]
  UnlockBlock: [NandSequenceException: lock-scheme, locks must be on: lock-scheme]
  FreezeLocks: [NandProtectedException: frozen, works only if the: wiring]
  ReadOtpPage: [address-range, buffer-length, NandUncorrectableException: failure]
  ReadOtpPageRaw: [address-range, buffer-length, which must be even: alignment]
  ProgramOtpPage: [address-range, buffer-length, otp-locked, NandProgramException: failure, NandProtectedException: otp-spent,
    can never be erased: otp-spent]
  ProgramOtpPageRaw: [address-range, buffer-length, otp-locked, NandProgramException: failure, NandProtectedException: otp-spent,
    can never be erased: otp-spent, which must be even: alignment]
  LockOtp: [consent, NandProgramException: failure, NandProtectedException: locked-earlier]
  ReadParameterPage: [NandUncorrectableException: failure]
  ReadUniqueId: [NandUncorrectableException: failure]
Driver.BlockAddress:
  new: [address-range, loop-bound]
  Encode: [buffer-length]
  Decode: [buffer-length, bad-input]
Driver.PageAddress:
  new: [address-range, loop-bound, swapped]
  FromIndex: [unchecked address-range]
  FromRow: [unchecked address-range]
  Encode: [buffer-length, which must be even: alignment]
  Decode: [buffer-length, bad-input]
Driver.Status:
  new: []
  field: [status-early]
Driver.LockStatus:
  new: []
Driver.Identity:
  new: [unchecked buffer-length]
  ToArray: []
Driver.Register:
  all: [hold only at full: wiring]
  new: [and must be zero: register-value]
  field: [register-value]
Driver.Parameters:
  new: [null-value]
  Parse: [InvalidDataException: bad-input]
  TryParse: [null-value]
Driver.Commands:
  command: [address-range, which must be even: alignment]
Driver.Timings: []
Board:
  new: [ArgumentException: wrong-part]
  ApplyLocks: [not-initialized, frozen, lock-undone, InvalidOperationException: unchecked no-driver]

# Attributes

NandChipAttribute:
  all: [definition]
  Scrambling: [host must scramble the: fact]
NandBoardAttribute: [definition]
NandGeometryAttribute: [definition]
NandAddressAttribute: [definition]
NandBadBlockMarkerAttribute: [definition]
NandCommandAttribute: [definition]
NandArgumentAttribute: [definition]
NandStateAttribute: [definition, that must come in: fact]
NandEccAttribute:
  all: [definition]
  Strength: [that must be correctable: fact]
NandSpareAttribute: [definition]
NandHostEccAttribute: [definition]
NandTimingAttribute: [definition]
NandSpiAttribute: [What only SPI parts: definition]
NandStatusBitAttribute: [definition]
NandRegisterAttribute: [definition]
NandRegisterFieldAttribute: [definition]

# Page devices

IPageDevice:
  all: [device-contract, shared, own-implementation, type-test]
  Device: [They never change: own-implementation]
  TryReadPage: [address-range, loop-bound, swapped, buffer-length, other-layout, read-result-dropped]
  ProgramPage: [address-range, loop-bound, swapped, buffer-length, page-twice, page-order, not-erased, failed-block, bad-block, read-only,
    unscrambled, NandProgramException: failure, NandProtectedException: locked, locked-earlier]
  EraseBlock: [address-range, loop-bound, failed-block, not-moved, overlap, read-only, NandEraseException: failure,
    NandBadBlockException: bad-block, NandProtectedException: locked]
  IsBadBlock: [address-range, loop-bound, answer-dropped, block must not be: bad-block]
  MarkBadBlock: [address-range, mark-on-any-failure, not-moved, read-only, NandProgramException: failure, NandProtectedException: locked]
  Find: [null-value, member only if the: own-implementation]
IRawPages:
  ReadPageRaw: [address-range, swapped, buffer-length, flips-kept]
  ProgramPageRaw: [address-range, swapped, buffer-length, not-erased, marker-cleared, NandProgramException: failure]
ISparePages:
  TryReadPageWithSpare: [address-range, swapped, buffer-length, read-result-dropped]
  ProgramPageWithSpare: [address-range, swapped, buffer-length, page-twice, page-order, not-erased, marker-cleared,
    NandProgramException: failure]
IPageRuns:
  ReadPages: [address-range, swapped, buffer-length, NandUncorrectableException: failure]
  ProgramPages: [address-range, swapped, buffer-length, page-twice, page-order, not-erased, NandProgramException: failure]
IContactCheck:
  CheckContact: [NandContactException: failure]
PageDeviceInfo:
  all: [untrue-description, Only the name: fact]
  Of: []
  NeedsScrambling: [reliably only if the: unscrambled]
  Identity: [blocks only with its: own-implementation]
PageDevices:
  AsPageDevice: [no-effect, It must be initialized: not-initialized]
  Slice: [number-range, outside-device, no-effect]

# Ranges and tables of bad blocks

BlockRange:
  all: [shared, driver must be initialized: not-initialized, is never taken for: fact]
  new: [overloads: 2, number-range, outside-device, other-part, no-table]
  Narrow: [number-range, outside-device, no-effect]
  Read: [stream-kind, other-options, result-dropped, unsupported, NandUncorrectableException: failure, NandOutOfBlocksException: no-room]
  ReadAsync: [stream-kind, other-options, not-awaited, makes only asynchronous calls: fact]
  Write: [stream-kind, stream-position, overlap, read-only, not-erased, unsupported, ubi-blanks, InvalidDataException: bad-input,
    NandOutOfBlocksException: no-room, NandVerifyException: failure, NandProtectedException: locked, NandProgramException: failure,
    and only then is: fact, never within a: fact]
  WriteAsync: [stream-kind, stream-position, overlap, read-only, locked, not-awaited, makes only asynchronous calls: fact]
  Erase: [marks-destroyed, overlap, read-only, NandProtectedException: locked, NandProgramException: failure]
  EraseForJffs2: [overlap, read-only, locked, NotSupportedException: unsupported]
  Chip: [InvalidOperationException: no-driver]
  LinuxTable: [other-part]
  MaxFailuresInARow: [safeguard-off]
RangeOptions:
  all: [never spare bytes: fact]
  Offset: [number-range]
  Length: [number-range]
  OffsetSkipsBadBlocks: [counts only good blocks: fact]
  HasSpare: [Only whole pages: bad-input]
  TrustsMarks: [safeguard-off]
RangeReadOptions: []
RangeWriteOptions:
  Erases: [Offset must be a: options-conflict]
  ErasesRest: [options-conflict]
  GroupBlocks: [number-range]
  DestroysMarks: [unchecked marks-destroyed]
  Verifies: [safeguard-off]
BadBlockHandling: []
BlockOutcome: []
BlockResult:
  IsOverrun: [erased only because an: fact]
BlockProgress: []
RangeReport: []
BlockState:
  Unmarked: [so only a table: no-table]
BadBlockTable:
  all: [shared]
  new: []
  For: []
  Scan: [not-initialized, answer-dropped, NandContactException: failure]
  ScanDevice: [not-initialized, answer-dropped, NandContactException: failure]
  Load: [other-chip, InvalidDataException: bad-input, it must fit: bad-input]
  Read: [other-chip, InvalidDataException: bad-input, it must fit: bad-input]
  ReadFor: [other-chip, InvalidDataException: bad-input, it must fit: bad-input]
  this: [number-range, unchecked mark-on-any-failure]
  IsBad: [number-range, no-effect, block must not be: bad-block]
  Write: []
  Save: [machine, table-saved-once, scan-over-table]
  Info: [InvalidOperationException: unchecked no-driver]
LinuxBadBlockTable:
  all: [reserved-blocks]
  Find: [not-initialized, other-layout, overlap, NandUncorrectableException: failure]
  FindOn: [not-initialized, other-layout]
  Create: [unchecked locked, other-part, other-layout, NandException: other-contents]
  IsReserved: []
  Save: [NandOutOfBlocksException: failure, NotSupportedException: unsupported]
  AddMarkedBlocks: [number-range]
LinuxTableHeader: []

# The volume

NandVolume:
  all: [disposed, not-flushed, taken-over, no-upkeep, and never a moment: fact]
  Format: [overloads: 2, not-initialized, locked, overlap, read-only, format-on-any-failure, format-unmeant,
    ArgumentException: outside-device, NotSupportedException: unsupported]
  Mount: [overloads: 2, not-initialized, locked, overlap, made-per-request, NandVolumeNotFoundException: other-contents,
    NandVolumeException: other-range, It never formats: fact]
  Read: [sector-range, whole-sectors, swallowed-read, blank-as-erased, NandUncorrectableException: failure, was never written: fact]
  Write: [sector-range, whole-sectors, outside-transaction, not-reopened, NandVolumeFullException: no-room,
    NandVolumeReadOnlyException: read-only]
  Trim: [sector-range, outside-transaction, NandVolumeReadOnlyException: read-only]
  Flush: []
  BeginTransaction: [not-committed, left-open, InvalidOperationException: nested-transaction, Only one can: nested-transaction]
  BeginIsolatedTransaction: [not-committed, left-open, nested-transaction, holds only what is: outside-transaction]
  BeginIsolatedTransactionAsync: [not-committed, left-open, nested-transaction, not-awaited]
  OpenStream: [shared, stream-length, no-room, no-transaction]
  GetHealth: []
  Maintain: [number-range]
  Scrub: []
  RetestBlocks: [overloads: 2, read-only, this only if the: safeguard-off, ArgumentException: other-contents, has never used it: fact]
NandTransaction:
  all: [holds only what is: fact]
  Read: [sector-range, whole-sectors, blank-as-erased, InvalidOperationException: ended-transaction, NandUncorrectableException: failure]
  Write: [sector-range, whole-sectors, read-only, InvalidOperationException: ended-transaction, NandVolumeFullException: no-room]
  Trim: [sector-range, read-only, InvalidOperationException: ended-transaction]
  Commit: [writer-not-flushed, commit-after-failure, InvalidOperationException: ended-transaction, NandVolumeFullException: no-room]
NandVolumeOptions:
  FirstBlock: [number-range]
  BlockCount: [number-range]
  SectorCount: [number-range, ignored-option]
  MaxBadBlocks: [number-range, ignored-option]
  BadBlocks: [other-part, ignored-option]
  Verifies: [safeguard-off]
  Salvages: [safeguard-off]
  IsReadOnly: [volume never programs or: fact]
NandVolumeHealth: []
NandVolumeEventKind: []
NandVolumeEventArgs:
  new: []
VolumeImage:
  all: [stream must seek: stream-kind]
  Pack: [stream-position, InvalidDataException: bad-input, NotSupportedException: unsupported, it must read: stream-kind]
  RequireFit: [InvalidDataException: bad-input, NotSupportedException: unsupported, It only reads: fact]
  Write: [stream-position, locked, unchecked read-only, format-on-any-failure, InvalidDataException: bad-input]
  Export: [InvalidDataException: other-contents, are only checked: fact, right only if there: result-dropped]
PackedVolume: []
VolumePlace:
  AsPageDevice: [InvalidDataException: bad-input, holds only a part: fact]
  IsPackedImage: [Only such a: other-contents]
VolumeSearch:
  Of: [not-initialized]
  Volumes: [Only mounting one: fact]

# The store

NandStore:
  all: [disposed, taken-over, no-upkeep]
  Open: [not-initialized, locked, overlap, made-per-request, NandVolumeException: other-contents, ArgumentException: no-room]
  Format: [not-initialized, locked, overlap, read-only, format-on-any-failure, format-unmeant, ArgumentException: outside-device]
  SetAsync: [name-length, value-length, read-only, not-awaited, NandVolumeFullException: no-room, which must stay as: buffer-changed]
  GetAsync: [name-length, null-value, name-case, It never gives one: fact]
  RemoveAsync: [name-length, read-only, not-awaited]
  GetKeysAsync: []
  OpenLog: [name-length, number-range, log-resized, NandVolumeFullException: no-room]
  GetLogs: []
  DeleteLogAsync: [name-length, read-only, not-awaited]
  MaintainAsync: [number-range, not-awaited]
  GetHealth: []
  Noticed: [and must not wait: handler-waits]
NandLog:
  all: [disposed, log-deleted]
  AppendAsync: [not-flushed, read-only, not-awaited, ArgumentException: value-length, which must stay as: buffer-changed]
  FlushAsync: [not-awaited]
  ReadAsync: [no-effect, not-resumed, NandLogDamagedException: failure]
  DropBeforeAsync: [read-only, not-awaited, dropped-early, ArgumentOutOfRangeException: other-contents]
NandStoreOptions:
  SettingsBytes: [number-range, ignored-option]
  MaxBadBlocks: [number-range, ignored-option]
  IsReadOnly: [store never programs or: fact]
NandRecord: []

# Error correction

BchCode:
  new: [overloads: 2, number-range, ArgumentException: impossible-layout]
  Encode: [ArgumentException: code-length]
  Correct: [result-dropped, ArgumentException: code-length]
HammingCode:
  new: [overloads: 2, number-range]
  Encode: [ArgumentException: code-length]
  Correct: [result-dropped, ArgumentException: code-length]
PageCodec:
  all: [it only moves bytes: other-layout]
  new: []
  Encode: [overloads: 2, spans-overlap, ArgumentException: code-length, InvalidOperationException: page-number]
  Decode: [overloads: 2, spans-overlap, result-dropped, ArgumentException: code-length, InvalidOperationException: page-number]
  CorrectSector: [number-range, result-dropped, ArgumentException: code-length]
  CopySector: [number-range, ArgumentException: code-length]
  EncodeSteps: [number-range, spans-overlap, ArgumentException: code-length, NotSupportedException: unsupported, steps only: fact]
  DecodeSteps: [number-range, spans-overlap, result-dropped, ArgumentException: code-length, NotSupportedException: unsupported]
PageLayout:
  ForMap: [ArgumentException: impossible-layout]
  ForHost: [overloads: 2, number-range, ArgumentException: impossible-layout]
  ForOnDie: [number-range, ArgumentException: impossible-layout]
  WithoutEcc: [number-range, that only parts data: fact]
  KeepsErased: [marker's must: fact]
  CountProtectedFreeBytes: [number-range]
  ChipPageBytes: [uses only part of: fact]
  HasHostCode: [it only moves bytes: fact]
PageMap:
  all: [impossible-layout]
  KeepsErased: [marker's must: fact]
HostEcc: [impossible-layout]
SectorCode: [impossible-layout]
Scrambler: [impossible-layout]
EccStep: [impossible-layout]
PageField: [impossible-layout]
ColumnSwap: [impossible-layout]
ByteRange: []
ParityPlacement: []
FieldKind: []
ConstantStorage: []
BitOrder: []
EccAlgorithm:
  ReedSolomon: [Only a page: impossible-layout]

# Identification

NandProbe:
  all: [two-drivers, with only the commands: fact]
  Identify: [overloads: 4, empty-list, NandIdMismatchException: wrong-part, NandAmbiguousIdException: wrong-part]
  Choose: [empty-list, NandIdMismatchException: wrong-part, NandAmbiguousIdException: wrong-part]
  ReadId: [overloads: 2]
  ReadParameterPage: [null-value, InvalidDataException: failure]
NandPart:
  new: []
  CreateDriver: [not-initialized, two-drivers]
ChipId:
  new: []
  Match: [Pass only those of: other-part]
  AnswerTo: []
  IsChipMissing: [returned only FFh or: fact, only 00h: fact]
IdFraming: []
IdCandidate:
  From: []
IdMatch: []
IdPattern:
  new: [unchecked code-length]
  IsSilence: []
  Matches: []
  Allows: []
ParameterPage:
  Parse: [InvalidDataException: bad-input]
  TryParse: [null-value]
  ComputeCrc: []
  CompareWith: [wrong-part, no-effect]
  BytesWithExtendedPage: [start must be read: bad-input]
  EccStrength: [host must correct in: fact, if only a missing: fact]
ParameterPageFormat: []
ParameterPageDifference: []
ParameterPageFeatures:
  OddToEvenCopyBack: [Only ONFI pages: fact]
  SourceSynchronous: [Only ONFI pages: fact]
  MultiPlaneRead: [Only ONFI pages: fact]
  ExtendedParameterPage: [Only ONFI pages: fact]
ParameterPageCommands:
  None: [Only the mandatory: fact]

# Descriptions of parts

ChipInfo:
  all: [untrue-description]
  FindOrderCode: [null-value]
  FindTiming: [null-value]
  FindCommand: [null-value]
  NeedsScrambling: [reliably only if the: unscrambled]
  ProtectedSpareBytes: [programs only those: fact]
  Spi: [What only SPI parts: null-value]
NandBusKind: []
FactOrigin: []
FactCertainty:
  Assumed: [simulator only warns: fact]
  Disputed: [simulator only warns: fact]
FactInfo: []
OrderCodeInfo: []
AddressLayout: []
BadBlockMarker: []
OtpInfo: []
UniqueIdInfo: []
PhaseKind:
  Dummy: [SPI only: fact]
CommandPhase: [that never varies: fact]
CommandInfo: [it only writes a: fact]
EccInfo: [that must be correctable: fact]
EccStatusTable: []
SupplyRange: []
Timing: []
OperandSource:
  Literal: [that never varies: fact]
OperandInfo: []
ArgumentInfo: []
ParameterPageBytes: []
ParameterPageInfo: []
ProtectionRange: []
ProtectionInfo:
  Locks: []
  FindRange: [ArgumentException: unchecked lock-range]
  WriteGate: [that must already hold: fact]
  NeedsEnablePin: [work only if a: wiring]
ProtocolInfo:
  FindContract: []
StateInfo: []
ContractInfo:
  Relations: [address must stand to: fact]
ProhibitionInfo: []
RelationInfo: [What must hold: fact, it must hold: fact]
ChangeInfo: []
BitField: []
RegisterInfo:
  ReservedMask: [that must be written: fact]
  IsReadOnly: [may only read it: fact]
RegisterSetting: []
RuleBasis:
  Advised: [vendor only recommends it: fact]
RuleInfo:
  Fault: [that only a simulator: fact]
ReadWrap: []
SpiInfo:
  all: [What only SPI parts: fact]
  AcceptedForms: [driver never sends: fact]
  Wraps: [read must end within: fact]

# Buses

IParallelNandBus:
  all: [own-implementation, wrapper, by-hand]
  HasReadyPin: [and never calls WaitReady: fact]
  Command: []
  Address: []
  Write: [unsupported]
  Read: [unsupported]
  WaitReady: [unchecked result-dropped, unsupported, It must look at: own-implementation, commands never pull the: fact]
  Delay: []
  SetWriteProtect: [NotSupportedException: unsupported]
  SelectChipEnable: [NotSupportedException: unsupported, Only parts with: fact]
  OnTimingModeChanged: []
ISpiNandBus:
  all: [own-implementation, wrapper, by-hand]
  Execute: [unsupported, driver never passes both: fact]
  Delay: []
  SetWriteProtect: [NotSupportedException: unsupported]
  BeginBatch: [frame-order, It must copy their: own-implementation]
  EndBatch: [frame-order]
  Poll: [NotSupportedException: unsupported]
IEccEngine:
  all: [own-implementation]
  CanCorrect: [it must compute exactly: own-implementation]
  BeginParity: []
  EndParity: []
  BeginCorrection: [NotSupportedException: unsupported]
  EndCorrection: [NotSupportedException: unsupported, It must stay as: own-implementation]
IMemoryWindow:
  all: [own-implementation]
  Read8: [number-range]
  Read16: [number-range]
  Read32: [number-range]
  Write8: [number-range]
  Write16: [number-range]
  Write32: [number-range]
MemoryWindow:
  all: [range must be mapped: machine]
  new: [number-range]
MemoryMappedNandBus:
  all: [controller must be set: wiring]
  new: [number-range, options-conflict]
SpiExchange: [own-implementation]
SpiExchangeBus:
  new: [number-range]
  Execute: [unsupported]
BusCycleKind: []
BusCycle: []
DataWidth: []
ParallelCommand:
  Then: [number-range, no-effect]
  this: [number-range]
SpiOperation: [by-hand]
SpiPoll:
  IsMetBy: []
TimingMode:
  Timings: [host must keep has: wiring]
  this: [KeyNotFoundException: unknown-name]

# Exceptions

NandException: []
NandContext: []
NandProgramException: []
NandEraseException: []
NandProtectedException: []
NandUncorrectableException: []
NandBadBlockException: []
NandContactException: []
NandTimeoutException: []
NandSequenceException: []
NandIdMismatchException:
  IsChipMissing: [returned only FFh or: fact, only 00h: fact]
NandAmbiguousIdException: [is only assumed to: fact]
NandVerifyException: []
NandOutOfBlocksException: []
NandFalseMarkException: []
NandVolumeException: []
NandVolumeNotFoundException: []
NandVolumeFullException: []
NandVolumeReadOnlyException: []
NandLogDamagedException: []
NandDefinitionException: []
LayoutNotFoundException: []
ImageRefusedException: []
NandPowerLossException: []
NandRuleViolationException: []
TraceFormatException: []

# NandGen.Hardware

UsbBus:
  all: [disposed, wiring, bus must be opened: link-failed]
  Open: [ArgumentException: unchecked options-conflict, IOException: machine]
  Execute: [unsupported]
  Poll: []
UsbOptions:
  ClockHertz: [number-range]
  ChipSelect: [number-range]
  Channel: [number-range]
  Location: [needed only if several: machine]
UsbProgrammer: []
SerprogBus:
  all: [disposed, wiring, bus must be opened: link-failed]
  new: [stream-kind, IOException: machine]
  Open: [IOException: machine]
  Execute: [unsupported]
  Poll: []
SerprogOptions:
  BaudRate: [number-range]
  ClockHertz: [number-range]
  AssumedFrameBytes: [number-range, wiring]
SpiDeviceBus:
  all: [disposed, wiring]
  new: [number-range]
  OpenSpidev: [number-range, ArgumentException: unknown-name, FileNotFoundException: machine]
  Execute: [unsupported]
  Poll: []
GpioNandBus:
  all: [disposed, wiring]
  new: [ArgumentException: unchecked options-conflict]
  EdgeNanoseconds: [wiring]
GpioNandPins: [wiring]
GpioChips:
  Open: [IOException: machine, PlatformNotSupportedException: machine, the only chip that: fact]
MtdDevice:
  all: [disposed, shared]
  Open: [IOException: machine, NotSupportedException: machine, writing only at the: fact]
  RequireWritable: [NandProtectedException: machine, IOException: machine]
  ProgramPage: [page-twice, NandBadBlockException: bad-block]
  IgnoresOverlaps: [it only if the: safeguard-off]

# NandGen.Catalogue

NandCatalogue:
  Of: [no-effect]
  With: [no-effect, NandDefinitionException: bad-input]
  Validate: [result-dropped]
  Find: [ArgumentException: unknown-name]
  FindPart: [unknown-name]
  FindAll: [NandDefinitionException: bad-input]
  NameOf: []
  NamesIn: [NandDefinitionException: bad-input]
  Open: [overloads: 2, not-initialized, other-part, two-drivers, ArgumentException: unknown-name]
  Identify: [overloads: 2, two-drivers, NandIdMismatchException: wrong-part, NandAmbiguousIdException: wrong-part]
  Probe: [overloads: 2, NandDefinitionException: bad-input]
  LookUp: [FormatException: bad-input, NandDefinitionException: bad-input]
CataloguePart:
  Commands: [that only its operations: fact]
  FieldsOf: []
  With: [no-effect, ArgumentException: impossible-layout]
  Open: [overloads: 2, not-initialized, two-drivers, ArgumentException: other-part]
CommandOutline: []
DefinitionFinding: []
DefinitionProblem: [that must change: fact]
DefinitionText: []
DefinitionDraft:
  FromPage: [holds only the first: fact]
  From: []
ChipIdentification: []
IdVerdict: []
IdGuess:
  EccStrength: [that must be corrected: fact]
BoardEcc:
  Named: [members must be null: unchecked options-conflict]
  Resolve: [ArgumentException: impossible-layout, NandDefinitionException: bad-input]
ChosenLayout: []
LayoutCatalogue:
  ToYaml: []
  With: [no-effect, NandDefinitionException: bad-input]
  Find: [impossible-layout, ArgumentException: unknown-name, NandDefinitionException: bad-input]
  Choose: [ArgumentException: unknown-name]
  Detect: [unchecked stream-position, ArgumentException: stream-kind, It must be seekable: stream-kind]
NamedLayout:
  With: [no-effect, ArgumentException: unknown-name]
  For: [ArgumentException: impossible-layout, NandDefinitionException: bad-input]
  Check: [ArgumentException: impossible-layout, NandDefinitionException: bad-input]
LayoutCheck: [as only a layout: fact]
LayoutConfirmation: []
LayoutFamilyInfo:
  PageBytes: [one only: fact]
  SpareBytes: [one only: fact]
DetectionOptions:
  all: [impossible-layout]
  Layout: [unknown-name, The only family to: fact]
LayoutDetection: [unchecked doubts-unread]
DumpForm:
  HeaderBytes: [number-range]
  Length: [number-range]
  SwappedWordBytes: [number-range]
  SwappedDataWordBytes: [number-range]
BoardDefinition:
  Parse: [NandDefinitionException: bad-input]
  PlaceOn: [NandDefinitionException: bad-input, ArgumentException: wrong-part]
Partition: []
PartitionMap:
  Find: [ArgumentException: bad-input]
  ToYaml: [name-length, board's never overlap: fact]

# NandGen.Dumps

RawDump:
  all: [disposed]
  Open: [overloads: 3, empty-list, LayoutNotFoundException: bad-input, InvalidDataException: bad-input,
    ArgumentException: unchecked options-conflict, the only one and: fact]
  Decode: [overloads: 2, stream-kind, doubts-unread, data only if it: result-dropped, InvalidDataException: bad-input]
  AsPageDevice: [no-effect]
  ReadBlock: [number-range, result-dropped, ArgumentException: unchecked code-length]
  StateOf: [number-range]
  ReadRawPage: [number-range, ArgumentException: unchecked code-length]
  Warnings: [blocks must heed the: unchecked doubts-unread]
DumpFile: []
DumpOptions:
  all: [unchecked options-conflict]
  DetectsLayout: [data must prove the: fact, only the algorithm: fact]
  Ecc: [ignored-option]
DumpFormat:
  For: [ArgumentException: impossible-layout]
DecodeOptions:
  Threads: [number-range]
  Partition: [The only partition to: fact]
  BadBlocks: [ignored-option]
DecodeReport: []
LayoutUse: []
DumpWarning: []
DumpWarningKind: []
RawImage:
  Encode: [stream-kind, stream-position, InvalidDataException: bad-input]
EncodeOptions:
  SkipsBlankPages: [matters only if they: fact]
EncodeReport: []
ImageWrite:
  all: [disposed, it only reads: fact]
  Prepare: [stream-position, ImageRefusedException: bad-input, NandOutOfBlocksException: no-room, InvalidDataException: bad-input]
  Run: [NandException: failure, chip must be unlocked: unchecked locked]
  LastErasedBlock: [if only the blocks: fact]
ImageOptions:
  InputOffset: [number-range]
  InputLength: [number-range]
  IsTakenAsItIs: [safeguard-off]
  WritesOnlySpare: [Whether only the file: fact]
ImageFault: []
ChipPartitions:
  Find: [unchecked no-driver, InvalidDataException: other-contents, It only reads: fact]
  FindRemapping: []
  RangeOf: [no-effect, ArgumentException: bad-input]
  Read: [stream-kind, unchecked options-conflict]
PartitionSource:
  IsMtdparts: []
  FromMtdparts: [unknown-name, InvalidDataException: bad-input]
  FromBoard: []
  FromFile: [InvalidDataException: bad-input, NandDefinitionException: bad-input, which must be seekable: stream-kind]
  PlaceOn: [InvalidDataException: other-contents, NandDefinitionException: bad-input, Only Auto reads: fact]
DumpContents:
  Read: [overloads: 2, result-dropped, unchecked doubts-unread, InvalidDataException: bad-input, NandDefinitionException: bad-input,
    ArgumentException: bad-input, data only: fact]
  Extract: [overloads: 2, result-dropped, doubts-unread, machine, InvalidDataException: bad-input, NandDefinitionException: bad-input,
    ArgumentException: bad-input, data only: fact]
ContentsOptions:
  Partition: [the only partition to: fact]
PartitionContents: []
ContentItem: []
ContentKind: []
Checksums:
  None: [so only the page: fact]
FactoryImage:
  Write: [InvalidDataException: bad-input, stream must seek: stream-kind, It must be empty: stream-kind, and must read: stream-kind]
  WriteTable: [InvalidDataException: bad-input]
  TableToCsv: []
FactoryPartition: []
VolumeDump:
  all: [disposed]
  Open: [InvalidDataException: bad-input]
  Volumes: [none only if the: fact]
  Pages: [unchecked read-only]
DraftFile:
  all: [disposed, name only once it: fact, interrupted never looks like: fact]
  new: [never-finished, IOException: machine]
  Commit: [unchecked writer-not-flushed, IOException: machine]
TemporaryFile:
  all: [and must be read: fact]
  Create: [machine]
HexDump:
  IsText: [stream-kind, rows must begin within: fact]
  Convert: [doubts-unread, stream-kind, stream-position, result-dropped, InvalidDataException: bad-input]
HexDumpStream:
  all: [stream-kind]
  new: [number-range, stream-kind]
PastedParameterPage:
  Read: [FormatException: bad-input, InvalidDataException: bad-input]

# NandGen.Simulator

NandSimulator:
  all: [unchecked shared, by-hand, unchecked doubts-unread, power-off]
  Create: []
  Relax: [safeguard-off, ArgumentException: unknown-name]
  ClearWarnings: []
  FlipBit: [number-range]
  MarkFactoryBad: [number-range]
  PeekPage: [number-range]
  PokePage: [number-range, unchecked code-length, is never added: fact]
  PeekFeature: [ArgumentException: unknown-name]
  PokeFeature: [ArgumentException: unknown-name]
  TakeSnapshot: [no-effect, NotSupportedException: unchecked options-conflict]
  Restore: [other-part, NotSupportedException: unchecked options-conflict]
  SetVendorReply: [ArgumentException: unknown-name]
  PowerCycle: []
  Delay: [number-range]
  SetWriteProtect: [NotSupportedException: unchecked options-conflict]
  VendorCalls: [that only the part: fact]
ParallelNandSimulator:
  new: [overloads: 2, other-part, InvalidDataException: bad-input]
  WaitReady: [NotSupportedException: unchecked options-conflict]
SpiNandSimulator:
  new: [overloads: 2, other-part, InvalidDataException: bad-input]
  Execute: [ArgumentException: by-hand]
  Transfer: [unchecked code-length]
  Select: []
  Exchange: [number-range, unchecked code-length, InvalidOperationException: frame-order, it only listens: fact]
  Dummy: [number-range, InvalidOperationException: frame-order]
  Deselect: [that only writes: fact]
SimulatorOptions:
  Image: [image-twice]
  MaxLanes: [number-range]
  MaxDataBytes: [number-range]
  ClockHertz: [number-range]
  GapNanoseconds: [number-range]
SimulatorSnapshot: []
NandImageFile:
  all: [unchecked disposed]
  new: [overloads: 2, IOException: machine]
SimulatedFaults:
  BitFlipRate: [rate-range]
  ProgramFailureRate: [rate-range]
  EraseFailureRate: [rate-range]
  UnstableCutRate: [rate-range]
  MaxUnstableReads: [number-range]
  FailNextProgram: [number-range]
  FailNextErase: [number-range]
  FailPage: [number-range]
  FailBlock: [number-range, cells never change again: fact]
  DriftToReadLevel: [number-range]
  AddAge: [number-range]
  AddWear: [number-range]
  AddReads: [number-range]
  StickBusy: [number-range]
  LosePowerAfter: [number-range]
  LosePowerInWrite: [number-range]
  LoseContact: []
  RestoreContact: []
  DamageParameterPage: [number-range, unsupported]
  DamageUniqueId: [number-range, unsupported]
Ageing: [rate-range]
ContactLoss:
  AfterCycles: [number-range]
  Cycles: [number-range]
  IsOneWay: [and only its answers: fact]
InjectedFailure: []
VendorCall: [that only the part: fact]
RuleBreach: []
RecordingParallelBus:
  all: [trace-early]
  new: []
  ToWaveform: [number-range]
RecordingSpiBus:
  all: [trace-early]
  new: []
  ToWaveform: []
  Execute: []
BusTrace:
  Replay: [result-dropped, TraceFormatException: bad-input]
TraceFinding: []
BusCapture:
  Check: [result-dropped, unchecked doubts-unread, TraceFormatException: bad-input, ArgumentException: unknown-name]
CaptureOptions:
  SampleRateHertz: [rate-range]
CapturedOperation: []
CaptureReport: []
CaptureText:
  new: []

# The manual: each "must", and each "never" and "only" in a sentence that has a public name

docs/bad-blocks.md: [make only asynchronous calls: fact, caught only by reading: safeguard-off, which must be repeated: fact]
docs/boards.md: [Names must differ by: definition]
docs/dumps.md: [more must be a: bad-input, It must also be: bad-input, rows must begin within: bad-input]
docs/ecc.md: [succeeds only if they: fact, It must divide the: impossible-layout]
docs/families.md: [bus must implement SelectChipEnable: unsupported]
docs/generated-api.md: [lacks only LockBitsFor and: fact, use only the Info: fact, succeeded only if Failed: wrong-fail-bit]
docs/glossary.md: [block must have been: not-erased, that must not be: bad-block]
docs/hardware.md: [bus must then be: link-failed, lines must sense the: wiring]
docs/identification.md: [and must be named: wrong-part]
docs/linux-table.md: [layout must be the: other-layout]
docs/page-devices.md: [Must: own-implementation, it must be exact: fact]
docs/simulator.md: [sees only bus cycles: fact, probe must: fact, that must work whichever: fact]
docs/store.md: [formats only a device: fact, holds only what a: fact, append never fails for: fact, and must not wait: handler-waits,
  must not run: shared]
docs/volume.md: [and never a moment: fact, it only if you: safeguard-off, driver must not run: shared, dump must have the: bad-input]
docs/writing-images.md: [board must then name: fact, UBI must keep as: no-room]
docs/guides/back-up-a-chip.md: [copy must do the: other-contents]
docs/guides/store-files.md: [Format only on NandVolumeNotFoundException: format-on-any-failure, you must wrap it: no-transaction,
  PC must read or: fact, that must also run: fact]
docs/guides/use-a-controller.md: [Must be the: own-implementation]
docs/guides/write-a-bus.md: [which must wait at: own-implementation, another must pass on: wrapper, own must do: fact]
docs/guides/test-c-firmware.md: [Must be as: fact]
