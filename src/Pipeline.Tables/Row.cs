using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Pipeline.Actuarial;

namespace Pipeline.Tables;

/// <summary>
/// The cells of one row of a <see cref="Tables.Table"/>. The indexer reads a cell that must be there, <c>Find</c> one that may be blank.
/// Loops over millions of rows reuse one instance and allocate nothing.
/// </summary>
internal sealed partial class Row(Table table)
{
    private readonly long[] _cells = new long[table.Columns.Length + 1];
    private ulong _present;

    // A text cell is an offset and a length in _text: the row's own buffer, or the page that it was read from.
    private byte[] _text = [];
    private ByteWriter? _ownText;

    public Table Table { get; } = table;

    /// <summary>The cells that are not blank.</summary>
    public ColumnSet Present => new(_present);

    /// <summary>Whether this row of input takes its key back.</summary>
    public bool Retracts => Has(Table.Retract) && this[Table.Retract];

    public string this[TextColumn column] => Encoding.UTF8.GetString(Slice(Raw(column)));

    public int this[IntegerColumn column] => (int)Raw(column);

    public double this[NumberColumn column] => BitConverter.Int64BitsToDouble(Raw(column));

    public Money this[MoneyColumn column] => new(Raw(column));

    public DateOnly this[DateColumn column] => DateOnly.FromDayNumber((int)Raw(column));

    public bool this[FlagColumn column] => Raw(column) != 0;

    /// <summary>A text cell that names something, and so compares as names do.</summary>
    public Identifier Id(TextColumn column) => this[column];

    public bool Has(Column column) => (_present & (1UL << column.Index)) != 0;

    public string? Find(TextColumn column) => Has(column) ? this[column] : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int? Find(IntegerColumn column) => Has(column) ? this[column] : null;

    public double? Find(NumberColumn column) => Has(column) ? this[column] : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Money? Find(MoneyColumn column) => Has(column) ? this[column] : null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public DateOnly? Find(DateColumn column) => Has(column) ? this[column] : null;

    public bool? Find(FlagColumn column) => Has(column) ? this[column] : null;

    /// <summary>A text cell without making a string of it; empty where it is blank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Utf8(Column column) => Has(column) ? Slice(_cells[column.Index]) : default;

    /// <summary>A cell as it is held: cents, a day number, 0 or 1, or the bits of a double.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Raw(Column column) => Has(column) ? _cells[column.Index] : ThrowBlank(column);

    public Row With(TextColumn column, string? value) => WithUtf8(column, Encoding.UTF8.GetBytes(value ?? ""));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row With(IntegerColumn column, int? value) => WithRaw(column, value);

    public Row With(NumberColumn column, double? value) => value is not { } number ? WithRaw(column, null)
        : double.IsFinite(number) ? WithRaw(column, BitConverter.DoubleToInt64Bits(Math.Abs(number) < NumberColumn.Least ? 0 : number))
        : throw new ArgumentOutOfRangeException(nameof(value), number, $"{Table}.{column} must be a finite number.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row With(MoneyColumn column, Money? value) => WithRaw(column, value?.Cents);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row With(DateColumn column, DateOnly? value) => WithRaw(column, value?.DayNumber);

    public Row With(FlagColumn column, bool? value) => WithRaw(column, value is { } flag ? (flag ? 1 : 0) : null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Row WithRaw(Column column, long? value)
    {
        _cells[column.Index] = value.GetValueOrDefault();
        _present = value.HasValue ? _present | (1UL << column.Index) : _present & ~(1UL << column.Index);
        return this;
    }

    public Row WithUtf8(Column column, ReadOnlySpan<byte> value)
    {
        if (value.IsEmpty)
        {
            return WithRaw(column, null);
        }

        if (_ownText is null || _text != _ownText.Buffer)
        {
            TakeOverText();
        }

        return WithRaw(column, Append(value));
    }

    public Row Clear()
    {
        _present = 0;
        _ownText?.Clear();
        return this;
    }

    public Row Copy()
    {
        var copy = new Row(Table) { _present = _present, _text = _text };
        _cells.CopyTo(copy._cells, 0);
        copy.TakeOverText();
        return copy;
    }

    /// <summary>A cell as result files and messages show it; empty where it is blank.</summary>
    public string Format(Column column) => !Has(column) ? "" : column switch
    {
        TextColumn text => this[text],
        NumberColumn number => this[number].ToString("R", CultureInfo.InvariantCulture),
        MoneyColumn money => this[money].ToString(),
        DateColumn date => this[date].ToString(date.Kind == CellKind.Month ? "yyyy-MM" : "yyyy-MM-dd", CultureInfo.InvariantCulture),
        FlagColumn flag => this[flag] ? "yes" : "no",
        _ => Raw(column).ToString(CultureInfo.InvariantCulture),
    };

    public override string ToString() => string.Join(',', Table.Columns.Select(Format));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> Slice(long cell) => _text.AsSpan((int)(cell >> 32), unchecked((int)cell));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Append(ReadOnlySpan<byte> value)
    {
        var cell = ((long)_ownText!.Length << 32) | (uint)value.Length;
        _ownText.Write(value);
        if (_text != _ownText.Buffer)
        {
            _text = _ownText.Buffer;
        }

        return cell;
    }

    private void TakeOverText()
    {
        var borrowed = _text;
        _ownText = new ByteWriter(32);
        _text = _ownText.Buffer;
        foreach (var column in Table.Columns)
        {
            if (column.IsText && Has(column))
            {
                var cell = _cells[column.Index];
                _cells[column.Index] = Append(borrowed.AsSpan((int)(cell >> 32), unchecked((int)cell)));
            }
        }
    }

    private long ThrowBlank(Column column) => throw new InvalidOperationException($"{Table}.{column} is blank.");
}
