using Pipeline.Actuarial;
using Pipeline.Health.Tables;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Review;

/// <summary>Why a claim counts in no burning cost.</summary>
internal enum LeftOut
{
    OutsideObservedYears,
    PaidAfterAsOf,
    PaidTooLate,
    WaitingForCoverage,
}

/// <summary>The claims that count for one unit and year of service.</summary>
/// <param name="Count">How many.</param>
/// <param name="Paid">Their sum.</param>
/// <param name="PaidBySameDay">The part paid by the valuation's day and month of the following year.</param>
/// <param name="Large">The part that went to large claims.</param>
internal readonly record struct ClaimSums(int Count, Money Paid, Money PaidBySameDay, Money Large)
{
    public static ClaimSums operator +(ClaimSums left, ClaimSums right) =>
        new(left.Count + right.Count, left.Paid + right.Paid, left.PaidBySameDay + right.PaidBySameDay, left.Large + right.Large);
}

/// <summary>
/// Claims added up by unit and year. A claim counts if it was paid in its year of service or the next, up to the cut-off.
/// </summary>
internal sealed class ClaimsTally(int units)
{
    private readonly ClaimSums[] _counted = new ClaimSums[units * ReviewCalendar.ObservedYears];
    private readonly ClaimSums[] _leftOut = new ClaimSums[(int)LeftOut.WaitingForCoverage + 1];

    public FindingList Waiting { get; } = new();

    public long Bytes => (32L * _counted.Length) + Waiting.Bytes;

    public ClaimSums this[int unit, int yearIndex] => _counted[(unit * ReviewCalendar.ObservedYears) + yearIndex];

    public ClaimSums this[LeftOut reason] => _leftOut[(int)reason];

    /// <summary>A unit can go a year without a claim. A whole book cannot: its claims have not been delivered.</summary>
    public bool HasAnyIn(int yearIndex) => Enumerable.Range(0, units).Any(unit => this[unit, yearIndex].Count > 0);

    public static ClaimsTally Of(FactPage claims, TariffBook book, CoverageBook coverage, DateOnly cutOff, Money largeClaim)
    {
        var counter = new Counter(book, coverage, cutOff, largeClaim);
        foreach (var fact in claims)
        {
            counter.Add(fact);
        }

        return counter.Finish();
    }

    public ClaimsTally Add(ClaimsTally other)
    {
        AddTo(_counted, other._counted);
        AddTo(_leftOut, other._leftOut);
        Waiting.Add(other.Waiting);
        return this;
    }

    public static LeftOut? WhyLeftOut(ReviewCalendar calendar, DateOnly cutOff, DateOnly service, DateOnly paid)
    {
        var year = service.Year;
        if (year < calendar.FirstYear || year > calendar.LastYear)
        {
            return LeftOut.OutsideObservedYears;
        }

        if (paid > cutOff)
        {
            return LeftOut.PaidAfterAsOf;
        }

        return paid.Year > year + 1 ? LeftOut.PaidTooLate : null;
    }

    private static void AddTo(ClaimSums[] sums, ClaimSums[] more)
    {
        for (var index = 0; index < sums.Length; index++)
        {
            sums[index] += more[index];
        }
    }

    private void LeaveOut(LeftOut reason, in Fact fact, Row row)
    {
        _leftOut[(int)reason] += new ClaimSums(1, row[Claims.Amount], Money.Zero, Money.Zero);
        if (reason == LeftOut.WaitingForCoverage)
        {
            const string Why = "has no coverage on the day of treatment; the claim waits for it";
            Waiting.Add(Waiting.IsFull ? null : fact.Reject(row, Claims.Policy, Why) with { Severity = Severity.Warning });
        }
    }

    /// <summary>Counts claims in groups, whose coverage is looked up together.</summary>
    private sealed class Counter(TariffBook book, CoverageBook coverage, DateOnly cutOff, Money largeClaim)
    {
        private const int Group = 256;

        private readonly ClaimsTally _tally = new(book.Units.Count);
        private readonly ReviewCalendar _calendar = book.Calendar;
        private readonly DateOnly[] _sameDay = [.. book.Calendar.Years.Select(year => cutOff.AddYears(year - book.Calendar.LastYear))];
        private readonly Row _row = Claims.Table.NewRow();
        private readonly ByteWriter _policies = new();
        private readonly int[] _ends = new int[Group];
        private readonly int[] _days = new int[Group];
        private readonly int[] _units = new int[Group];
        private readonly Claim[] _claims = new Claim[Group];
        private int _count;

        public void Add(in Fact fact)
        {
            var service = fact.Read(_row)[Claims.ServiceDate];
            var paid = _row[Claims.PaidDate];
            if (WhyLeftOut(_calendar, cutOff, service, paid) is { } reason)
            {
                _tally.LeaveOut(reason, fact, _row);
                return;
            }

            _ends[_count] = Keys.WriteIdentifier(_row.Utf8(Claims.Policy), _policies).Length;
            _days[_count] = service.DayNumber;
            _claims[_count++] = new Claim(fact, service.Year - _calendar.FirstYear, paid, _row[Claims.Amount]);
            if (_count == Group)
            {
                CountGroup();
            }
        }

        public ClaimsTally Finish()
        {
            CountGroup();
            return _tally;
        }

        private void CountGroup()
        {
            coverage.UnitsOn(_policies.Written, _ends.AsSpan(0, _count), _days, _units.AsSpan(0, _count));
            for (var index = 0; index < _count; index++)
            {
                Count(_claims[index], _units[index]);
            }

            _policies.Clear();
            _count = 0;
        }

        private void Count(in Claim claim, int unit)
        {
            if (unit == KeyIndex.Absent)
            {
                _tally.LeaveOut(LeftOut.WaitingForCoverage, claim.Fact, claim.Fact.Read(_row));
                return;
            }

            var amount = claim.Amount;
            var isLarge = amount > largeClaim || -amount > largeClaim;
            _tally._counted[(unit * ReviewCalendar.ObservedYears) + claim.YearIndex] += new ClaimSums(
                Count: 1,
                Paid: amount,
                PaidBySameDay: claim.Paid <= _sameDay[claim.YearIndex] ? amount : Money.Zero,
                Large: isLarge ? amount : Money.Zero);
        }

        private readonly record struct Claim(Fact Fact, int YearIndex, DateOnly Paid, Money Amount);
    }
}
