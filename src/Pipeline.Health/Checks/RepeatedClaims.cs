using System.Globalization;
using System.IO.Hashing;
using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Deliveries.Plausibility;
using Pipeline.Health.Tables;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Health.Checks;

/// <summary>Claims that were delivered again under new ids, and claims that look like cents.</summary>
internal sealed class RepeatedClaims : PlausibilityCheck
{
    /// <summary>Past this many claims a sample is compared. It is drawn by content, so twins are in it together or not at all.</summary>
    private const int MostCompared = 100_000;

    /// <summary>Two like bills on one day do occur. A delivery that came twice shows in many more.</summary>
    private const double UsualShare = 0.005;

    private const int SampledForScale = 2000;
    private const double UnlikelyMeanClaim = 10_000;

    public override string Name => "claims";

    public override IReadOnlyList<Feed> Reads => [Claims.Feed];

    protected override IEnumerable<Finding> Run(FactSource source) => [.. Twins(source), .. Scale(source.Pages(Claims.Feed))];

    private static IEnumerable<Finding> Scale(IEnumerable<PageRef> pages)
    {
        var row = Claims.Table.NewRow();
        foreach (var file in pages.Facts().Take(SampledForScale).GroupBy(fact => fact.Origin.Source))
        {
            var amounts = file.Select(fact => fact.Read(row)[Claims.Amount]).ToList();
            var mean = amounts.Average(amount => amount.Amount);
            if (amounts.Count >= 20 && mean > UnlikelyMeanClaim && amounts.TrueForAll(amount => amount.Cents % 100 == 0))
            {
                yield return Warning(
                    file.First(), Claims.Amount, null, $"averages {mean:N0} a claim and has no decimals; are the amounts in cents?");
            }
        }
    }

    private static IEnumerable<Finding> Twins(FactSource source)
    {
        var claims = source.Pages(Claims.Feed).Sum(page => (long)page.Count);
        var oneIn = BitOperations.RoundUpToPowerOf2((ulong)(Math.Max(claims - 1, 0) / MostCompared) + 1);
        var samples = source.Pages(Claims.Feed).SelectInParallel(page =>
            source.Remember(() => $"{oneIn}|{page.Identity}", () => Sample(page.Load(), oneIn), known => 24L * known.Length));

        var (seen, sampled, twins) = (new Dictionary<ulong, Sampled>(), 0, 0UL);
        Sampled? firstTwin = null;
        foreach (var claim in samples.SelectMany(sample => sample))
        {
            sampled++;
            if (!seen.TryAdd(claim.Content, claim))
            {
                (twins, firstTwin) = (twins + 1, firstTwin ?? claim);
            }
        }

        if (firstTwin is not { } twin || twins <= sampled * UsualShare)
        {
            return [];
        }

        var first = seen[twin.Content];
        var count = (oneIn == 1 ? "" : "about ") + (twins * oneIn).ToString("N0", CultureInfo.InvariantCulture);
        var text = $"has the policy, dates and amount of the claim in {first.Origin.Source} line {first.Line}. "
            + $"Claims that repeat another like this: {count}. Were they delivered twice under new ids?";
        return [new Finding(Severity.Warning, twin.Origin.Source, twin.Line, Claims.Claim.Name, null, text)];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Sampled[] Sample(FactPage page, ulong oneIn)
    {
        var sample = new List<Sampled>();
        foreach (var fact in page)
        {
            if (XxHash3.HashToUInt64(AfterTheId(fact.Body)) is var content && (content & (oneIn - 1)) == 0)
            {
                sample.Add(new Sampled(content, fact.Origin, fact.Line));
            }
        }

        return [.. sample];
    }

    /// <summary>A packed claim starts with its part, the mask of its cells, and its id with a length of one or two bytes.</summary>
    private static ReadOnlySpan<byte> AfterTheId(ReadOnlySpan<byte> body) =>
        body[2] < 0x80 ? body[(3 + body[2])..] : body[(4 + (body[2] & 0x7F) + (body[3] << 7))..];

    private readonly record struct Sampled(ulong Content, Origin Origin, int Line);
}
