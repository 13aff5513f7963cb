using Pipeline.Tables;

namespace Pipeline.Deliveries.Cells;

/// <summary>Reads numbers and dates in one style, and notes what they show of the true one. Each method returns why it could not.</summary>
internal sealed class StyledValues(FileStyle style)
{
    public const string ErrorValue = "is an error value or a formula without a result";
    public const string Merged = "is merged with the cell above, so the rows may each have it or share it; unmerge and fill in each row";

    private const string OpenMark = "may have a decimal mark or a thousands separator; say which with --decimal point or --decimal comma";
    private const string OpenOrder = "may be day first or month first; say which with --date-order dmy or --date-order mdy";

    private const string DisputedMark =
        "can be read in two ways, and other cells contradict each other or --decimal; drop a thousands separator, or add a fourth decimal";

    private const string DisputedOrder =
        "can be read in two ways, and other cells contradict each other or --date-order; write it as 2025-12-31";

    private readonly byte _mark = (byte)(style.Decimal == DecimalMark.Comma ? ',' : '.');

    public StyleEvidence Evidence { get; } = new();

    /// <param name="text">The cell.</param>
    /// <param name="type">What its file says of it.</param>
    /// <param name="number">The number.</param>
    /// <param name="hasFewDecimals">Whether three decimals would be odd, as in money: then 17.400 needs more than a hint.</param>
    public string? ReadWritten(ReadOnlySpan<byte> text, CellType type, out WrittenNumber number, bool hasFewDecimals = false)
    {
        if (!NumberText.TryParse(text, out number))
        {
            return type == CellType.Date
                ? "is a date, but a number belongs here; the spreadsheet may have converted it"
                : "is not a number";
        }

        if (number.Mark is not { } mark || type is CellType.Number or CellType.MergedNumber)
        {
            return null;
        }

        if (number.IsAmbiguous)
        {
            return SettleMark(ref number, hasFewDecimals);
        }

        Evidence.Count(mark);
        if (style.Decimal is null || mark == style.Decimal)
        {
            return null;
        }

        return mark == DecimalMark.Comma
            ? "has a decimal comma, but this file is read with decimal points; write it with a point"
            : "has a decimal point, but this file is read with decimal commas; write it with a comma";
    }

    /// <summary>Nearly every amount: digits, the file's decimal mark, and two more. Anything else goes the long way.</summary>
    public bool TryCents(ReadOnlySpan<byte> text, CellType type, out long cents)
    {
        cents = 0;
        if (type != CellType.Text || text.Length is < 4 or > WrittenNumber.MaxDigits || text[^3] != _mark || style.Decimal is not { } mark)
        {
            return false;
        }

        unchecked
        {
            var sum = 0L;
            foreach (var letter in text[..^3])
            {
                if (!char.IsAsciiDigit((char)letter))
                {
                    return false;
                }

                sum = (sum * 10) + (letter - '0');
            }

            if (!char.IsAsciiDigit((char)text[^2]) || !char.IsAsciiDigit((char)text[^1]))
            {
                return false;
            }

            cents = (sum * 100) + ((text[^2] - '0') * 10) + (text[^1] - '0');
        }

        Evidence.Count(mark);
        return true;
    }

    /// <summary>Reads a number that belongs to no known column. A percentage becomes a fraction.</summary>
    public string? ReadDouble(ReadOnlySpan<byte> text, CellType type, out double value, HeaderUnit unit = default)
    {
        var reason = ReadWritten(text, type, out var number) ?? (unit.Power == 0 ? null : CellReader.ApplyUnit(unit, ref number));
        value = number.Shifted(number.IsPercent ? -2 : 0).ToDouble();
        return reason ?? (double.IsFinite(value) ? null : "is too large for a number");
    }

    public string? ReadDate(ReadOnlySpan<byte> text, CellKind kind, out long dayNumber)
    {
        dayNumber = 0;
        if ((DateText.Parse(text, out var date) ?? (date.IsOrderOpen ? SettleOrder(ref date) : null)) is { } reason)
        {
            return reason;
        }

        if (date.Day == 0 && kind == CellKind.Date)
        {
            return DateText.NotADate;
        }

        date = date.Day == 0 ? date with { Day = 1 } : date;
        if (!date.Exists)
        {
            return date.Year < WrittenDate.FirstYear ? "lies before the year 1800" : "is not a day of the calendar";
        }

        dayNumber = new DateOnly(date.Year, date.Month, kind == CellKind.Month ? 1 : date.Day).DayNumber;
        return null;
    }

    private string? SettleMark(ref WrittenNumber number, bool hasFewDecimals)
    {
        Evidence.SawOpenNumber = true;
        if (style.IsMarkDisputed)
        {
            return DisputedMark;
        }

        if (style.Decimal is null)
        {
            return OpenMark;
        }

        if (number.Mark != style.Decimal)
        {
            number = number.Shifted(3);
            return null;
        }

        Evidence.SawOddDecimals |= hasFewDecimals;
        return hasFewDecimals && style.IsMarkHinted ? OpenMark : null;
    }

    private string? SettleOrder(ref WrittenDate date)
    {
        if (date.Day == date.Month || !(date.Exists || date.Swapped.Exists))
        {
            return date.Month == 0 ? DateText.NotADate : null;
        }

        if (date.Exists && date.Swapped.Exists)
        {
            Evidence.SawOpenDate = true;
            date = style.Order == DateOrder.Mdy ? date.Swapped : date;
            var open = style.Order is null ? OpenOrder : null;
            return style.IsOrderDisputed ? DisputedOrder : open;
        }

        var order = date.Exists ? DateOrder.Dmy : DateOrder.Mdy;
        Evidence.Count(order);
        date = date.Exists ? date : date.Swapped;
        if (style.Order is null || order == style.Order)
        {
            return null;
        }

        return order == DateOrder.Dmy
            ? "has the day first, but this file is read with the month first; write it as 2025-12-31"
            : "has the month first, but this file is read with the day first; write it as 2025-12-31";
    }
}
