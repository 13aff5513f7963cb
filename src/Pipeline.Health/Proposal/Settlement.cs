using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Pipeline.Actuarial;
using Pipeline.Actuarial.Health;
using Pipeline.Engine.Flows;
using Pipeline.Health.Books;
using Pipeline.Health.Tables;
using Pipeline.Storage.Results;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Proposal;

/// <summary>
/// The second pass over the policies: with the limitation known, it writes each one's row of the adjustments and adds them up.
/// </summary>
internal sealed class Settlement
{
    private readonly AdjustmentTerms _terms;
    private readonly (byte[] Tariff, byte[] Unit)[] _names;

    public Settlement(Snapshot snapshot, AdjustmentTerms terms, Portfolio portfolio, Limitation limitation)
    {
        _terms = terms;
        _names =
            Array.ConvertAll(terms.Units, unit => (Encoding.UTF8.GetBytes(unit.Review.Tariff), Encoding.UTF8.GetBytes(unit.Review.Unit)));
        ByUnit = new Totals[terms.Units.Length];
        var nonProfit = limitation.NonProfitShares();
        foreach (var settled in Book.Pages(snapshot).Index().SelectInParallel(entry =>
        {
            var range = portfolio.PageStarts[entry.Index]..portfolio.PageStarts[entry.Index + 1];
            var cuts = limitation.Cuts.AsMemory(range);
            var shares = nonProfit.AsMemory(range);
            return snapshot.Memo.Get(
                () => $"{terms.Key}{entry.Item.Identity}|{Hash(cuts.Span):x}|{Hash(shares.Span):x}",
                () => Settle(entry.Item.Load(), cuts, shares),
                known => known.Page.Data.Length + (80L * (known.ByUnit.Length + known.ByAge.Length)));
        }))
        {
            AddTo(ByUnit, settled.ByUnit);
            AddTo(ByAge, settled.ByAge);
            if (settled.Page.Count > 0)
            {
                Pages.Add(PagedRows.Keep(settled.Page, snapshot.Spool));
            }
        }
    }

    public List<PageRef> Pages { get; } = [];

    public Totals[] ByUnit { get; }

    public Totals[] ByAge { get; } = new Totals[Columns.MaxAge + 1];

    private static UInt128 Hash<T>(ReadOnlySpan<T> values)
        where T : struct => XxHash128.HashToUInt128(MemoryMarshal.AsBytes(values));

    private static void AddTo(Totals[] sums, Totals[] more)
    {
        for (var index = 0; index < sums.Length; index++)
        {
            sums[index] += more[index];
        }
    }

    private SettledPage Settle(FactPage page, ReadOnlyMemory<int> cuts, ReadOnlyMemory<long> nonProfit)
    {
        var settler = new Settler(this, cuts, nonProfit);
        foreach (var fact in page)
        {
            settler.Add(fact);
        }

        return settler.Finish();
    }

    private sealed record SettledPage(FactPage Page, Totals[] ByUnit, Totals[] ByAge);

    /// <summary>Settles the policies of one page. The cuts and shares are those of its increases, in their order.</summary>
    private sealed class Settler(Settlement settlement, ReadOnlyMemory<int> cuts, ReadOnlyMemory<long> nonProfit)
    {
        private readonly AdjustmentTerms _terms = settlement._terms;
        private readonly Row _policy = Policies.Table.NewRow();
        private readonly Row _row = Adjustments.Table.NewRow();
        private readonly ByteWriter _scratch = new();
        private readonly FactPageWriter _output = FactPageWriter.OfThread;
        private readonly Totals[] _byUnit = new Totals[settlement.ByUnit.Length];
        private readonly Totals[] _byAge = new Totals[settlement.ByAge.Length];
        private int _increase;

        public void Add(in Fact fact)
        {
            var standing = _terms.Place(fact.Read(_policy), _scratch, out var unit, out var age);
            if (standing != Standing.InForce || _terms.Units[unit].Proposed is null)
            {
                return;
            }

            var adjusted = _terms.Adjust(_policy, unit, age);
            var figures = adjusted.StillRises
                ? adjusted.Limited(new Money(cuts.Span[_increase]), new Money(nonProfit.Span[_increase++]))
                : adjusted.Limited(Money.Zero, Money.Zero);
            _terms.Fill(Named(unit), _policy, unit, age.Years, adjusted, figures);
            _output.Add(fact.Key, _row, PagedRows.Calculated, line: 0);
            _byUnit[unit] += figures;
            _byAge[age.Years] += figures;
        }

        public SettledPage Finish()
        {
            var page = _output.Finish();
            _ = page.Hash; // Hashed here, on all cores, rather than later on one.
            return new SettledPage(page, _byUnit, _byAge);
        }

        private Row Named(int unit) => _row.Clear()
            .WithUtf8(Adjustments.Policy, _policy.Utf8(Policies.Policy))
            .WithUtf8(Adjustments.Tariff, settlement._names[unit].Tariff)
            .WithUtf8(Adjustments.Unit, settlement._names[unit].Unit);
    }
}
