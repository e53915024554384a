namespace NandGen.Analyzers.Usage;

/// <summary>The words that a <c>UsageAttribute</c> may hold. One that is shown with an equals sign takes a value.</summary>
internal static class Word
{
    // On types.

    /// <summary>It is disposed of, and cannot be used after that.</summary>
    public const string Resource = "resource";

    /// <summary>It serves one thread at a time, and so does all that is a view of it. Also on a method that gives such an object.</summary>
    public const string OneThread = "one-thread";

    /// <summary>It gives pages and blocks as a driver does. The order of such calls is the other analyzer's business.</summary>
    public const string Device = "device";

    /// <summary><c>=Exception</c>: after that failure it must be opened again.</summary>
    public const string StoppedBy = "stopped-by";

    /// <summary>Its calls take turns with those of all other such objects on the same chip. On a property: it waits for its turn.</summary>
    public const string TakesTurns = "takes-turns";

    /// <summary><c>=Method</c>: an optional interface, which is got from that method and not by a cast.</summary>
    public const string AskedFor = "asked-for";

    /// <summary>An exception after which the owner that was being written must be opened again.</summary>
    public const string Stops = "stops";

    /// <summary><c>=Property</c>: an exception that comes again unless the reader goes on from there.</summary>
    public const string ResumesAt = "resumes-at";

    // On methods, constructors and properties that give an object.

    /// <summary>The result works through the receiver, or else the first argument. A <c>ViewAttribute</c> says so too.</summary>
    public const string View = "view";

    /// <summary><c>=Number</c>, <c>=parameter</c> or <c>=parameter.Option</c>: the view's first block.</summary>
    public const string First = "first";

    /// <summary>Like <see cref="First"/>: the number of the view's blocks.</summary>
    public const string Count = "count";

    /// <summary>The view counts its blocks from 0, as one always does that a property gives.</summary>
    public const string Renumbers = "renumbers";

    /// <summary><c>=Blocks</c>: the view must have its blocks to itself, and at least so many.</summary>
    public const string Owns = "owns";

    /// <summary><c>=shared</c> or <c>=isolated</c>: the view is a transaction, of which its parent has one at a time.</summary>
    public const string Begins = "begins";

    /// <summary>The view cannot be written. On an option: if that is true. On any other property: it tells whether that is so.</summary>
    public const string ReadOnly = "read-only";

    /// <summary><c>=Method</c>: the view always refuses that method.</summary>
    public const string Lacks = "lacks";

    // On methods.

    /// <summary>It changes what is stored.</summary>
    public const string Writes = "writes";

    /// <summary><c>=Method</c>: the change outlasts a power cut only after that method.</summary>
    public const string Until = "until";

    /// <summary>It makes all changes so far outlast a power cut.</summary>
    public const string Flushes = "flushes";

    /// <summary>It keeps a transaction's changes, and ends it.</summary>
    public const string Commits = "commits";

    /// <summary>It ends the view that has the same <see cref="Name"/>.</summary>
    public const string Deletes = "deletes";

    /// <summary>It does not touch the chip, and may be called at any time.</summary>
    public const string Idle = "idle";

    /// <summary>Its first argument is a block, or an address in one.</summary>
    public const string AtBlock = "at-block";

    /// <summary><c>=Exception,…</c>: it cannot be undone, and answers only those failures. On an option: if that is true.</summary>
    public const string Destroys = "destroys";

    /// <summary><c>=Exception</c>: the failure after which its buffer, or what it was to write, is worthless.</summary>
    public const string Fails = "fails";

    /// <summary>Only its result tells of a failure, or with <c>=Property,…</c> only those. On an option: if that is true.</summary>
    public const string Tells = "tells";

    /// <summary>It does nothing but give its result.</summary>
    public const string Pure = "pure";

    /// <summary><c>=Method</c>: what its result is given is kept only by that method.</summary>
    public const string FinishedBy = "finished-by";

    /// <summary>Some of its parameters, or their options, state something. The analyzer adds this word itself.</summary>
    public const string Limited = "limited";

