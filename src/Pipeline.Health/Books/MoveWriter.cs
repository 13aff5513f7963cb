using System.Runtime.InteropServices;
using System.Text;
using Pipeline.Actuarial;
using Pipeline.Engine.Flows;
using Pipeline.Health.Tables;
using Pipeline.Storage.Records;
using Pipeline.Storage.Results;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Books;

/// <summary>Collects the moves of one step, in policy order, and adds them up by tariff.</summary>
internal sealed class MoveWriter(Spool spool)
{
    private readonly PageSpooler _pages = new(spool);
    private readonly Row _row = MoveRows.Table.NewRow();

    public TariffSums Sums { get; } = new();

    public int Count => _pages.Count;

    public void Add(string policy, Move move)
    {
        _pages.Add(move.Fill(_row, Encoding.UTF8.GetBytes(policy)));
        Sums.Add(move);
    }

    public void Add(MovesOfPart part)
    {
        _pages.Add(part.Finish());
        Sums.Add(part.Sums);
    }

    public Attachment As(Batch batch) => (batch with { Pages = _pages.Finish() }).ToAttachment();
}

/// <summary>The moves of some neighbouring policies, which one task collects for a <see cref="MoveWriter"/>.</summary>
internal sealed class MovesOfPart
{
    private readonly FactPageWriter _page = new(FactPage.FullBytes / 2);
    private readonly Row _row = MoveRows.Table.NewRow();

    public TariffSums Sums { get; } = new();

    public void Add(BookedPolicy policy, Move move)
    {
        _page.Add(move.Fill(_row, policy.Row.Utf8(Policies.Policy)), PagedRows.Calculated, line: 0);
        Sums.Add(move);
    }

    public FactPage Finish() => _page.Finish();
}

/// <summary>The sums of adjustments by tariff, and what they take from whom.</summary>
internal sealed class TariffSums
{
    private readonly Dictionary<Identifier, Totals> _byTariff = [];

    public Totals Total => _byTariff.Values.Aggregate(default(Totals), (sum, tariff) => sum + tariff);

    /// <summary>The profit pool first.</summary>
    public List<Draw> Draws =>
        [new(null, Total.FromProfitRfb), .. InOrder.Select(tariff => new Draw(tariff.Key, tariff.Value.FromNonProfitRfb))];

    /// <summary>Single premiums go into the ageing reserve of their tariff.</summary>
    public IEnumerable<Transfer> Transfers => InOrder.SelectMany(tariff => new Transfer[]
    {
        new(Account.SurchargeFunds, Account.AgeingReserve(tariff.Key), tariff.Value.FromSurchargeFund),
        new(Account.DirectCredits, Account.AgeingReserve(tariff.Key), tariff.Value.FromDirectCredit),
        new(Account.NonProfitRfb(tariff.Key), Account.AgeingReserve(tariff.Key), tariff.Value.FromNonProfitRfb),
        new(Account.ProfitRfb, Account.AgeingReserve(tariff.Key), tariff.Value.FromProfitRfb),
        new(Account.Insurer, Account.AgeingReserve(tariff.Key), tariff.Value.FromInsurer),
    });

    private IEnumerable<KeyValuePair<Identifier, Totals>> InOrder => _byTariff.OrderBy(tariff => tariff.Key.Folded, StringComparer.Ordinal);

    /// <summary>What one pool pays: a tariff's own, or with no tariff the profit pool.</summary>
    public Money From(Identifier? tariff) => tariff is null ? Total.FromProfitRfb : _byTariff.GetValueOrDefault(tariff).FromNonProfitRfb;

    public void Add(Move move) => CollectionsMarshal.GetValueRefOrAddDefault(_byTariff, move.Unit.Tariff, out _) += move.Totals;

    public void Add(TariffSums other)
    {
        foreach (var (tariff, totals) in other._byTariff)
        {
            _byTariff[tariff] = _byTariff.GetValueOrDefault(tariff) + totals;
        }
    }
}
