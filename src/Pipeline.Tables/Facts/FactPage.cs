using System.Runtime.CompilerServices;
using System.Security.Cryptography;

namespace Pipeline.Tables.Facts;

/// <summary>Facts of one feed in key order, packed. It is the unit in which input travels, is stored and is calculated on.</summary>
/// <param name="data">The facts, end to end.</param>
/// <param name="origins">What they refer to by position.</param>
/// <param name="count">How many they are.</param>
/// <param name="lastStart">Where the last one starts, if that is known.</param>
internal sealed class FactPage(byte[] data, Origin[] origins, int count, int lastStart = 0)
{
    /// <summary>A page is closed when it reaches this many facts or <see cref="FullBytes"/>.</summary>
    public const int FullCount = 8192;

    public const int FullBytes = 1 << 20;

    private int _lastStart = lastStart;
    private string? _hash;

    public static FactPage Empty { get; } = new([], [], 0);

    public byte[] Data { get; } = data;

    public Origin[] Origins { get; } = origins;

    public int Count { get; } = count;

    /// <summary>Whether a key occurs twice. Only a page that has not been through <see cref="PageMerge"/> can say yes.</summary>
    public bool HasRepeats { get; init; }

    public Fact First => new(this, 0);

    public Fact Last
    {
        get
        {
            var fact = new Fact(this, _lastStart);
            while (fact.End < Data.Length)
            {
                fact = new Fact(this, fact.End);
            }

            _lastStart = fact.Start;
            return fact;
        }
    }

    /// <summary>SHA-256 of the facts, without their origins.</summary>
    public string Hash => _hash ??= Convert.ToHexStringLower(SHA256.HashData(Data));

    /// <summary>The same facts, with each origin changed.</summary>
    public FactPage WithOrigins(Converter<Origin, Origin> change) =>
        new(Data, Array.ConvertAll(Origins, change), Count, _lastStart) { _hash = _hash, HasRepeats = HasRepeats };

    /// <summary>All that is known of it, to be kept while its bytes are elsewhere.</summary>
    public FactPage WithoutData() => new([], Origins, Count, Last.Start) { _hash = _hash, HasRepeats = HasRepeats };

    /// <summary>With the bytes that <see cref="WithoutData"/> left out.</summary>
    public FactPage WithData(byte[] same) => new(same, Origins, Count, _lastStart) { _hash = _hash, HasRepeats = HasRepeats };

    /// <summary>The facts of the origins that pass.</summary>
    public FactPage From(Predicate<Origin> passes)
    {
        var page = new FactPageWriter();
        foreach (var fact in this)
        {
            if (passes(fact.Origin))
            {
                page.Add(fact);
            }
        }

        return page.Finish();
    }

    /// <summary>Copies the facts of the origins that stay, and lets <paramref name="rewrite"/> add what becomes of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FactPage Rewritten(bool[] stays, Action<Fact, FactPageWriter> rewrite)
    {
        var page = FactPageWriter.OfThread;
        for (var start = 0; start < Data.Length;)
        {
            var fact = new Fact(this, start);
            if (stays[fact.OriginIndex])
            {
                var run = FactRun.OfOneOrigin(this, fact);
                page.Add(run);
                start = run.Last.End;
            }
            else
            {
                rewrite(fact, page);
                start = fact.End;
            }
        }

        return page.Finish();
    }

    public Enumerator GetEnumerator() => new(this);

    public Fact? Find(ReadOnlySpan<byte> key)
    {
        foreach (var fact in this)
        {
            if (fact.Key.SequenceEqual(key))
            {
                return fact;
            }
        }

        return null;
    }

    internal struct Enumerator(FactPage page)
    {
        public Fact Current { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (Current.End >= page.Data.Length)
            {
                return false;
            }

            Current = new Fact(page, Current.End);
            return true;
        }
    }
}
