using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Text;
using Pipeline.Engine.Flows;
using Pipeline.Health.Books;
using Pipeline.Health.Tables;
using Pipeline.Storage.Results;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.YearEnd;

/// <summary>One pass over the policies, page by page. It writes each one's row of the year end and adds them up.</summary>
internal sealed class ClosingPass
{
    private readonly ClosingTerms _terms;
    private readonly (byte[] Tariff, byte[] Unit)[] _names;

    public ClosingPass(Snapshot snapshot, ClosingTerms terms)
    {
        _terms = terms;
        _names = [.. terms.Book.Units.Select(unit => (Encoding.UTF8.GetBytes(unit.Tariff), Encoding.UTF8.GetBytes(unit.Unit)))];
        ByUnit = new UnitTally[_names.Length];
        foreach (var closed in terms.Pages.Index().SelectInParallel(page => Close(page.Item.Load(), page.Index)))
        {
            for (var unit = 0; unit < ByUnit.Length; unit++)
            {
                ByUnit[unit] += closed.ByUnit[unit];
            }

            Rejections.Add(closed.Rejections);
            Digest = unchecked(Digest + closed.Digest);
            if (closed.Page.Count > 0)
            {
                Pages.Add(PagedRows.Keep(closed.Page, snapshot.Spool));
            }
        }
    }

    public List<PageRef> Pages { get; } = [];

    /// <summary>In the order of the book.</summary>
    public UnitTally[] ByUnit { get; }

    public FindingList Rejections { get; } = new();

    /// <summary>The sum of the hashes of the rows. No order or chunking changes it.</summary>
    public UInt128 Digest { get; }

    private ClosedPage Close(FactPage page, int number)
    {
        var closer = new Closer(this, number);
        foreach (var fact in page)
        {
            closer.Add(fact);
        }

        return closer.Finish();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static UInt128 DigestOf(FactPage page)
    {
        var digest = UInt128.Zero;
        foreach (var fact in page)
        {
            digest = unchecked(digest + XxHash128.HashToUInt128(fact.Body));
        }

        return digest;
    }

    /// <param name="Sums">Over the policies that are closed.</param>
    /// <param name="WithoutCoverage">How many of them have no row of coverage.</param>
    /// <param name="WithoutBasis">How many are not closed, since the unit had no basis in the year.</param>
    internal readonly record struct UnitTally(Closing Sums, int WithoutCoverage, int WithoutBasis)
    {
        public static UnitTally operator +(in UnitTally left, in UnitTally right) =>
            new(left.Sums + right.Sums, left.WithoutCoverage + right.WithoutCoverage, left.WithoutBasis + right.WithoutBasis);
    }

    private sealed record ClosedPage(FactPage Page, UnitTally[] ByUnit, FindingList Rejections, UInt128 Digest);

    /// <summary>Closes the policies of one page.</summary>
    private sealed class Closer(ClosingPass pass, int page)
    {
        private readonly ClosingTerms _terms = pass._terms;
        private readonly PolicyRecords.Lookup _records = pass._terms.Records.For(page);
        private readonly Row _policy = BookInYear.Table.NewRow();
        private readonly Row _row = ClosedPolicies.Table.NewRow();
        private readonly ByteWriter _scratch = new();
        private readonly FactPageWriter _output = FactPageWriter.OfThread;
        private readonly UnitTally[] _byUnit = new UnitTally[pass._names.Length];
        private readonly FindingList _rejections = new();

        public void Add(in Fact fact)
        {
            var record = _records.Of(fact.Key);
            if (!_terms.WasInForce(fact.Read(_policy), record))
            {
                return;
            }

            var unit = _terms.Book.NumberOf(_policy.Utf8(Policies.Tariff), _policy.Utf8(Policies.Unit), _scratch);
            var age = _terms.Year - _policy[Policies.BirthDate].Year;
            if (unit == KeyIndex.Absent || age > Columns.MaxAge)
            {
                _rejections.Add(_rejections.IsFull ? null : Reject(fact, unit, age));
            }
            else if (_terms.Units[unit] is not { } terms)
            {
                _byUnit[unit] += new UnitTally { WithoutBasis = 1 };
            }
            else if (!terms.Covers(age))
            {
                return;
            }
            else if (terms.IsPerEuro && !_policy.Has(Policies.DailyAmount))
            {
                _rejections.Add(fact.Reject(_policy, Policies.DailyAmount, Policies.NeedsDailyAmount));
            }
            else if (_terms.BasisUnder(_policy, terms) is { Values: { } values, Basis: var basis })
            {
                var closing = _terms.Close(_policy, terms, basis, values, age, record);
                _output.Add(fact.Key, closing.Fill(Named(unit, age)), PagedRows.Calculated, line: 0);
                _byUnit[unit] += new UnitTally(closing, WithoutCoverage: record.FirstDay == 0 ? 1 : 0, WithoutBasis: 0);
            }
            else
            {
                _rejections.Add(fact.Reject(_policy, Policies.BasisFrom, "is a day on which its unit had no basis that gives premiums"));
            }
        }

        public ClosedPage Finish()
        {
            var closed = _output.Finish();
            _ = closed.Hash; // Hashed here, on all cores, rather than later on one.
            return new ClosedPage(closed, _byUnit, _rejections, DigestOf(closed));
        }

        private Finding Reject(in Fact fact, int unit, int age) => unit == KeyIndex.Absent
            ? _terms.Book.RejectUnknown(fact, _policy, Policies.Tariff, Policies.Unit)
            : fact.Reject(_policy, Policies.BirthDate, $"gives age {age} in {_terms.Year}, past the limit of {Columns.MaxAge}");

        private Row Named(int unit, int age) => _row.Clear()
            .WithUtf8(ClosedPolicies.Policy, _policy.Utf8(Policies.Policy))
            .WithUtf8(ClosedPolicies.Tariff, pass._names[unit].Tariff)
            .WithUtf8(ClosedPolicies.Unit, pass._names[unit].Unit)
            .With(ClosedPolicies.Age, age);
    }
}
