namespace NandGen.Docs.Tests.Misuses;

/// <summary>The page of misuses and the list of members, and the ways in which they can be untrue. Each fault is a sentence.</summary>
internal sealed record MisuseList(IReadOnlyList<Misuse> Misuses, IReadOnlyList<Entry> Entries)
{
    /// <summary>What the API has and the list lacks, and the reverse.</summary>
    public IEnumerable<string> CompareWith(IEnumerable<Subject> subjects)
    {
        Dictionary<string, Entry> left = Entries.ToDictionary(entry => entry.Name);
        List<string> faults = [];
        foreach (Subject subject in subjects)
        {
            if (left.Remove(subject.Name, out Entry? entry))
            {
                faults.AddRange(Compare(subject, entry));
            }
            else if (subject.NeedsEntry)
            {
                faults.Add($"{subject.Name} has no entry.");
                faults.AddRange(Compare(subject, new Entry(subject.Name)));
            }
        }

        return faults.Concat(left.Keys.Select(name => $"{name} has an entry, but does not exist."));
    }

    /// <summary>Names that lead nowhere, and rows that say neither what reports a misuse nor why nothing does.</summary>
    public IEnumerable<string> CheckNames(HashSet<string> ids, HashSet<string> reasons)
    {
        HashSet<string> listed = [.. Entries.SelectMany(entry => entry.Misuses)];
        foreach (string name in listed.Except(Misuses.Select(misuse => misuse.Name)))
        {
            yield return $"The misuse {name} has no row.";
        }

        foreach (Misuse misuse in Misuses)
        {
            if (!listed.Remove(misuse.Name))
            {
                yield return $"The misuse {misuse.Name} has no member, or two rows.";
            }

            foreach (string id in misuse.Ids.Where(id => id.StartsWith("NAND", StringComparison.Ordinal) && !ids.Contains(id)))
            {
                yield return $"The misuse {misuse.Name} names {id}, which does not exist.";
            }

            if (misuse.Ids.Count == 0 && misuse.Verdict != Misuse.NoRule && !reasons.Contains(misuse.Reason ?? ""))
            {
                yield return $"The misuse {misuse.Name} has no diagnostic and no known reason, and does not say '{Misuse.NoRule}'.";
            }
        }
    }

    /// <summary>Rules that are claimed and not shown by a case, and the reverse.</summary>
    public IEnumerable<string> CheckClaims(IReadOnlyList<Case> cases, IReadOnlyList<Finding> findings)
    {
        Dictionary<string, IReadOnlyList<string>> claimedIds = Misuses.ToDictionary(misuse => misuse.Name, misuse => misuse.Ids);
        Finding[] proofs = [.. findings.Where(it => claimedIds.GetValueOrDefault(it.Case.Misuse, []).Contains(it.Diagnostic.Id))];
        ILookup<Case, string> idsOf = findings.ToLookup(finding => finding.Case, finding => finding.Diagnostic.Id);
        IEnumerable<string> unreported = cases.Where(one => !one.IsUnchecked).Except(proofs.Select(proof => proof.Case))
            .Select(one => $"A case of {one.Misuse} gets no diagnostic of its row, but [{string.Join(", ", idsOf[one])}]: {one.Code}");

        ILookup<string, Finding> proofsOf = proofs.ToLookup(proof => proof.Case.Misuse);
        return unreported.Concat(Misuses.SelectMany(misuse => CheckClaims(misuse, [.. proofsOf[misuse.Name]])));
    }

    /// <summary>Members that are called unchecked with no case that tries them. If such a case is reported, its claim is untrue.</summary>
    public IEnumerable<string> CheckGaps(IEnumerable<Case> cases, Func<Case, IEnumerable<string>> subjectsOf)
    {
        HashSet<(string Misuse, string Subject)> tried =
            [.. cases.Where(one => one.IsUnchecked).SelectMany(one => subjectsOf(one).Select(subject => (one.Misuse, subject)))];
        return from misuse in Misuses
               from entry in Entries
               where entry.Unchecked.Contains(misuse.Name) && !tried.Contains((misuse.Name, entry.Name))
               select $"{entry.Name} calls {misuse.Name} unchecked, which no case tries.";
    }

    private static IEnumerable<string> Compare(Subject subject, Entry entry)
    {
        if (Math.Max(subject.Overloads, 1) != entry.Overloads)
        {
            yield return $"{subject.Name} has {subject.Overloads} overloads, and its entry is for {entry.Overloads}.";
        }

        foreach (string clause in subject.Clauses.Except(entry.Clauses))
        {
            yield return $"{subject.Name} says '{clause}', which its entry does not account for.";
        }

        foreach (string clause in entry.Clauses.Except(subject.Clauses))
        {
            yield return $"{subject.Name} does not say '{clause}', as its entry has it.";
        }
    }

    private IEnumerable<string> CheckClaims(Misuse misuse, Finding[] proofs)
    {
        foreach (string id in misuse.Ids.Except(proofs.Select(proof => proof.Diagnostic.Id)))
        {
            yield return $"No case of {misuse.Name} gets {id}.";
        }

        HashSet<string> shown = [.. proofs.SelectMany(proof => proof.Subjects)];
        foreach (Entry entry in Entries.Where(entry => entry.Misuses.Contains(misuse.Name) && !entry.IsPage))
        {
            bool isUnchecked = entry.Unchecked.Contains(misuse.Name);
            if (isUnchecked && (misuse.Ids.Count == 0 || shown.Contains(entry.Name)))
            {
                yield return $"{entry.Name} calls {misuse.Name} unchecked, but a case shows its rule there, or it has none anywhere.";
            }

            if (!isUnchecked && misuse.Ids.Count > 0 && !shown.Contains(entry.Name))
            {
                yield return $"{entry.Name} claims a rule for {misuse.Name}, which no case shows.";
            }
        }
    }
}
