using System.Globalization;

namespace Pipeline.Tables;

/// <summary>How a cell is read, stored and written.</summary>
internal enum CellKind
{
    /// <summary>Text that names something. It compares without regard to letter case.</summary>
    Identifier,
    Text,
    Integer,
    Number,

    /// <summary>A fraction: 0.035, which people also write as 3.5 %.</summary>
    Rate,

    /// <summary>Percentage points: 15, which people also write as 15 %.</summary>
    Percent,
    Money,
    Date,

    /// <summary>A calendar month, held as its first day.</summary>
    Month,
    Flag,
}

/// <summary>One column of a <see cref="Table"/>. Reading, validation, storage and the reference all follow from it.</summary>
internal abstract class Column(string name, string description, CellKind kind)
{
    public string Name { get; } = Table.Unshared(name);

    public string Description { get; } = description;

    public CellKind Kind { get; } = kind;

    /// <summary>Other headers that mean this column, the German one first.</summary>
    public string[] Aliases { get; init; } = [];

    public bool Optional { get; init; }

    /// <summary>For a column that was added to a result table, the edition of its flow that first wrote it.</summary>
    public int SinceEdition { get; init; }

    /// <summary>The inclusive lower bound of a numeric column, in the unit that users write.</summary>
    public double Min { get; init; } = double.NegativeInfinity;

    public double Max { get; init; } = double.PositiveInfinity;

    /// <summary>The position in its table. Tables may share a column only at the same position.</summary>
    public int Index { get; private set; } = -1;

    public bool IsText => Kind is CellKind.Identifier or CellKind.Text;

    public bool IsFloating => Kind is CellKind.Number or CellKind.Rate or CellKind.Percent;

    public override string ToString() => Name;

    internal void PlaceAt(int index) => Index = Index == -1 || Index == index
        ? index
        : throw new InvalidOperationException($"Column {Name} already stands at position {Index} of another table.");

    internal string? RangeProblem(double value) => value >= Min && value <= Max ? null : Breach(value);

    private string Breach(double value)
    {
        var (breach, bound) = value < Min ? ("at least", Min) : ("at most", Max);
        var hint = Kind == CellKind.Rate && value / 100 >= Min && value / 100 <= Max
            ? string.Create(CultureInfo.InvariantCulture, $"; did you mean {value} %?")
            : "";
        return string.Create(CultureInfo.InvariantCulture, $"must be {breach} {bound}{hint}");
    }
}

internal sealed class TextColumn(string name, string description, CellKind kind = CellKind.Identifier) : Column(name, description, kind)
{
    /// <summary>The only values allowed, in lower case; empty where any text will do.</summary>
    public string[] Choices { get; init; } = [];

    /// <summary>
    /// What it names, such as "person", if that is a human being or something of theirs. Erasure removes their rows from every table with
    /// such a column.
    /// </summary>
    public string? Identifies { get; init; }

    /// <summary>Other words for the choices, such as the German ones, each with the choice that it means.</summary>
    public Dictionary<string, string> ChoiceAliases { get; init; } = [];
}

internal sealed class IntegerColumn(string name, string description) : Column(name, description, CellKind.Integer)
{
    /// <summary>In a key, the value that a blank stands for.</summary>
    public int? BlankMeans { get; init; }
}

internal sealed class NumberColumn(string name, string description, CellKind kind = CellKind.Number) : Column(name, description, kind)
{
    /// <summary>The least size of a float on SQL Server. A calculated number below it is 0.</summary>
    public const double Least = 2.23e-308;
}

internal sealed class MoneyColumn(string name, string description) : Column(name, description, CellKind.Money);

internal sealed class DateColumn(string name, string description, CellKind kind = CellKind.Date) : Column(name, description, kind);

internal sealed class FlagColumn(string name, string description) : Column(name, description, CellKind.Flag);
