using Pipeline.Actuarial;
using Pipeline.Actuarial.Health;
using Pipeline.Engine.Flows;
using Pipeline.Health.Books;
using Pipeline.Health.Review;
using Pipeline.Health.Tables;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Proposal;

/// <summary>Where a policy stands on the effective date.</summary>
internal enum Standing
{
    InForce,
    Ended,

    /// <summary>It starts on the new basis, or rests on it already.</summary>
    NotDue,

    /// <summary>It has outgrown a unit without ageing, and is priced in the next.</summary>
    Moving,
    UnknownUnit,
    TooYoung,
    TooOld,
    UnknownBasis,
    NoDailyAmount,
}

/// <summary>What the reviews of a year mean for a single policy.</summary>
internal sealed class AdjustmentTerms
{
    private const int ClassesPerUnit = (Columns.MaxAge + 1) * 2;

    private readonly DatedBasis[][] _bases;
    private readonly string[] _subjects;

    private AdjustmentTerms(Snapshot snapshot, TariffBook book, IEnumerable<UnitReview> reviews, IEnumerable<string> hashes)
    {
        _subjects = [.. book.Units.Select(unit => unit.Subject)];
        _bases = Array.ConvertAll(_subjects, BasisHistory.Of(snapshot).Of);
        Book = book;
        Effective = book.Calendar.Effective;
        MovesRiskSurcharges = HealthSettings.MoveRiskSurcharges.In(snapshot);
        Units = [.. reviews.Select(Price)];
        Key = Memo.KeyOf(
        [
            $"{Effective.DayNumber}|{MovesRiskSurcharges}",
            snapshot.Identity(Tables.Tariffs.Feed),
            snapshot.Identity(Bases.Feed),
            .. hashes,
        ]);
        Tariffs = [.. Units.Where(unit => unit.Proposed is not null).Select(unit => unit.Review.Tariff).Distinct()];
    }

    private AdjustmentTerms(AdjustmentTerms terms, string variant, IEnumerable<UnitReview> reviews)
    {
        _bases = terms._bases;
        _subjects = terms._subjects;
        Book = terms.Book;
        Effective = terms.Effective;
        MovesRiskSurcharges = terms.MovesRiskSurcharges;
        Tariffs = terms.Tariffs;
        Units = [.. reviews.Select(Price)];
        AdjustsOutgrown = terms.AdjustsOutgrown;
        Key = terms.Key + variant;
    }

    public TariffBook Book { get; }

    public DateOnly Effective { get; }

    public bool MovesRiskSurcharges { get; }

    /// <summary>In the order of the book.</summary>
    public PricedUnit[] Units { get; }

    /// <summary>The tariffs with an adjusted unit. Their places number the non-profit pools.</summary>
    public List<Identifier> Tariffs { get; }

    /// <summary>Names all that a policy's adjustment depends on, besides the policy.</summary>
    public string Key { get; }

    /// <summary>The first edition also adjusted those who had outgrown a unit without ageing.</summary>
    private bool AdjustsOutgrown { get; init; }

    /// <summary>The terms of the version that was calculated from this snapshot, whose figures stand whatever its edition.</summary>
    public static AdjustmentTerms? AsCalculated(Snapshot snapshot) =>
        Of(snapshot) is { } terms && snapshot.Results(ReviewFlow.Instance).Any(review => review.Edition == 1)
            ? new AdjustmentTerms(terms, "|first edition|", terms.Units.Select(unit => unit.Review)) { AdjustsOutgrown = true }
            : Of(snapshot);

    /// <summary>Null where there is no unit to review.</summary>
    public static AdjustmentTerms? Of(Snapshot snapshot) =>
        TariffBook.Of(snapshot) is { Units.Count: > 0 } book
            ? snapshot.Once(typeof(AdjustmentTerms), () => Stored(snapshot, book))
            : null;

    /// <summary>From reviews that are not stored, in the order of the book.</summary>
    public static AdjustmentTerms From(Snapshot snapshot, TariffBook book, IReadOnlyList<UnitReview> reviews) =>
        new(snapshot, book, reviews, reviews.Select(Json.Write));

    /// <summary>Policies of one unit and age differ only in whether they have had their 65th birthday.</summary>
    public static int ClassOf(int unit, InsuredAge age) =>
        (unit * ClassesPerUnit) + (age.Years * 2) + (age.Completed >= OwnFunds.CancelIncreasesFrom ? 1 : 0);

    public static (int Unit, int Age) UnitAndAgeOf(int increaseClass) =>
        (increaseClass / ClassesPerUnit, increaseClass % ClassesPerUnit / 2);

