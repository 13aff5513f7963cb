using Pipeline.Actuarial.Health;
using Pipeline.Engine.Flows;
using Pipeline.Health.Tables;
using Pipeline.Tables;

namespace Pipeline.Health.Review;

/// <summary>One of the bases that a unit has had.</summary>
/// <param name="ValidFrom">Its first day.</param>
/// <param name="Basis">Its assumptions.</param>
internal sealed record DatedBasis(DateOnly ValidFrom, Basis Basis)
{
    private readonly Lazy<PresentValues?> _values =
        new(() => PresentValues.FirstUnpriceableAge(Basis) is null ? new PresentValues(Basis) : null);

    /// <summary>Null if it gives no premiums.</summary>
    public PresentValues? Values => _values.Value;
}

/// <summary>Every basis of every unit. Rows of the tariffs or bases that change no assumption start no new one.</summary>
internal sealed class BasisHistory
{
    private readonly Dictionary<string, DatedBasis[]> _bySubject;

    private BasisHistory(Snapshot snapshot)
    {
        var ages = snapshot.Facts(Bases.Feed).ToLookup(fact => TariffBook.SubjectOf(fact.Head));
        _bySubject = snapshot.Rows(Tariffs.Feed)
            .GroupBy(TariffBook.SubjectOf)
            .ToDictionary(unit => unit.Key, unit => InOrder([.. unit], [.. ages[unit.Key]]));
    }

    public bool AnyHasChanged => _bySubject.Values.Any(bases => bases.Length > 1);

    public static BasisHistory Of(Snapshot snapshot) => snapshot.Once(typeof(BasisHistory), () => new BasisHistory(snapshot));

    /// <summary>A unit's bases, oldest first.</summary>
    public DatedBasis[] Of(string subject) => _bySubject.GetValueOrDefault(subject) ?? [];

    /// <summary>The one in force on a day; null before the first.</summary>
    public DatedBasis? On(string subject, DateOnly day) => On(Of(subject), day);

    public static DatedBasis? On(ReadOnlySpan<DatedBasis> bases, DateOnly day)
    {
        for (var index = bases.Length - 1; index >= 0; index--)
        {
            if (bases[index].ValidFrom <= day)
            {
                return bases[index];
            }
        }

        return null;
    }

    private static DatedBasis[] InOrder(List<Row> terms, List<LoadedFact> ages)
    {
        var bases = new List<DatedBasis>();
        var days = terms.Select(row => row[Tariffs.ValidFrom]).Union(ages.Select(fact => fact.Head[Bases.ValidFrom])).Order();
        foreach (var day in days)
        {
            var termsThen = terms.FindLast(row => row[Tariffs.ValidFrom] <= day);
            var agesThen = ages.FindLast(fact => fact.Head[Bases.ValidFrom] <= day);
            if (termsThen is null || agesThen is null)
            {
                continue;
            }

            var basis = UnitTerms.From(termsThen).BasisWith(agesThen);
            if (bases.Count == 0 || !AreAlike(bases[^1].Basis, basis))
            {
                bases.Add(new DatedBasis(day, basis));
            }
        }

        return [.. bases];
    }

    private static bool AreAlike(Basis left, Basis right) =>
        left with { Ages = right.Ages } == right && left.Ages.SequenceEqual(right.Ages);
}
