using System.Text;
using Pipeline.Actuarial;
using Pipeline.Health.Review;
using Pipeline.Tables;

namespace Pipeline.Health.Books;

/// <summary>A unit by its two names, whether the tariffs know it or not.</summary>
internal sealed record UnitName(Identifier Tariff, Identifier Unit)
{
    public string Subject { get; } = TariffBook.SubjectOf(Tariff, Unit);

    public byte[] TariffUtf8 => field ??= Encoding.UTF8.GetBytes(Tariff);

    public byte[] UnitUtf8 => field ??= Encoding.UTF8.GetBytes(Unit);

    public bool Equals(UnitName? other) => Subject == other?.Subject;

    public override int GetHashCode() => Subject.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => $"{Tariff} {Unit}";
}

/// <summary>Gives millions of rows their units without making a string for each. It is for one thread.</summary>
internal sealed class UnitNames
{
    private readonly PairCache<UnitName> _bySpelling = new();
    private readonly KeyIndex _numbers = new();
    private readonly List<UnitName> _names = [];
    private readonly ByteWriter _key = new();

    public UnitName Of(Row row, TextColumn tariff, TextColumn unit) =>
        _bySpelling.Find(row.Utf8(tariff), row.Utf8(unit))?.Value
        ?? _bySpelling.Offer(row.Utf8(tariff), row.Utf8(unit), ByKey(row, tariff, unit));

    private UnitName ByKey(Row row, TextColumn tariff, TextColumn unit)
    {
        Keys.WriteIdentifier(row.Utf8(tariff), _key.Clear());
        Keys.WriteIdentifier(row.Utf8(unit), _key);
        var number = _numbers.Add(_key.Written);
        if (number == _names.Count)
        {
            _names.Add(new UnitName(row[tariff], row[unit]));
        }

        return _names[number];
    }
}
