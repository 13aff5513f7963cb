using System.Collections.Concurrent;
using System.Data;
using System.Data.Common;
using System.Reflection;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Pipeline.Storage;

/// <summary>A statement that writes: which column each parameter must fit, and how it is sent for many rows at once.</summary>
internal sealed partial class Statement
{
    // SQL Server takes no more in one VALUES.
    private const int MostRows = 1000;
    private const int MostBytes = 4 << 20;

    // SQL Server keeps a plan for each length of a parameter, so all short values are declared alike.
    private const int UsualLength = 4000;

    private static readonly ConcurrentDictionary<string, Statement> Known = new();

    private static readonly Dictionary<Type, DbType> Types = new()
    {
        [typeof(string)] = DbType.String,
        [typeof(byte[])] = DbType.Binary,
        [typeof(long)] = DbType.Int64,
        [typeof(int)] = DbType.Int32,
        [typeof(bool)] = DbType.Boolean,
    };

    private readonly ConcurrentDictionary<Type, Source[]> _sources = new();
    private readonly string _head;
    private readonly string _separator;
    private readonly string[] _pieces;
    private readonly string[] _parameters;

    private Statement(string sql)
    {
        var insert = Insert.Match(sql);
        var row = insert.Groups["row"];
        _head = row.Success ? sql[..row.Index] : "";
        _separator = row.Success ? ", " : ";\n";

        // Text and names of parameters alternate.
        _pieces = Parameter.Split(sql[_head.Length..]);
        _parameters = [.. _pieces.Where((_, index) => index % 2 == 1).Distinct()];
        Limits = [.. LimitsIn(sql, insert)];
    }

    /// <summary>The parameters that are stored in a column with a width.</summary>
    public IReadOnlyList<(string Parameter, SizedColumn Column)> Limits { get; }

    [GeneratedRegex(@"^INSERT INTO (?<table>\w+) \((?<columns>[^)]*)\)\s*"
        + @"(VALUES\s*(?<row>\((?<values>[^()]*)\))$|SELECT (?<values>[@\w, ]+?)\s+WHERE)")]
    private static partial Regex Insert { get; }

    [GeneratedRegex(@"^UPDATE (?<table>\w+)\s+SET(\s*\[?(?<column>\w+)]? = (?<value>[^,]+?)\s*(,|WHERE.*|$))+", RegexOptions.Singleline)]
    private static partial Regex Update { get; }

    [GeneratedRegex(@"@(\w+)")]
    private static partial Regex Parameter { get; }

    public static Statement Of(string sql) => Known.GetOrAdd(sql, text => new Statement(text));

    /// <exception cref="StoreException">SQL Server could not hold one of the arguments.</exception>
    public void Check(object? arguments)
    {
        foreach (var (parameter, column) in arguments is null ? [] : Limits)
        {
            column.Check(LengthOf(PropertyOf(arguments!.GetType(), parameter).GetValue(arguments)));
        }
    }

    /// <summary>An INSERT of values becomes one statement with many rows. Other statements share a request.</summary>
    public int Execute(DbConnection connection, Session session, List<object> rows)
    {
        var most = Math.Min(MostRows, session.Database.MostParameters / Math.Max(1, _parameters.Length));
        var values = rows.ConvertAll(Checked);
        var changed = 0;

        // Requests of the same size share one command, which SQLite then keeps prepared.
        using var command = connection.CreateCommand();
        command.Transaction = session.DbTransaction;
        var size = 0;
        for (var next = 0; next < rows.Count; next += size)
        {
            var before = size;
            size = RequestSize(values, next, most);
            if (size != before)
            {
                Prepare(command, size);
            }

            var place = 0;
            foreach (var row in CollectionsMarshal.AsSpan(values).Slice(next, size))
            {
                foreach (var (type, value) in row)
                {
                    Set(command.Parameters[place++], type, value);
                }
            }

            changed += command.ExecuteNonQuery();
        }

        return changed;
    }

