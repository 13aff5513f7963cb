using System.Security.Cryptography;
using System.Text;

namespace Pipeline.Tables.Facts;

/// <summary>A delivery's word that it holds all of a feed.</summary>
/// <param name="ReportedAt">No fact of the delivery was reported earlier.</param>
/// <param name="StateOn">The day that it describes.</param>
/// <param name="Spared">In hex, the keys of its rejected rows. It names them, so it does not lack them.</param>
internal sealed record WholeTable(DateTimeOffset ReportedAt, DateOnly StateOn, IReadOnlySet<string> Spared)
{
    public bool Spares(ReadOnlySpan<byte> key) => Spared.Count > 0 && Spared.Contains(Convert.ToHexString(key));
}

/// <summary>
/// Turns the latest report of each key into what holds. A key whose latest report is older than a whole delivery was absent from it, so
/// its row has ended or is gone. Nothing is stored for that: it stays true when a report comes late or a delivery is taken back.
/// </summary>
internal sealed class WholeTables(Feed feed, IEnumerable<WholeTable> deliveries)
{
    private readonly WholeTable[] _deliveries = [.. deliveries.OrderBy(whole => whole.ReportedAt).ThenBy(whole => whole.StateOn)];

    /// <summary>Equal only for the same deliveries.</summary>
    public string Identity => field ??= Convert.ToHexStringLower(SHA256.HashData(
        Encoding.UTF8.GetBytes(string.Join('|', _deliveries.Select(Describe)))));

    private DateTimeOffset[] Instants => field ??= Array.ConvertAll(_deliveries, whole => whole.ReportedAt);

    private DateTimeOffset? LastInstant => _deliveries is [.., var last] ? last.ReportedAt : null;

    /// <summary>Those that describe a day up to this one.</summary>
    public WholeTables UpTo(DateOnly day) => new(feed, _deliveries.Where(whole => whole.StateOn <= day));

    /// <summary>
    /// False for a page from before the last two whole deliveries, unless they spare a key in it. Its other keys have been reported
    /// since, or were absent twice. One night's slip thus loses no row.
    /// </summary>
    public bool MayNeed(PageRef page, DateTimeOffset lastReported) => _deliveries is not [.., var earlier, var last]
        || lastReported >= earlier.ReportedAt
        || earlier.Spared.Concat(last.Spared).Any(key => page.Spans(Convert.FromHexString(key)));

    public IEnumerable<PageRef> Apply(IEnumerable<PageRef> latest)
    {
        foreach (var page in latest)
        {
            var hasRetractions = Array.Exists(page.Origins, origin => origin.Retracts);
            var hasAbsent = Array.Exists(page.Origins, origin => origin.ReportedAt < LastInstant);
            if (!hasRetractions && !hasAbsent)
            {
                yield return page;
            }
            else if (!hasRetractions && feed.Table.End is not null)
            {
                yield return page.LoadedBy(() => Apply(page.Load()), () => page.Identity + Identity);
            }
            else if (Apply(page.Load()) is { Count: > 0 } rest)
            {
                yield return PageRef.Of(rest);
            }
        }
    }

    private static string Describe(WholeTable whole) =>
        $"{whole.ReportedAt.UtcTicks} {whole.StateOn.DayNumber} {string.Join(' ', whole.Spared)}";

    private FactPage Apply(FactPage page)
    {
        var stays = Array.ConvertAll(page.Origins, origin => !origin.Retracts && !(origin.ReportedAt < LastInstant));
        var row = feed.Table.NewRow();
        return page.Rewritten(stays, (fact, output) =>
        {
            if (fact.Origin.Retracts)
            {
                return;
            }

            if (FirstToLack(fact) is not { } whole)
            {
                output.Add(fact);
            }
            else if (feed.Table.End is { } end)
            {
                var lastDay = whole.StateOn.AddDays(-1);
                var hasEnded = fact.Read(row).Find(end) < lastDay;
                output.Add(hasEnded ? row : row.With(end, lastDay), fact.Origin, fact.Line);
            }
        });
    }

    private WholeTable? FirstToLack(in Fact fact)
    {
        // What the program has stored itself is missing from deliveries until the core system has taken it over.
        if (fact.Origin.IsAmendment && feed.Table.End is null)
        {
            return null;
        }

        var position = Instants.AsSpan().BinarySearch(fact.Origin.ReportedAt);
        for (var index = position < 0 ? ~position : position; index < _deliveries.Length; index++)
        {
            if (Instants[index] > fact.Origin.ReportedAt && !_deliveries[index].Spares(fact.Key))
            {
                return _deliveries[index];
            }
        }

        return null;
    }
}
