using System.Diagnostics.CodeAnalysis;

namespace Pipeline.Actuarial;

/// <summary>
/// The name of a tariff, a policy or the like. It prints as it was spelt, and compares by NFC, without letter case or outer spaces,
/// also with plain text.
/// </summary>
internal sealed class Identifier(string spelling) : IEquatable<Identifier>
{
    private int _hash;

    /// <summary>Compares plain text as identifiers compare.</summary>
    public static IEqualityComparer<string?> Comparer { get; } =
        EqualityComparer<string?>.Create((left, right) => (Identifier?)left == right, text => ((Identifier?)text)?.GetHashCode() ?? 0);

    public string Spelling { get; } = spelling;

    /// <summary>The one form of all its spellings. Stored keys and subjects hold it, so it never changes.</summary>
    public string Folded => field ??= Composed(Spelling.Trim()).ToUpperInvariant();

    /// <summary>A Mac writes ü as u and two dots. The runtime throws at U+FFFE, which a byte-order mark can turn into.</summary>
    public static string Composed(string text) => text.Contains('\uFFFE', StringComparison.Ordinal) ? text : text.Normalize();

    [return: NotNullIfNotNull(nameof(spelling))]
    public static implicit operator Identifier?(string? spelling) => spelling is null ? null : new Identifier(spelling);

    [return: NotNullIfNotNull(nameof(identifier))]
    public static implicit operator string?(Identifier? identifier) => identifier?.Spelling;

    public static bool operator ==(Identifier? left, Identifier? right) => left?.Folded == right?.Folded;

    public static bool operator !=(Identifier? left, Identifier? right) => !(left == right);

    public bool Equals(Identifier? other) => this == other;

    public override bool Equals(object? obj) => obj is Identifier other && this == other;

    public override int GetHashCode() => _hash != 0 ? _hash : _hash = Folded.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Spelling;
}
