using Pipeline.Actuarial;
using Pipeline.Actuarial.Health;
using Pipeline.Health.Tables;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Books;

/// <summary>The rest of a policy's row of the adjustments, beside its premiums and own funds.</summary>
/// <param name="Age">The age that it was priced at.</param>
/// <param name="Reserve">The ageing reserve that is carried over.</param>
/// <param name="Recalculated">The premium before limitation.</param>
/// <param name="StatutorySurcharge">The surcharge on the new premium.</param>
/// <param name="FromNonProfitRfb">What its tariff's pool pays.</param>
/// <param name="FromProfitRfb">What the common pool pays.</param>
/// <param name="IsSupplement">Whether it was priced after the trustee's consent.</param>
internal sealed record Price(
    int Age, Money Reserve, Money Recalculated, Money StatutorySurcharge, Money FromNonProfitRfb, Money FromProfitRfb, bool IsSupplement)
{
    /// <summary>What the insurer pays for a barred increase.</summary>
    public Money FromInsurer { get; init; }

    /// <summary>Without ageing, the part of the change that is due to age.</summary>
    public Money? AgeStep { get; init; }

    /// <summary>The daily amount that it was priced for.</summary>
    public Money? DailyAmount { get; init; }
}

/// <summary>What one step does to one policy, or would do.</summary>
/// <param name="Unit">The policy's unit at that time.</param>
/// <param name="BirthDate">Its date of birth at that time.</param>
/// <param name="BasisFrom">The basis that its premium rested on before.</param>
/// <param name="Before">What it paid and held.</param>
/// <param name="After">What it pays and holds afterwards.</param>
internal sealed record Move(UnitName Unit, DateOnly BirthDate, DateOnly? BasisFrom, Holding Before, Holding After)
{
    /// <summary>Only for an adjustment.</summary>
    public Price? Price { get; init; }

    public Holding Change => After - Before;

    /// <summary>What its own funds pay.</summary>
    public Savings Charge => Before.Funds - After.Funds;

    public Totals Totals => new(
        Policies: 1,
        Limited: After.Premium < Price?.Recalculated ? 1 : 0,
        Before.Premium,
        Price?.Recalculated ?? After.Premium,
        After.Premium,
        Charge.SurchargeFund,
        Charge.DirectCredit,
        Price?.FromNonProfitRfb ?? Money.Zero,
        Price?.FromProfitRfb ?? Money.Zero)
    {
        FromInsurer = Price?.FromInsurer ?? Money.Zero,
    };

    /// <summary>A row of the adjustments, for the row of the policies that it was calculated from, which holds so much now.</summary>
    public static Move OfAdjustment(
        Row adjustment, UnitName unit, Row policy, DateOnly? basisFrom, Holding before, bool isSupplement = false)
    {
        var charge = new Savings(adjustment[Adjustments.FromSurchargeFund], adjustment[Adjustments.FromDirectCredit]);
        var after = new Holding(
            adjustment[Adjustments.NewPremium], before.Funds - charge, adjustment.Find(Adjustments.NewRiskSurcharge) ?? Money.Zero);
        return new Move(unit, policy[Policies.BirthDate], basisFrom, before, after)
        {
            Price = new Price(
                adjustment[Adjustments.Age],
                adjustment[Adjustments.Reserve],
                adjustment[Adjustments.RecalculatedPremium],
                adjustment[Adjustments.StatutorySurcharge],
                adjustment[Adjustments.FromNonProfitRfb],
                adjustment[Adjustments.FromProfitRfb],
                isSupplement)
            {
                FromInsurer = adjustment.Find(Adjustments.FromInsurer) ?? Money.Zero,
                AgeStep = adjustment.Find(Adjustments.AgeStep),
                DailyAmount = policy.Find(Policies.DailyAmount),
            },
        };
    }

    public static Move Read(Row row, UnitNames units) => new(
        units.Of(row, MoveRows.Tariff, MoveRows.Unit),
        row[MoveRows.BirthDate],
        row.Find(MoveRows.BasisFrom),
        HoldingIn(row, MoveRows.Before),
        HoldingIn(row, MoveRows.After))
    {
        Price = !row.Has(MoveRows.Age) ? null : new Price(
            row[MoveRows.Age],
            row[MoveRows.Reserve],
            row[MoveRows.Recalculated],
            row[MoveRows.StatutorySurcharge],
            row[MoveRows.FromNonProfitRfb],
            row[MoveRows.FromProfitRfb],
            row[MoveRows.IsSupplement])
        {
            FromInsurer = row.Find(MoveRows.FromInsurer) ?? Money.Zero,
            AgeStep = row.Find(MoveRows.AgeStep),
            DailyAmount = row.Find(MoveRows.DailyAmount),
        },
    };

    public Row Fill(Row row, ReadOnlySpan<byte> policy)
    {
        Put(row.Clear(), MoveRows.Before, Before);
        Put(row, MoveRows.After, After);
        return row
            .WithUtf8(MoveRows.Policy, policy)
            .WithUtf8(MoveRows.Tariff, Unit.TariffUtf8)
            .WithUtf8(MoveRows.Unit, Unit.UnitUtf8)
            .With(MoveRows.BirthDate, BirthDate)
            .With(MoveRows.BasisFrom, BasisFrom)
            .With(MoveRows.Age, Price?.Age)
            .With(MoveRows.Reserve, Price?.Reserve)
            .With(MoveRows.Recalculated, Price?.Recalculated)
            .With(MoveRows.StatutorySurcharge, Price?.StatutorySurcharge)
            .With(MoveRows.FromNonProfitRfb, Price?.FromNonProfitRfb)
            .With(MoveRows.FromProfitRfb, Price?.FromProfitRfb)
            .With(MoveRows.IsSupplement, Price?.IsSupplement)
            .With(MoveRows.FromInsurer, Price?.FromInsurer)
            .With(MoveRows.AgeStep, Price?.AgeStep)
            .With(MoveRows.DailyAmount, Price?.DailyAmount);
    }

    public static Holding HoldingIn(Row row, MoneyColumn[] cells) =>
        new(row[cells[0]], new Savings(row[cells[1]], row[cells[2]]), row[cells[3]]);

    private static void Put(Row row, MoneyColumn[] cells, Holding holding) => row
        .With(cells[0], holding.Premium)
        .With(cells[1], holding.Funds.SurchargeFund)
        .With(cells[2], holding.Funds.DirectCredit)
        .With(cells[3], holding.RiskSurcharge);
}