    /// <summary>The terms with another interest rate in every proposed basis.</summary>
    public AdjustmentTerms WithInterest(double interest) => new(this, FormattableString.Invariant($"|{interest:R}|"), Units.Select(unit =>
        unit.Review.Proposed is { } proposed
            ? unit.Review with { Proposed = proposed with { Basis = proposed.Basis with { Interest = interest } } }
            : unit.Review));

    /// <summary>Streams the policies that are adjusted, through one reused row.</summary>
    public IEnumerable<(Row Policy, int Unit, InsuredAge Age)> Adjusted(Snapshot snapshot)
    {
        var policy = Policies.Table.NewRow();
        var scratch = new ByteWriter();
        foreach (var page in Books.Book.Pages(snapshot).SelectInParallel(page => page.Load()))
        {
            foreach (var fact in page)
            {
                if (Place(fact.Read(policy), scratch, out var unit, out var age) == Standing.InForce && Units[unit].Proposed is not null)
                {
                    yield return (policy, unit, age);
                }
            }
        }
    }

    public Standing Place(Row policy, ByteWriter scratch, out int unit, out InsuredAge age)
    {
        unit = Book.NumberOf(policy.Utf8(Policies.Tariff), policy.Utf8(Policies.Unit), scratch);
        age = InsuredAge.On(Effective, policy[Policies.BirthDate]);
        if (policy.Find(Policies.End) < Effective)
        {
            return Standing.Ended;
        }

        var restsFrom = policy.Find(Policies.BasisFrom) ?? policy.Find(Policies.Start);
        return restsFrom >= Effective ? Standing.NotDue : Fit(policy, unit, age);
    }

    /// <summary>Whether a policy fits its unit's bases at an age.</summary>
    public Standing Fit(Row policy, int unit, InsuredAge age)
    {
        if (unit == KeyIndex.Absent)
        {
            return Standing.UnknownUnit;
        }

        if (Units[unit].Current is not null && ValuesUnder(policy, unit) is null)
        {
            return Standing.UnknownBasis;
        }

        if (age.Years < FirstAge(policy, unit))
        {
            return Standing.TooYoung;
        }

        var priced = Units[unit];
        return age.Years switch
        {
            > Columns.MaxAge => Standing.TooOld,
            var years when years > priced.LastAge && priced.IsPerEuro => Standing.Ended,
            var years when years > priced.LastAge && priced.NextUnit is not null && !AdjustsOutgrown => Standing.Moving,
            _ when priced.IsPerEuro && policy.Find(Policies.DailyAmount) is not { Cents: > 0 } => Standing.NoDailyAmount,
            _ => Standing.InForce,
        };
    }

    /// <summary>Null where nothing is wrong with the policy.</summary>
    public Finding? Reject(in Fact fact, Row policy, Standing standing, int unit, InsuredAge age) => standing switch
    {
        Standing.UnknownUnit => Book.RejectUnknown(fact, policy, Policies.Tariff, Policies.Unit),
        Standing.UnknownBasis => fact.Reject(policy, Policies.BasisFrom, "is a day on which its unit had no basis that gives premiums"),
        Standing.NoDailyAmount => fact.Reject(policy, Policies.DailyAmount, Policies.NeedsDailyAmount),
        Standing.TooYoung => fact.Reject(
            policy, Policies.BirthDate,
            $"gives age {age.Years} in {Effective.Year}, but the unit's basis starts at {FirstAge(policy, unit)}"),
        Standing.TooOld => fact.Reject(
            policy, Policies.BirthDate, $"gives age {age.Years} in {Effective.Year}, past the limit of {Columns.MaxAge}"),
        _ => null,
    };

    /// <summary>The basis that a policy's premium rests on, which its reserve is taken on. A blank means the unit's current one.</summary>
    public Basis? BasisUnder(Row policy, int unit) =>
        policy.Find(Policies.BasisFrom) is { } day ? BasisHistory.On(_bases[unit], day)?.Basis : Units[unit].Review.Current;

    /// <summary>For a policy that fits a unit that is adjusted.</summary>
    public PolicyAdjustment Adjust(Row policy, int unit, InsuredAge age)
    {
        if (ValuesUnder(policy, unit) is not { } current || Units[unit].Proposed is not { } proposed)
        {
            throw new ArgumentException("The policy is not adjusted.", nameof(policy));
        }

        var paid = policy[Policies.Premium];
        var times = Units[unit].BenefitsTimes(policy);
        var before = current[age.Years].WithBenefitsTimes(times);
        var values = proposed[age.Years].WithBenefitsTimes(times);
        var full = RecalculatedPremium.Of(before, values, paid, age);
        var barred = Units[unit].Review.Proposed?.AdequateLevel is { } level
            ? BarredIncrease.Of(before, values, level, paid, age)
            : Money.Zero;
        var funds = PolicyFunds.Held(policy);
        var ownFunds = values.Ageing
            ? OwnFunds.Apply(full.Premium - barred, paid, age, values.PremiumFactor, funds.SurchargeFund, funds.DirectCredit)
            : default;
        return new PolicyAdjustment(paid, full, barred, ownFunds, before, values);
    }

