namespace Pipeline.Tables;

/// <summary>Some columns of a table, as a bit for each position.</summary>
internal readonly record struct ColumnSet(ulong Bits)
{
    public static ColumnSet Of(IEnumerable<Column> columns)
    {
        var bits = 0UL;
        foreach (var column in columns)
        {
            bits |= 1UL << column.Index;
        }

        return new ColumnSet(bits);
    }

    public bool Has(int index) => (Bits & (1UL << index)) != 0;
}
