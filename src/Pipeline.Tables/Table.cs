using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using Pipeline.Actuarial;

namespace Pipeline.Tables;

/// <summary>Why a row or a group of rows cannot be accepted.</summary>
/// <param name="Column">The column at fault, if one is.</param>
/// <param name="Reason">The cause, worded to follow the column's name.</param>
/// <param name="RowIndex">Which row of a group is at fault.</param>
internal sealed record Problem(Column? Column, string Reason, int RowIndex = 0);

/// <summary>The one description of an input or result table. Its key columns come first.</summary>
internal sealed class Table
{
    /// <summary>Identifiers are indexed, and SQL Server limits the width of an index.</summary>
    public const int MaxIdentifierLength = 200;

    private static readonly string TooLong = $"is longer than the limit of {MaxIdentifierLength} characters for an identifier";

    private readonly ColumnSet _required;

    public Table(string name, string description, Column[] key, Column[] values)
    {
        (Name, Description, Key, Columns) = (Unshared(name), description, key, [.. key, .. values]);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Columns.Length, 63);
        for (var index = 0; index < Columns.Length; index++)
        {
            Columns[index].PlaceAt(index);
        }

        Retract.PlaceAt(Columns.Length);
        FactKeyLength = key.Length;
        Texts = ColumnSet.Of(Columns.Where(column => column.IsText));
        Floats = ColumnSet.Of(Columns.Where(column => column.IsFloating));
        _required = ColumnSet.Of(Columns.Where(column => !column.Optional));
    }

    /// <summary>The name of its file, without the extension.</summary>
    public string Name { get; }

    public string Description { get; }

    public Column[] Key { get; }

    /// <summary>Stored rows hold their cells by position, so a later release may only append optional columns.</summary>
    public Column[] Columns { get; }

    /// <summary>Other file names that mean this table, the German one first.</summary>
    public string[] Aliases { get; init; } = [];

    /// <summary>Whether every column outside the key may be blank, as in a table that overlays another.</summary>
    public bool IsOverlay { get; init; }

    /// <summary>A rule across the cells of a row. It sees only rows whose cells are each valid.</summary>
    public Func<Row, Problem?>? Rule { get; init; }

    /// <summary>For a result that is read from the top, what its rows are listed by before their keys.</summary>
    public Func<Row, IComparable>? ListedBy { get; init; }

    /// <summary>The column that a manifest's total adds up.</summary>
    public Column? MainAmount { get; init; }

    /// <summary>The last day of a row. With it, a row that a whole delivery lacks has ended; without it, the row is retracted.</summary>
    public DateColumn? End { get; init; }

    /// <summary>A column that any input may have. It stands behind <see cref="Columns"/>, and is not stored.</summary>
    public FlagColumn Retract { get; } = new("retract", "Takes back what is stored under this key. Only the key is needed.")
    { Optional = true, Aliases = ["zurücknehmen"] };

    /// <summary>How many leading key columns name what is retracted: all of them, unless rows come in groups.</summary>
    public int FactKeyLength { get; internal set; }

    internal ColumnSet Texts { get; }

    internal ColumnSet Floats { get; }

    public bool Requires(Column column) => !column.Optional && !(IsOverlay && column.Index >= Key.Length);

    /// <summary>Pages translate the literals of the source, and a name such as policies must never be.</summary>
    public static string Unshared(string name) => new(name.AsSpan());

    public Row NewRow() => new(this);

    /// <summary>The first thing wrong with a row. Files and events both pass through here.</summary>
    public Problem? Validate(Row row)
    {
        var retracts = row.Retracts;
        var within = (1UL << (retracts ? FactKeyLength : Columns.Length)) - 1;
        for (var left = (row.Present.Bits | _required.Bits) & within; left != 0; left &= left - 1)
        {
            var column = Columns[BitOperations.TrailingZeroCount(left)];
            var reason = row.Has(column) ? CellProblem(row, column) : Requires(column) ? "is required, and blank is not zero" : null;
            if (reason is not null)
            {
                return new Problem(column, reason);
            }
        }

        return retracts ? null : Rule?.Invoke(row);
    }

    public override string ToString() => Name;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static string? CellProblem(Row row, Column column) => column.Kind switch
    {
        CellKind.Identifier => IdentifierProblem(row.Utf8(column), (TextColumn)column),
        CellKind.Integer => column.RangeProblem(row.Raw(column)),
        CellKind.Money => column.RangeProblem(row.Raw(column) / 100.0),
        CellKind.Number or CellKind.Rate or CellKind.Percent => column.RangeProblem(row[(NumberColumn)column]),
        _ => null,
    };

    private static int LongestForm(Identifier name) => Math.Max(name.Spelling.Length, name.Folded.Length);

    private static string? IdentifierProblem(ReadOnlySpan<byte> text, TextColumn column)
    {
        // Keys and subjects hold it in NFC, which can be three times as long.
        if (3 * text.Length > MaxIdentifierLength && LongestForm(Encoding.UTF8.GetString(text)) > MaxIdentifierLength)
        {
            return TooLong;
        }

        foreach (var letter in text)
        {
            if (letter < ' ')
            {
                return "contains a control character, such as a line break";
            }
        }

        foreach (var choice in column.Choices)
        {
            if (Ascii.EqualsIgnoreCase(text, choice))
            {
                return null;
            }
        }

        return column.Choices.Length == 0 ? null : NoChoice(column);
    }

    private static string NoChoice(TextColumn column) => $"must be one of {string.Join(", ", column.Choices)}";
}