    /// <summary>It starts a chip, also after a failure.</summary>
    public const string Restarts = "restarts";

    /// <summary><c>=Type</c>: it drops the records of that type which come before its argument.</summary>
    public const string Drops = "drops";

    /// <summary>It gives zeros for what was never written.</summary>
    public const string BlankIsZero = "blank-is-zero";

    /// <summary><c>=Event</c>: it stores its receiver, which raises that event when it changes.</summary>
    public const string Saves = "saves";

    /// <summary>Its result knows nothing of earlier runs, so saving that destroys what they have saved.</summary>
    public const string Fresh = "fresh";

    /// <summary><c>=Blocks</c>: its result is kept in so many blocks at the chip's end.</summary>
    public const string Reserves = "reserves";

    /// <summary>It gives a driver for the bus that is its first argument. A <c>NewDriverAttribute</c> says so.</summary>
    public const string Drives = "drives";

    /// <summary>It needs a whole driver, and not a slice of one.</summary>
    public const string WholeChip = "whole-chip";

    // On events.

    /// <summary>A handler runs inside a call of the sender, and so must not wait for it.</summary>
    public const string InsideCall = "inside-call";

    // On parameters and options.

    /// <summary>Objects that are opened with the same text reach the same blocks.</summary>
    public const string Identifies = "identifies";

    /// <summary>It shapes the stream of a read, whose write needs the same option or, with <c>=Option</c>, that one.</summary>
    public const string Form = "form";

    /// <summary><c>=Kind</c>: a stream that has this word in its name needs the option.</summary>
    public const string NeededFor = "needed-for";

    /// <summary>It counts, and is no last index.</summary>
    public const string Counts = "counts";

    /// <summary>The name under which something is stored. <c>=Number</c>: there can be only so many.</summary>
    public const string Name = "name";

    /// <summary>It shapes what is stored. <c>=alone</c>: a write with no other such option needs a read with this one.</summary>
    public const string Alike = "alike";

    /// <summary><c>=Property</c>: that property of the result is at most this.</summary>
    public const string Sets = "sets";

    /// <summary><c>=Number</c>: the least value, or the least length of a buffer or of text in UTF-8.</summary>
    public const string Min = "min";

    /// <summary><c>=Number</c>: the greatest value or length.</summary>
    public const string Max = "max";

    /// <summary><c>=Number,…</c>: the only values.</summary>
    public const string OneOf = "one-of";

    /// <summary><c>=Property</c>: the length is that property of the receiver.</summary>
    public const string Exactly = "exactly";

    /// <summary><c>=parameter</c>: it is not the same number or memory as that.</summary>
    public const string Apart = "apart";

    /// <summary><c>=Option</c>: this switch cannot be on if that one is off.</summary>
    public const string Needs = "needs";

    /// <summary><c>=Property</c>: the value or length is at most that property of the receiver.</summary>
    public const string AtMost = "at-most";

    /// <summary><c>=Property</c>: the value is an index, and is less than that property of the receiver.</summary>
    public const string Below = "below";

    /// <summary><c>=parameter</c>: <see cref="AtMost"/> holds for the sum of the two.</summary>
    public const string From = "from";

    /// <summary>A number of bytes that must fit into the receiver's blocks.</summary>
    public const string Fits = "fits";

    /// <summary><c>=sectors</c> or <c>=pages</c>: the value or length is a whole number of them.</summary>
    public const string Whole = "whole";

    /// <summary><c>=Option</c>: unless this is false, that option is a whole number of blocks.</summary>
    public const string Aligns = "aligns";

    /// <summary><c>=Text</c>: the text does not begin so.</summary>
    public const string NotPrefix = "not-prefix";

    /// <summary>The buffer must stay as it is until the task completes.</summary>
    public const string Held = "held";

    /// <summary>The stream is read from its present position, and with <c>=all</c> to its end.</summary>
    public const string Source = "source";

    /// <summary>The stream is written.</summary>
    public const string Destination = "destination";

    /// <summary>The stream must seek.</summary>
    public const string Seeks = "seeks";
}