    /// <summary>A policy's row of the adjustments, without its names.</summary>
    public Row Fill(Row row, Row policy, int unit, int age, in PolicyAdjustment adjusted, in Totals figures)
    {
        var carriesSurcharge = Units[unit].Review.Proposed is { Terms.StatutorySurcharge: true };
        var riskSurcharge = policy.Find(Policies.RiskSurcharge);
        if (MovesRiskSurcharges && figures.Old > Money.Zero)
        {
            riskSurcharge = riskSurcharge?.Times((double)figures.New.Cents / figures.Old.Cents);
        }

        return row
            .With(Adjustments.Age, age)
            .With(Adjustments.OldPremium, figures.Old)
            .With(Adjustments.Reserve, Money.Round(adjusted.Full.Reserve))
            .With(Adjustments.RecalculatedPremium, figures.Recalculated)
            .With(Adjustments.NewPremium, figures.New)
            .With(Adjustments.StatutorySurcharge, carriesSurcharge ? StatutorySurcharge.On(figures.New, age) : Money.Zero)
            .With(Adjustments.SinglePremium, figures.SinglePremium)
            .With(Adjustments.FromSurchargeFund, figures.FromSurchargeFund)
            .With(Adjustments.FromDirectCredit, figures.FromDirectCredit)
            .With(Adjustments.FromNonProfitRfb, figures.FromNonProfitRfb)
            .With(Adjustments.FromProfitRfb, figures.FromProfitRfb)
            .With(Adjustments.NewRiskSurcharge, riskSurcharge)
            .With(Adjustments.FromInsurer, figures.FromInsurer)
            .With(Adjustments.AgeStep, adjusted.AgeStep);
    }

    /// <summary>What someone who has outgrown a unit pays in the next, as a new policy; null if that unit is unknown.</summary>
    public Money? PremiumInNextUnit(int unit, int age)
    {
        var subject = TariffBook.SubjectOf(Units[unit].Review.Tariff, Units[unit].NextUnit ?? "");
        var next = Array.IndexOf(_subjects, subject) is var number and >= 0 ? Units[number] : null;
        return (next?.Proposed ?? next?.Current) is { } values && age >= values.FirstAge ? values[age].NewBusinessPremium : null;
    }

    public IncreaseClass[] Classes(IReadOnlyList<CapRule> rules)
    {
        var classes = new IncreaseClass[Units.Length * ClassesPerUnit];
        foreach (var (number, unit) in Units.Index().Where(entry => entry.Item.Proposed is not null))
        {
            var pool = Tariffs.IndexOf(unit.Review.Tariff);
            for (var age = unit.Proposed!.FirstAge; age <= Columns.MaxAge; age++)
            {
                var younger =
                    new IncreaseClass(unit.Proposed[age].PremiumFactor, Caps.For(rules, unit.Review.Tariff, age), IncreaseClass.NoPool);
                classes[(number * ClassesPerUnit) + (age * 2)] = younger;
                classes[(number * ClassesPerUnit) + (age * 2) + 1] = younger with { Pool = pool };
            }
        }

        return classes;
    }

    private static AdjustmentTerms Stored(Snapshot snapshot, TariffBook book)
    {
        var bySubject = snapshot.Results(ReviewFlow.Instance).ToDictionary(result => result.Subject);
        var results = book.Units.Select(unit => bySubject[unit.Subject]).ToList();
        var reviews = results.Select(result => snapshot.Working(ReviewFlow.Instance, result));
        return new AdjustmentTerms(snapshot, book, reviews, results.Select(result => result.ContentHash));
    }

    private static PricedUnit Price(UnitReview review) => new(
        review, review.Current is null ? null : new PresentValues(review.Current),
        review.Proposed is null ? null : new PresentValues(review.Proposed.Basis));

    private PresentValues? ValuesUnder(Row policy, int unit) =>
        policy.Find(Policies.BasisFrom) is { } day ? BasisHistory.On(_bases[unit], day)?.Values : Units[unit].Current;

    private int FirstAge(Row policy, int unit) => Math.Max(Units[unit].Current?.FirstAge ?? 0, ValuesUnder(policy, unit)?.FirstAge ?? 0);
}
