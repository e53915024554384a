using System.ComponentModel;
using System.Runtime.CompilerServices;
using NandGen.Driving.Contracts;

namespace NandGen.Driving;

/// <summary>A step's or an operation's contract, in the form that the guard tests with one mask.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public class CallPlan
{
    private readonly Transitions _leadsTo;

    // Copied here, since every step asks for them.
    private readonly Change _usualChange;
    private readonly ulong _unusualStates;

    internal CallPlan(string name, CallRules rules, bool needsKnownModes, Transitions? leadsTo = null)
    {
        Name = name;
        Rules = rules;
        BarringMarks = needsKnownModes ? FailureMarks.Both : FailureMarks.Interrupted;
        RiskyStates = rules.RiskyStates | BarringMarks;
        _leadsTo = leadsTo ?? rules.LeadsTo;
        _usualChange = _leadsTo.UsualChange;
        _unusualStates = _leadsTo.UnusualStates;
    }

    internal string Name { get; }

    internal CallRules Rules { get; }

    /// <summary>The marks of an earlier failure that keep the call from being made.</summary>
    internal ulong BarringMarks { get; }

    /// <summary>Flags of which one is set in every state in which the call may be refused.</summary>
    internal ulong RiskyStates { get; private protected init; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Change ChangeFrom(ulong state) => (state & _unusualStates) == 0 ? _usualChange : _leadsTo.From(state);
}
