using Pipeline.Actuarial;
using Pipeline.Actuarial.Health;
using Pipeline.Engine.Flows;
using Pipeline.Health.Tables;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Review;

/// <summary>An observation unit as it is in force.</summary>
/// <param name="Source">Its row of the tariffs.</param>
/// <param name="History">That row and those before it.</param>
/// <param name="Basis">Null if it has none that gives premiums.</param>
/// <param name="Problem">Why it has none.</param>
internal sealed record UnitInForce(LoadedFact Source, TermsHistory History, Basis? Basis, Finding? Problem)
{
    public UnitTerms Terms => History.Latest;

    public Identifier Tariff => Source.Head[Tariffs.Tariff];

    public Identifier Unit => Source.Head[Tariffs.Unit];

    public string Subject => TariffBook.SubjectOf(Tariff, Unit);
}

/// <summary>The units and their current bases: for each, the latest that is valid before the effective date.</summary>
internal sealed class TariffBook
{
    private readonly Snapshot _snapshot;
    private readonly Dictionary<string, UnitInForce> _bySubject;
    private readonly KeyIndex _numbers = new();
    private readonly PairCache<int> _bySpelling = new();

    private TariffBook(Snapshot snapshot, ReviewCalendar calendar)
    {
        _snapshot = snapshot;
        Calendar = calendar;
        Units =
        [
            .. snapshot.Facts(Tariffs.Feed)
                .Where(fact => fact.Head[Tariffs.ValidFrom] < calendar.Effective)
                .GroupBy(fact => SubjectOf(fact.Head))
                .Select(versions => InForce(versions.Key, [.. versions])),
        ];
        _bySubject = Units.ToDictionary(unit => unit.Subject);
        foreach (var unit in Units)
        {
            _numbers.Add(Keys.Of(unit.Source.Head, columns: 2));
        }
    }

    public ReviewCalendar Calendar { get; }

    /// <summary>In key order.</summary>
    public IReadOnlyList<UnitInForce> Units { get; }

    /// <summary>Null until a valuation date has been set.</summary>
    public static TariffBook? Of(Snapshot snapshot) =>
        ReviewCalendar.Of(snapshot) is { } calendar ? snapshot.Once(typeof(TariffBook), () => new TariffBook(snapshot, calendar)) : null;

    /// <summary>The units and bases as they are at the end of a year, whatever the valuation date.</summary>
    public static TariffBook In(Snapshot snapshot, int year) =>
        snapshot.Once((typeof(TariffBook), year), () => new TariffBook(snapshot, new ReviewCalendar(new DateOnly(year, 12, 31))));

    public static string SubjectOf(Identifier tariff, Identifier unit) => $"{tariff.Folded}\t{unit.Folded}";

    /// <summary>The unit of a row whose key starts with tariff and unit.</summary>
    public static string SubjectOf(Row row) => SubjectOf(row.Format(row.Table.Key[0]), row.Format(row.Table.Key[1]));

    public UnitInForce? Find(string subject) => _bySubject.GetValueOrDefault(subject);

    /// <summary>
    /// The place in <see cref="Units"/> of the unit that a row names, or <see cref="KeyIndex.Absent"/>. Only a new spelling allocates.
    /// </summary>
    public int NumberOf(ReadOnlySpan<byte> tariff, ReadOnlySpan<byte> unit, ByteWriter scratch)
    {
        if (_bySpelling.Find(tariff, unit) is { } known)
        {
            return known.Value;
        }

        var key = Keys.WriteIdentifier(unit, Keys.WriteIdentifier(tariff, scratch.Clear()));
        return _bySpelling.Offer(tariff, unit, _numbers.Find(key.Written));
    }

    /// <summary>Says which of its two names makes a row's unit unknown.</summary>
    public Finding RejectUnknown(in Fact fact, Row row, TextColumn tariff, TextColumn unit) =>
        Units.Any(known => known.Tariff == row.Id(tariff))
            ? fact.Reject(row, unit, $"is no unit of tariff {row[tariff]} that is valid before {Calendar.Effective:O}")
            : fact.Reject(row, tariff, $"is no tariff that is valid before {Calendar.Effective:O}");

    /// <summary>One unit's facts, in key order, from a feed whose key starts with tariff and unit.</summary>
    public IEnumerable<LoadedFact> FactsOf(Feed feed, string subject) =>
        _snapshot.Once((typeof(TariffBook), feed), () => _snapshot.Facts(feed).ToLookup(fact => SubjectOf(fact.Head)))[subject];

    /// <summary>A unit's row of the planned tariffs for the effective date.</summary>
    public LoadedFact? PlanFor(UnitInForce unit) =>
        FactsOf(Tariffs.PlannedFeed, unit.Subject).FirstOrDefault(plan => plan.Head[Tariffs.ValidFrom] == Calendar.Effective);

    /// <summary>The unit, and each that it leans on through support tariffs. It stops before one that is missing or repeats.</summary>
    public List<UnitInForce> SupportChain(UnitInForce unit)
    {
        List<UnitInForce> chain = [unit];
        while (chain[^1].Terms.SupportTariff is { } tariff && Find(SubjectOf(tariff, unit.Unit)) is { } next && !chain.Contains(next))
        {
            chain.Add(next);
        }

        return chain;
    }

    /// <summary>A life table's latest edition up to the valuation year.</summary>
    public (int Published, IReadOnlyDictionary<int, double> Rates)? NewestEdition(Identifier? table) =>
        table is not null && _snapshot.Facts(Mortality.Feed).LastOrDefault(fact =>
            fact.Head.Id(Mortality.Name) == table && fact.Head[Mortality.Published] <= Calendar.AsOf.Year) is { } edition
            ? (edition.Head[Mortality.Published], edition.Rows.ToDictionary(row => row[Mortality.Age], row => row[Mortality.Q]))
            : null;

    /// <summary>Whether a feed has a rejection that could concern the keys starting with these identifiers.</summary>
    public bool HasRejection(Feed feed, params Identifier[] identifiers)
    {
        var prefix = identifiers.SelectMany(identifier => Keys.Of(identifier)).ToArray();
        return _snapshot.Rejections(feed).Any(rejection => rejection.Key is null || rejection.Key.AsSpan().StartsWith(prefix));
    }

    private UnitInForce InForce(string subject, List<LoadedFact> rows)
    {
        var source = rows[^1];
        var history = new TermsHistory(_snapshot, subject, rows);
        if (FactsOf(Bases.Feed, subject).LastOrDefault(fact => fact.Head[Bases.ValidFrom] < Calendar.Effective) is not { } ages)
        {
            return new UnitInForce(
                source, history, null, source.Reject(Tariffs.Unit, $"has no bases that are valid before {Calendar.Effective:O}"));
        }

        var basis = history.Latest.BasisWith(ages);
        return PresentValues.FirstUnpriceableAge(basis) is { } age
            ? new UnitInForce(source, history, null, ages.Reject(
                Bases.AcquisitionMonths, $"exceeds all future premiums at age {age}, so the basis gives no premium",
                ages.Rows[age - basis.FirstAge]))
            : new UnitInForce(source, history, basis, null);
    }
}
