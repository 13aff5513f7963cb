using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Deliveries.Acceptance;

/// <summary>Turns everything that was taken in for one feed into its facts: sorted, each key once, groups whole or not at all.</summary>
internal sealed class FactAssembly(Feed feed, IReadOnlyList<RowIntake> intakes, Spool spool)
{
    private readonly FindingList _findings = FindingList.ByCause();
    private readonly RejectedFacts _rejected = new(feed);
    private readonly Row[] _rows = Array.ConvertAll(feed.Parts, part => part.Table.NewRow());

    /// <summary>By key, the scope of each rejected document whose head was good.</summary>
    private readonly Dictionary<string, string> _scopes = [];

    /// <summary>Complete once <see cref="Pages"/> has run to its end.</summary>
    public List<Finding> Findings => IsFaultless ? [] : _rejected.Complete(
        [.. intakes.SelectMany(intake => intake.Findings.ToList()).Concat(_findings.ToList().Select(InOwnWords)).Select(WithScope)]);

    private bool IsFaultless => _findings.IsEmpty && intakes.All(intake => intake.Findings.IsEmpty);

    /// <summary>An event that is rejected can be sent again as it is, so only a file's rows are held.</summary>
    private bool IsOfFiles => intakes.All(intake => intake.Sheet is not null);

    public IEnumerable<FactPage> Pages()
    {
        // Most events are a few good rows, which are a page already.
        if (feed.Shape == FeedShape.Rows && intakes is [{ HasVetoes: false } only]
            && only.Finish() is [{ HasRepeats: false, Count: < PageMerge.SmallCount, Bytes: < FactPage.FullBytes / 2 } few])
        {
            return [few.Load()];
        }

        var layers = PageSort.InFewLayers([.. intakes.SelectMany(intake => intake.Finish())], spool);
        var entries = PageMerge.Merge(layers, RejectRepeats, spool).Select(page => page.Load());
        if (feed.Shape != FeedShape.Rows)
        {
            return Groups(entries);
        }

        return PageCuts.Recut(intakes.Any(intake => intake.HasVetoes) ? entries.Select(WithoutVetoes) : entries);
    }

    private static bool IsVeto(in Fact entry) => entry.Body[0] == RowIntake.Veto;

    private static FactPage WithoutVetoes(FactPage entries)
    {
        var page = new FactPageWriter();
        foreach (var entry in entries)
        {
            if (!IsVeto(entry))
            {
                page.Add(entry);
            }
        }

        return page.Finish();
    }

    /// <summary>With its columns named as the file names them, where a mapping has renamed them.</summary>
    private Finding InOwnWords(Finding finding)
    {
        string OwnName(string column) => intakes.Where(intake => intake.Sheet?.Name == finding.File)
            .Select(intake => intake.Sheet?.OwnName(column)).FirstOrDefault(name => name != column) ?? column;

        return finding.Column is { } columns ? finding with { Column = string.Join(", ", columns.Split(", ").Select(OwnName)) } : finding;
    }

    private Finding WithScope(Finding finding) =>
        finding is { Scope: null, Key: { } key } && _scopes.TryGetValue(Convert.ToHexString(key), out var scope)
            ? finding with { Scope = scope }
            : finding;

    private void NoteScope(byte[] key, List<Fact> members)
    {
        if (members.Where(member => !IsVeto(member)).Select(member => feed.ScopeOf(RowOf(member))).FirstOrDefault() is { } scope)
        {
            _scopes[Convert.ToHexString(key)] = scope;
        }
    }

    private Row RowOf(in Fact entry) => entry.Read(_rows[entry.Body[0]]);

    private byte[] FactKeyOf(in Fact entry) => IsVeto(entry) ? entry.Body[1..].ToArray() : Keys.Of(RowOf(entry), feed.KeyLength);

    private void RejectRepeats(List<Fact> rivals, FactPageWriter output)
    {
        rivals.Sort((left, right) =>
            string.CompareOrdinal(left.Origin.Source, right.Origin.Source) is var order and not 0 ? order : left.Line - right.Line);
        var key = FactKeyOf(rivals[0]);
        for (var index = 0; index < rivals.Count; index++)
        {
            if (!IsVeto(rivals[index]))
            {
                var repeated = Repeated(rivals[index], rivals[0], rivals[Math.Max(index, 1)]);
                var isHeld = IsOfFiles && !rivals[index].Origin.Retracts;
                repeated = repeated with { Held = isHeld ? RejectedFacts.Faulty(RowOf(rivals[index]), 0, repeated) : null };
                _findings.Add(repeated with { Key = key, Scope = feed.Scope is null ? null : feed.ScopeOf(RowOf(rivals[index])) });
            }
        }

        if (feed.Shape != FeedShape.Rows)
        {
            output.Add(rivals[0].Key, [RowIntake.Veto, .. key], rivals[0].Origin, rivals[0].Line);
        }
    }

