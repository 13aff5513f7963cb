using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Reporting.Files;

/// <summary>Writes a table to a CSV file.</summary>
internal static class CsvFile
{
    private const int FlushAt = 1 << 18;

    /// <summary>The rows may all be one reused instance.</summary>
    public static void Write(string path, Table table, IEnumerable<Row> rows, CsvStyle style) => WholeFile.Write(path, file =>
    {
        var text = new ByteWriter();
        style.WriteHeader(table, text);
        foreach (var row in rows)
        {
            style.Write(row, text);
            if (text.Length >= FlushAt)
            {
                file.Write(text.Written);
                text.Clear();
            }
        }

        file.Write(text.Written);
    });

    public static void Write(string path, Table table, IEnumerable<PageRef> pages, CsvStyle style) => WholeFile.Write(path, file =>
    {
        var header = new ByteWriter();
        style.WriteHeader(table, header);
        file.Write(header.Written);
        var spare = new ConcurrentQueue<ByteWriter>();
        foreach (var text in pages.SelectInParallel(
            page => Format(page.Load(), table, style, spare.TryDequeue(out var used) ? used : new(1 << 16))))
        {
            file.Write(text.Written);
            spare.Enqueue(text.Clear());
        }
    });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ByteWriter Format(FactPage page, Table table, CsvStyle style, ByteWriter text)
    {
        var row = table.NewRow();
        foreach (var fact in page)
        {
            style.Write(fact.Read(row), text);
        }

        return text;
    }
}
