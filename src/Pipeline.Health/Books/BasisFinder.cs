using Pipeline.Engine.Flows;
using Pipeline.Health.Review;
using Pipeline.Health.Tables;
using Pipeline.Storage.Results;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Books;

/// <summary>The basis that a premium rests on.</summary>
/// <param name="ValidFrom">Its first day; null if the unit has no basis.</param>
/// <param name="Shown">What its row says in <c>basis_from</c>. It stays blank where the policy's <c>start</c> says it.</param>
/// <param name="IsStated">Whether the core system has named another basis than the policy's history gives.</param>
internal readonly record struct RestingBasis(DateOnly? ValidFrom, DateOnly? Shown, bool IsStated = false);

/// <summary>Finds the basis that each policy's premium rests on. It takes policies in key order.</summary>
/// <param name="snapshot">The book.</param>
/// <param name="until">The day that is asked about; null for now, with everything that is booked ahead.</param>
internal sealed class BasisFinder(Snapshot snapshot, DateOnly? until) : IDisposable
{
    private readonly BasisHistory _bases = BasisHistory.Of(snapshot);
    private readonly Dictionary<(string Subject, DateOnly Day), int> _adjustedHere =
        snapshot.Once((typeof(BasisFinder), "adjusted"), () => AdjustedHere(snapshot));

    // One pass has one instance of each unit's name.
    private readonly Dictionary<UnitName, UnitBasis[]> _byUnit = new(ReferenceEqualityComparer.Instance);
    private readonly DateOnly _lastDay = until ?? new DateOnly(snapshot.AsOf?.Year ?? DateOnly.MaxValue.Year, 12, 31);
    private readonly DateOnly? _asOf = snapshot.AsOf;
    private readonly FactCursor _remembered = new(Remembered(snapshot));
    private readonly Dictionary<DateOnly, FactSeeker> _books = [];
    private readonly Row _earlier = Policies.Table.NewRow();
    private readonly Row _basis = PolicyBases.Table.NewRow();
    private readonly UnitNames _units = new();

    /// <summary>The bases that were last found. A blank <c>basis_from</c> keeps one that the core system has stated.</summary>
    public static IReadOnlyList<PageRef> Remembered(Snapshot snapshot) => snapshot.Once(typeof(BasisFinder), () =>
        snapshot.Database.Read(session => ResultLog.At(session, Book.Reconciled.Flow, 0, snapshot.Revision)) is [var result]
            ? snapshot.Pages(result, PolicyBases.Table)
            : []);

    public RestingBasis Of(ReadOnlySpan<byte> key, BookedPolicy policy)
    {
        var byHistory = ByHistory(key, policy);
        var stated = policy.Row.Find(Policies.BasisFrom) ?? RememberedFor(key, policy);
        if (stated is not { } day || day > until || IsEcho(policy, day, byHistory))
        {
            // Its start may lie so far ahead that the next basis will be in force by then.
            var hasYetToStart = policy.Row.Find(Policies.Start) > _asOf && byHistory == _bases.On(policy.Unit.Subject, _lastDay)?.ValidFrom;
            return new RestingBasis(byHistory, Shown: hasYetToStart ? null : byHistory);
        }

        var validFrom = _bases.On(policy.Unit.Subject, day)?.ValidFrom;
        return new RestingBasis(validFrom, Shown: day, IsStated: day != byHistory);
    }

    public void Dispose() => _books.Values.ToList().ForEach(book => book.Dispose());