    public static void AddParameter(IDbCommand command, string name, Type type, object? value)
    {
        var parameter = command.CreateParameter();
        parameter.ParameterName = name;
        Set(parameter, TypeOf(type), value);
        command.Parameters.Add(parameter);
    }

    private static DbType? TypeOf(Type type) => Types.TryGetValue(Nullable.GetUnderlyingType(type) ?? type, out var known) ? known : null;

    private static void Set(IDbDataParameter parameter, DbType? type, object? value)
    {
        parameter.Value = value ?? DBNull.Value;

        // SQL Server takes a null without a type for text, which it will not store as bytes.
        if (type is { } known)
        {
            parameter.DbType = known;
        }

        if (parameter.DbType is DbType.String or DbType.Binary)
        {
            parameter.Size = LengthOf(value) <= UsualLength ? UsualLength : -1;
        }
    }

    private static int RequestSize(List<Argument[]> rows, int start, int most)
    {
        var size = 0;
        for (var bytes = 0L; size < most && bytes < MostBytes && start + size < rows.Count; size++)
        {
            foreach (var argument in rows[start + size])
            {
                bytes += LengthOf(argument.Value);
            }
        }

        return size;
    }

    private static IEnumerable<(string, SizedColumn)> LimitsIn(string sql, Match insert)
    {
        var update = Update.Match(sql);
        var table = (insert.Success ? insert : update).Groups["table"].Value;
        var assigned = insert.Success
            ? ListIn(insert.Groups["columns"]).Zip(ListIn(insert.Groups["values"]))
            : update.Groups["column"].Captures.Zip(update.Groups["value"].Captures, (column, value) => (column.Value, value.Value));
        foreach (var (name, value) in assigned)
        {
            if (value.StartsWith('@') && SizedColumn.All.GetValueOrDefault((table, name)) is { Width: not null } column)
            {
                yield return (value[1..], column);
            }
        }
    }

    private static string[] ListIn(Group list) => list.Value.Split(',', StringSplitOptions.TrimEntries);

    private static int LengthOf(object? value) => value switch
    {
        string text => text.Length,
        byte[] bytes => bytes.Length,
        _ => 0,
    };

    private static PropertyInfo PropertyOf(Type arguments, string name) =>
        arguments.GetProperty(name) ?? throw new InvalidOperationException($"The arguments lack {name}.");

    private void Prepare(DbCommand command, int rows)
    {
        var text = new StringBuilder(_head);
        command.Parameters.Clear();
        for (var number = 0; number < rows; number++)
        {
            text.Append(number == 0 ? "" : _separator);
            for (var index = 0; index < _pieces.Length; index++)
            {
                text.Append(index % 2 == 0 ? _pieces[index] : $"@{_pieces[index]}_{number}");
            }

            foreach (var name in _parameters)
            {
                var parameter = command.CreateParameter();
                parameter.ParameterName = $"@{name}_{number}";
                command.Parameters.Add(parameter);
            }
        }

        command.CommandText = text.ToString();
    }

    /// <summary>The value of each parameter.</summary>
    private Argument[] Checked(object row)
    {
        var sources = _sources.GetOrAdd(row.GetType(), static (type, statement) => statement.SourcesIn(type), this);
        var arguments = new Argument[sources.Length];
        for (var index = 0; index < sources.Length; index++)
        {
            arguments[index] = new Argument(sources[index].Type, sources[index].Property.GetValue(row));
            foreach (var column in sources[index].Limits)
            {
                column.Check(LengthOf(arguments[index].Value));
            }
        }

        return arguments;
    }

    private Source[] SourcesIn(Type row) => Array.ConvertAll(_parameters, name =>
    {
        var property = PropertyOf(row, name);
        SizedColumn[] limits = [.. Limits.Where(limit => limit.Parameter == name).Select(limit => limit.Column)];
        return new Source(property, TypeOf(property.PropertyType), limits);
    });

    private sealed record Source(PropertyInfo Property, DbType? Type, SizedColumn[] Limits);

    private readonly record struct Argument(DbType? Type, object? Value);
}
