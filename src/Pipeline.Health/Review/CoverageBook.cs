using System.Runtime.CompilerServices;
using Pipeline.Actuarial.Health;
using Pipeline.Health.Tables;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Review;

/// <summary>Who was covered in which unit on which day, and the exposure that this adds up to in the observed years.</summary>
internal sealed class CoverageBook
{
    private const int Ages = Columns.MaxAge + 1;

    private readonly TariffBook _book;
    private readonly int[] _yearStarts;
    private readonly KeyIndex _policies = new();
    private readonly List<int> _firstPeriod = [];
    private readonly List<Period> _periods = [];

    // Whole days and cent-days, so that no order of rows can change a sum.
    private readonly long[] _days;
    private readonly Int128[] _surchargeDays;

    public CoverageBook(TariffBook book, IEnumerable<PageRef> coverage)
    {
        _book = book;
        _yearStarts = [.. book.Calendar.Years.Append(book.Calendar.LastYear + 1).Select(year => new DateOnly(year, 1, 1).DayNumber)];
        _days = new long[book.Units.Count * ReviewCalendar.ObservedYears * Ages];
        _surchargeDays = new Int128[book.Units.Count * ReviewCalendar.ObservedYears];
        var row = Coverage.Table.NewRow();
        var scratch = new ByteWriter();
        foreach (var page in coverage.SelectInParallel(page => page.Load()))
        {
            foreach (var fact in page)
            {
                Add(fact, fact.Read(row), scratch);
            }
        }

        _firstPeriod.Add(_periods.Count);
    }

    public FindingList Rejections { get; } = new();

    public long Bytes =>
        _policies.Bytes + (4L * _firstPeriod.Capacity) + (12L * _periods.Capacity) + (8L * _days.Length) + Rejections.Bytes;

    /// <summary>The number of the unit that covered a policy on a day, or <see cref="KeyIndex.Absent"/>.</summary>
    public int UnitOn(ReadOnlySpan<byte> policyKey, int day) => UnitOn(_policies.Find(policyKey), day);

    /// <summary>The same for many claims at once, which is several times as fast. See <see cref="KeyIndex.FindAll"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UnitsOn(ReadOnlySpan<byte> policyKeys, ReadOnlySpan<int> ends, ReadOnlySpan<int> days, Span<int> units)
    {
        Span<int> policies = stackalloc int[units.Length];
        _policies.FindAll(policyKeys, ends, policies);

        // The next two loops only bring each policy's periods into the processor's cache.
        for (var index = 0; index < units.Length; index++)
        {
            units[index] = _firstPeriod[Math.Max(0, policies[index])];
        }

        foreach (ref var period in units)
        {
            period = period < _periods.Count ? _periods[period].Unit : 0;
        }

        for (var index = 0; index < units.Length; index++)
        {
            units[index] = UnitOn(policies[index], days[index]);
        }
    }

    /// <summary>L_x, the days covered over the days in the year. For a daily allowance, each counts once for every euro insured.</summary>
    public List<ExposureBand> Exposure(int unit, int yearIndex) =>
    [
        .. Enumerable.Range(0, Ages)
            .Select(age => new ExposureBand(age, age, (double)_days[(Cell(unit, yearIndex) * Ages) + age] / DaysIn(yearIndex)))
            .Select(band => IsPerEuro(unit) ? band with { Exposure = band.Exposure / 100 } : band)
            .Where(band => band.Exposure > 0),
    ];

    public double RiskSurcharges(int unit, int yearIndex) => (double)_surchargeDays[Cell(unit, yearIndex)] / DaysIn(yearIndex) / 100;

    private static int Cell(int unit, int yearIndex) => (unit * ReviewCalendar.ObservedYears) + yearIndex;

    private int UnitOn(int policy, int day)
    {
        if (policy == KeyIndex.Absent)
        {
            return KeyIndex.Absent;
        }

        for (var index = _firstPeriod[policy]; index < _firstPeriod[policy + 1]; index++)
        {
            if (_periods[index] is var period && day >= period.Start && day <= period.End)
            {
                return period.Unit;
            }
        }

        return KeyIndex.Absent;
    }

    private bool IsPerEuro(int unit) => _book.Units[unit].Terms.Kind == TariffKind.DailyAllowance;

    private int DaysIn(int yearIndex) => _yearStarts[yearIndex + 1] - _yearStarts[yearIndex];

    private int DaysCovered(Period period, int yearIndex) =>
        Math.Max(0, Math.Min(period.End, _yearStarts[yearIndex + 1] - 1) - Math.Max(period.Start, _yearStarts[yearIndex]) + 1);

    // Rows come in key order, so a policy's periods follow one another by their start.
    private void Add(in Fact fact, Row row, ByteWriter scratch)
    {
        var unit = _book.NumberOf(row.Utf8(Coverage.Tariff), row.Utf8(Coverage.Unit), scratch);
        var period = new Period(row[Coverage.Start].DayNumber, (row.Find(Coverage.End) ?? DateOnly.MaxValue).DayNumber, unit);
        if (period.End < _yearStarts[0] || period.Start >= _yearStarts[^1])
        {
            return;
        }

        if (_policies.Add(fact.Key[..(fact.Key.IndexOf((byte)0) + 1)]) == _firstPeriod.Count)
        {
            _firstPeriod.Add(_periods.Count);
        }

        var ageInFirstYear = _book.Calendar.FirstYear - row[Coverage.BirthDate].Year;
        if (Problem(fact, row, period, ageInFirstYear) is { } rejection)
        {
            Rejections.Add(rejection);
            return;
        }

        _periods.Add(period);
        var weight = IsPerEuro(unit) ? row[Coverage.DailyAmount].Cents : 1;
        for (var year = 0; year < ReviewCalendar.ObservedYears; year++)
        {
            if (DaysCovered(period, year) is var days and > 0)
            {
                _days[(Cell(unit, year) * Ages) + Math.Min(ageInFirstYear + year, Columns.MaxAge)] += days * weight;
                _surchargeDays[Cell(unit, year)] += days * (row.Find(Coverage.RiskSurcharge)?.Cents ?? 0);
            }
        }
    }

    private Finding? Problem(in Fact fact, Row row, Period period, int ageInFirstYear)
    {
        if (period.Unit == KeyIndex.Absent)
        {
            return _book.RejectUnknown(fact, row, Coverage.Tariff, Coverage.Unit);
        }

        if (IsPerEuro(period.Unit) && row.Find(Coverage.DailyAmount) is not { Cents: > 0 })
        {
            return fact.Reject(row, Coverage.DailyAmount, "is needed in a daily-allowance tariff, whose exposure is counted per euro");
        }

        if (_firstPeriod[^1] < _periods.Count && _periods[^1] is var earlier && earlier.End >= period.Start)
        {
            return fact.Reject(
                row, Coverage.Start, $"lies within the policy's cover from {DateOnly.FromDayNumber(earlier.Start):O}; end that first");
        }

        var youngest = ageInFirstYear + Math.Max(0, DateOnly.FromDayNumber(period.Start).Year - _book.Calendar.FirstYear);
        return _book.Units[period.Unit].Basis is { } basis && youngest < basis.FirstAge
            ? fact.Reject(
                row, Coverage.BirthDate, $"gives age {youngest} in an observed year, but the unit's basis starts at {basis.FirstAge}")
            : null;
    }

    private readonly record struct Period(int Start, int End, int Unit);
}