    /// <summary>The year of each basis that was signed here, by unit and by each day that it may have been stored under.</summary>
    private static Dictionary<(string, DateOnly), int> AdjustedHere(Snapshot snapshot)
    {
        var years = Batch.All(snapshot).Where(batch => batch.Kind is MoveKind.Offered or MoveKind.Adjusted).Select(batch => batch.Year);
        var bases =
            from year in years.Distinct()
            from version in ProposalHistory.Of(snapshot).Versions
            where version.Year == year && (version.IsBinding || version.Steps.Any(step => step.Action == Actions.Enacted))
            from unit in version.Working(snapshot).Units
            from day in version.Steps.Select(step => step.Effective ?? version.Planned)
            select KeyValuePair.Create((TariffBook.SubjectOf(unit.Tariff, unit.Unit), day), year);
        return bases.DistinctBy(basis => basis.Key).ToDictionary();
    }

    /// <summary>
    /// Goes back from the unit's latest basis, over each adjustment that was signed here and has not moved the policy yet. A basis that
    /// came from elsewhere holds for all policies.
    /// </summary>
    private DateOnly? ByHistory(ReadOnlySpan<byte> key, BookedPolicy policy)
    {
        var bases = BasesOf(policy.Unit);
        for (var index = bases.Length - 1; index >= 0; index--)
        {
            var (day, signedFor) = bases[index];
            var isTooLate = day > _lastDay && (until is not null || signedFor is null);
            if (!isTooLate && (signedFor is not { } year || index == 0 || IsOn(key, policy, year, day)))
            {
                return day;
            }
        }

        return null;
    }

    private UnitBasis[] BasesOf(UnitName unit) => _byUnit.TryGetValue(unit, out var known) ? known : _byUnit[unit] = Signed(unit.Subject);

    private UnitBasis[] Signed(string subject) => Array.ConvertAll(_bases.Of(subject), basis =>
        new UnitBasis(basis.ValidFrom, _adjustedHere.TryGetValue((subject, basis.ValidFrom), out var year) ? year : null));

    private bool IsOn(ReadOnlySpan<byte> key, BookedPolicy policy, int year, DateOnly validFrom)
    {
        var adjusted = policy.AdjustedFor(year);
        if (adjusted?.Unit == policy.Unit)
        {
            return !(adjusted.Batch.Effective > until);
        }

        var start = policy.Row.Find(Policies.Start);
        if (policy.WasPromised(year))
        {
            return false;
        }

        if (start >= validFrom)
        {
            return true;
        }

        if (policy.Report.StateOn < validFrom)
        {
            return false;
        }

        // Whoever has come into the unit since, new or by a switch, was sold the new basis.
        if (RowOn(validFrom.AddDays(-1), key) is { } earlier)
        {
            return _units.Of(earlier, Policies.Tariff, Policies.Unit) != policy.Unit;
        }

        return start is null || adjusted is not null;
    }

    /// <summary>Like a premium, a stated basis may be ours coming back early, or the one from before a booking.</summary>
    private static bool IsEcho(BookedPolicy policy, DateOnly stated, DateOnly? byHistory)
    {
        var isEarly = policy.WasPromised(stated.Year) && policy.AdjustedFor(stated.Year) is null;
        var isLate = stated < byHistory && policy.AdjustedFor(byHistory.Value.Year)?.Unit == policy.Unit;
        return isEarly || isLate;
    }

    private DateOnly? RememberedFor(ReadOnlySpan<byte> key, BookedPolicy policy) =>
        _remembered.Take(key)?.Read(_basis) is { } row
        && row[PolicyBases.Stated]
        && _units.Of(row, PolicyBases.Tariff, PolicyBases.Unit) == policy.Unit
            ? row[PolicyBases.BasisFrom]
            : null;

    private Row? RowOn(DateOnly day, ReadOnlySpan<byte> key)
    {
        if (!_books.TryGetValue(day, out var book))
        {
            _books[day] = book = new FactSeeker(SharedWork.EarlierDay(snapshot, Policies.Feed, day));
        }

        return book.Read(key, _earlier);
    }

    /// <param name="ValidFrom">Its first day.</param>
    /// <param name="SignedFor">The year of the adjustment that brought it; null if it came from elsewhere.</param>
    private readonly record struct UnitBasis(DateOnly ValidFrom, int? SignedFor);
}
