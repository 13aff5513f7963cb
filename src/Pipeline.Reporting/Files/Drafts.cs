using System.Collections.Concurrent;
using Pipeline.Engine.Flows;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Reporting.Files;

/// <summary>
/// The files with a row for each policy, written while one core commits those rows and the others would idle. A draft becomes the result
/// file only if its pages are those that were stored.
/// </summary>
internal sealed class Drafts(string folder, CsvStyle style) : IDisposable
{
    private readonly ConcurrentDictionary<Table, List<string>> _hashes = new();

    public void Write(Outcome outcome)
    {
        foreach (var (table, pages) in outcome.Pages)
        {
            try
            {
                Directory.CreateDirectory(folder);

                // On one core. The commit needs the other, and takes longer.
                CsvFile.Write(PathOf(table), table, pages.Rows(table), style);
                _hashes[table] = [.. pages.Select(page => page.Identity)];
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // The file is then written after the commit, and that attempt reports the cause.
            }
        }
    }

    public bool TryPublish(Table table, IEnumerable<PageRef> stored, string path)
    {
        if (_hashes.GetValueOrDefault(table)?.SequenceEqual(stored.Select(page => page.Identity)) != true)
        {
            return false;
        }

        File.Move(PathOf(table), path, overwrite: true);
        return true;
    }

    public void Dispose() => _hashes.Keys.ToList().ForEach(table => File.Delete(PathOf(table)));

    private string PathOf(Table table) => Path.Combine(folder, $".{table.Name}.draft");
}
