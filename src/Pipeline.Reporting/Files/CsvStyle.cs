using System.Buffers;
using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using Pipeline.Tables;

namespace Pipeline.Reporting.Files;

/// <summary>How rows are spelt in a CSV file. It writes UTF-8 directly, so the same rows give the same bytes in every culture.</summary>
internal sealed class CsvStyle(char separator, char decimalMark, string dateFormat, bool byteOrderMark)
{
    private const int LongestNumber = 32;

    private readonly SearchValues<byte> _needQuotes = SearchValues.Create([(byte)separator, .. "\"\r\n"u8]);

    public static CsvStyle Standard { get; } = new(',', '.', "yyyy-MM-dd", byteOrderMark: false);

    public static CsvStyle GermanExcel { get; } = new(';', ',', "dd.MM.yyyy", byteOrderMark: true);

    public void WriteHeader(Table table, ByteWriter output)
    {
        output.Write(byteOrderMark ? Encoding.UTF8.Preamble : []);
        output.Write(Encoding.UTF8.GetBytes(string.Join(separator, table.Columns.Select(column => column.Name)) + "\n"));
    }

    public void Write(Row row, ByteWriter output)
    {
        foreach (var column in row.Table.Columns)
        {
            if (row.Has(column) && column.Kind == CellKind.Money)
            {
                output.Advance(FormatMoney(row.Raw(column), output.Reserve(LongestNumber)));
            }
            else if (row.Has(column))
            {
                WriteCell(row, column, output);
            }

            output.Write((byte)separator);
        }

        output.Buffer[output.Length - 1] = (byte)'\n';
    }

    private static bool IsPlainNumber(ReadOnlySpan<byte> text) =>
        Utf8Parser.TryParse(text, out decimal _, out var length, 'F') && length == text.Length;

    /// <summary>1,234 becomes 1,2340: between semicolons, nothing else would say that its comma is no thousands separator.</summary>
    private static int WithComma(Span<byte> room, int length)
    {
        var digits = room[..length].TrimStart((byte)'-');
        var point = digits.IndexOf((byte)'.');
        var isOpen = point is >= 1 and <= 3 && digits[0] != '0' && digits.Length == point + 4 && !digits.Contains((byte)'E');
        room[..length].Replace((byte)'.', (byte)',');
        room[length] = (byte)'0';
        return isOpen ? length + 1 : length;
    }

    /// <summary>Text that has apostrophes of its own before such a sign gets one more, so that a reader can always take one off.</summary>
    private static bool NeedsGuard(ReadOnlySpan<byte> text) => (char)text[0] switch
    {
        '=' or '+' or '-' or '@' or '\t' or '\r' => !IsPlainNumber(text),
        '\'' => text.TrimStart((byte)'\'') is [(byte)'=' or (byte)'+' or (byte)'-' or (byte)'@', ..],
        _ => false,
    };

    private void WriteCell(Row row, Column column, ByteWriter output)
    {
        int length;
        switch (column.Kind)
        {
            case CellKind.Identifier or CellKind.Text:
                WriteText(row.Utf8(column), output);
                return;
            case CellKind.Flag:
                output.Write(row.Raw(column) != 0 ? "yes"u8 : "no"u8);
                return;
            case CellKind.Integer:
                Utf8Formatter.TryFormat(row.Raw(column), output.Reserve(LongestNumber), out length);
                break;
            case CellKind.Date or CellKind.Month:
                var format = column.Kind == CellKind.Month ? "yyyy-MM" : dateFormat;
                row[(DateColumn)column].TryFormat(output.Reserve(LongestNumber), out length, format, CultureInfo.InvariantCulture);
                break;
            default:
                var room = output.Reserve(LongestNumber);
                row[(NumberColumn)column].TryFormat(room, out length, "R", CultureInfo.InvariantCulture);
                length = decimalMark == '.' ? length : WithComma(room, length);
                break;
        }

        output.Advance(length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int FormatMoney(long cents, Span<byte> room)
    {
        unchecked
        {
            var (euros, rest) = Math.DivRem((ulong)Math.Abs(cents), 100);
            var length = cents < 0 ? 1 : 0;
            room[0] = (byte)'-';
            if (euros < 10)
            {
                room[length++] = (byte)('0' + euros);
            }
            else
            {
                euros.TryFormat(room[length..], out var digits, provider: CultureInfo.InvariantCulture);
                length += digits;
            }

            room[length] = (byte)decimalMark;
            room[length + 1] = (byte)('0' + (rest / 10));
            room[length + 2] = (byte)('0' + (rest % 10));
            return length + 3;
        }
    }

    // A leading apostrophe keeps a spreadsheet from running users' text as a formula.
    private void WriteText(ReadOnlySpan<byte> text, ByteWriter output)
    {
        var guard = NeedsGuard(text) ? "'"u8 : [];
        if (!text.ContainsAny(_needQuotes))
        {
            output.Write(guard);
            output.Write(text);
            return;
        }

        output.Write((byte)'"');
        output.Write(guard);
        foreach (var letter in text)
        {
            output.Write(letter == '"' ? "\"\""u8 : [letter]);
        }

        output.Write((byte)'"');
    }
}