    private Finding Repeated(in Fact entry, in Fact first, in Fact second)
    {
        var row = RowOf(entry);
        var places = first.Origin.Source == second.Origin.Source
            ? $"line {first.Line} and line {second.Line}"
            : $"{first.Origin.Source} line {first.Line} and {second.Origin.Source} line {second.Line}";
        return OnKey(entry, row, row.Table.Key.Length, $"is a duplicate key, so no row with it is taken: {places}");
    }

    private static Finding OnKey(in Fact entry, Row row, int columns, string reason)
    {
        var key = row.Table.Key[..columns];
        return new Finding(
            Severity.Rejected, entry.Origin.Source, entry.Line, string.Join(", ", key), string.Join(", ", key.Select(row.Format)), reason);
    }

    private IEnumerable<FactPage> Groups(IEnumerable<FactPage> entries)
    {
        var (page, body) = (new FactPageWriter(), new ByteWriter());
        foreach (var (key, members) in Runs(entries))
        {
            if (members.Exists(member => IsVeto(member)))
            {
                NoteScope(key, members);
                _rejected.Keep(key, members.FindAll(member => !IsVeto(member)));
                continue;
            }

            DropRetracted(members);
            if (Objection(members) is { } finding)
            {
                NoteScope(key, members);
                _rejected.Keep(key, members, finding.Line);
                _findings.Add(finding with { Key = key, Held = IsOfFiles ? [] : null });
                continue;
            }

            body.Clear();
            members.ForEach(member => body.Write(member.Body));
            page.Add(key, body.Written, members[0].Origin, members[0].Line);
            if (page.IsAtCut)
            {
                yield return page.Finish();
            }
        }

        if (page.Count > 0)
        {
            yield return page.Finish();
        }
    }

    /// <summary>The entries of each fact in turn. They are neighbours, because their keys start with the fact's.</summary>
    private IEnumerable<(byte[] Key, List<Fact> Members)> Runs(IEnumerable<FactPage> entries)
    {
        var (key, members) = (Array.Empty<byte>(), new List<Fact>());
        foreach (var page in entries)
        {
            foreach (var entry in page)
            {
                if (members.Count > 0 && !entry.Key.StartsWith(key))
                {
                    yield return (key, members);
                    members.Clear();
                }

                key = members.Count == 0 ? FactKeyOf(entry) : key;
                members.Add(entry);
            }
        }

        if (members.Count > 0)
        {
            yield return (key, members);
        }
    }

    /// <summary>Retracted rows leave their group. Where none is left, or a document's head is retracted, one stays to say so.</summary>
    private void DropRetracted(List<Fact> members)
    {
        var retractsAll = feed.Shape == FeedShape.Documents
            ? members[0].Origin.Retracts
            : members.TrueForAll(member => member.Origin.Retracts);
        if (retractsAll)
        {
            members.RemoveRange(1, members.Count - 1);
        }
        else
        {
            members.RemoveAll(member => member.Origin.Retracts);
        }
    }

    private Finding? Objection(List<Fact> members)
    {
        var first = RowOf(members[0]);
        foreach (var intake in intakes)
        {
            if (intake.Strays.MayBelongWith(first) is { } stray)
            {
                var place = stray.Line is { } line ? $"{stray.File} line {line}" : stray.File;
                return OnKey(
                    members[0], first, feed.KeyLength, $"is taken whole or not at all, and rejected input may belong to it: {place}");
            }
        }

        if (first.Table != feed.Table)
        {
            return OnKey(
                members[0], first, feed.KeyLength, $"has no row in {feed.Table} in this delivery; its tables are delivered together");
        }

        var rows = feed.Rule is null || members[0].Origin.Retracts
            ? null
            : members.ConvertAll(member => member.Read(feed.Parts[member.Body[0]].Table.NewRow()));
        if (rows is null || feed.Rule!(rows) is not { } problem)
        {
            return null;
        }

        var (culprit, value) = (members[problem.RowIndex], problem.Column is { } column ? rows[problem.RowIndex].Format(column) : null);
        return new Finding(Severity.Rejected, culprit.Origin.Source, culprit.Line, problem.Column?.Name, value, problem.Reason);
    }
}
