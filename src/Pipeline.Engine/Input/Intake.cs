using Pipeline.Contracts;
using Pipeline.Engine.Flows;
using Pipeline.Engine.Signing;
using Pipeline.Storage;
using Pipeline.Storage.Facts;
using Pipeline.Storage.Work;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Engine.Input;

/// <summary>
/// The one way in. In one transaction it stores events' ids, facts and findings, and marks the results that they make stale.
/// </summary>
internal sealed class Intake(Database database, WorkSignal signal)
{
    private const int MostInOneCommit = 8 << 20;

    private GroupCommit<FactBatch>? _commit;

    public static EventKind SettingEvent { get; } = new("settings.changed", typeof(SettingChanged), "A calculation setting has changed.");

    /// <summary>Returns once the batches are durable. Only then may their messages be acknowledged.</summary>
    public void Store(IReadOnlyList<FactBatch> batches)
    {
        database.Write(transaction => Store(transaction, batches));
        signal.Pulse();
    }

    /// <summary>The same for one batch, which shares its commit with those that arrive meanwhile.</summary>
    public Task StoreAsync(FactBatch batch, CancellationToken token)
    {
        _ = batch.Facts.Hash; // Hashed by the sender, while the commit before is written.
        return LazyInitializer.EnsureInitialized(ref _commit, () => new(each => each.Facts.Data.Length, MostInOneCommit, StoreGroup))
            .StoreAsync(batch, token);
    }

    /// <summary>Stores facts as part of a larger transaction.</summary>
    public static void Store(Transaction transaction, IReadOnlyList<FactBatch> batches)
    {
        var stale = new Touches();
        var findings = new FindingReconciliation(transaction);
        var pages = new SharedPages(transaction, batches);
        var inbox = new Inbox(transaction, batches);
        var tally = new DeliveryTally(transaction);
        findings.ReadAhead(batches.Select(batch => batch.Feed));
        foreach (var batch in batches)
        {
            var arrival = inbox.Receive(batch);
            if (arrival == Arrival.Duplicate)
            {
                continue;
            }

            var counted = Counted(transaction, tally, arrival == Arrival.Conflicting ? Conflict(batch) : batch, arrival);
            var accepted = Stamped(counted, transaction);
            if (accepted.Delivery is not null || accepted.Findings.Count > 0)
            {
                // Both are held against the facts that came before them.
                pages.Flush();
            }

            if (accepted.Facts.Count > 0 && pages.Append(accepted))
            {
                stale.Add(accepted);
            }

            findings.Apply(accepted, arrival);
        }

        pages.Flush();
        tally.Complete();
        stale.Mark(transaction);
    }

    /// <summary>Marks every result that reads a feed. Input of no known table may concern them all.</summary>
    public static void MarkReaders(Transaction transaction, Feed feed)
    {
        var readers = Catalog.Current.Flows.Where(flow => feed == Feed.Unassigned || flow.Reads.Contains(feed));
        foreach (var flow in readers.Where(flow => flow.HasInput(transaction)))
        {
            StaleMarks.Mark(transaction, flow.Name, StaleMarks.All);
        }
    }

    /// <summary>Stores the settings that differ from those in force, and audits all but the date. A null restores the default.</summary>
    /// <returns>A sentence on each change that was audited.</returns>
    public List<string> Set(IEnumerable<(Setting Setting, string? Text)> settings, Actor? actor = null)
    {
        using var snapshot = Snapshot.Latest(database);
        var changes = settings.Select(given => new SettingChanged(given.Setting.Name, given.Setting.TextIn(snapshot), given.Text))
            .Where(change => change.From != change.To)
            .ToList();
        var audited = changes.FindAll(change => change.Setting != Setting.AsOf.Name);
        if (changes.Count > 0)
        {
            var rows =
                changes.ConvertAll(change => Settings.Table.NewRow().With(Settings.Name, change.Setting).With(Settings.Value, change.To));
            database.Write(transaction =>
            {
                // Settings follow the order of commits, whatever the clocks of the workers say.
                var origin = new Origin(DateTimeOffset.UnixEpoch, $"settings-{transaction.Revision:D19}", "settings");
                Store(transaction, [FactBatch.Of(Settings.Feed, origin, rows)]);
                foreach (var change in audited)
                {
                    Audit.Record(transaction, actor ?? Actor.Program, "setting-changed", Describe(change));
                    SettingEvent.Publish(transaction, change);
                }
            });
            signal.Pulse();
        }

        return audited.ConvertAll(Describe);
    }

    private Task StoreGroup(List<Waiting<FactBatch>> group)
    {
        Store(group.ConvertAll(waiting => waiting.Item));
        return Task.CompletedTask;
    }

    private static string Describe(SettingChanged change) =>
        $"Changes the setting {change.Setting} from {change.From ?? "its default"} to {change.To ?? "its default"}.";

    /// <summary>Counts a batch towards its delivery. One that comes after the delivery is over stands alone.</summary>
    private static FactBatch Counted(Transaction transaction, DeliveryTally tally, FactBatch batch, Arrival arrival)
    {
        var rejected = batch.Findings.Count(finding => finding.Severity == Severity.Rejected);
        if (batch.Delivery is not { } delivery || tally.Count(delivery, batch.Facts.Count, rejected))
        {
            return batch;
        }

        if (DeliveryLog.Find(transaction, delivery) is { State: DeliveryState.Retracted })
        {
            return batch with { Facts = FactPage.Empty, Findings = [] };
        }

        const string Reason = "was over when this event came, so the event counts by itself; give each delivery a new id";
        var late = new Finding(Severity.Warning, batch.Feed.Exchange, null, "delivery", delivery, Reason);
        return batch with { Delivery = null, Findings = arrival == Arrival.Mended ? batch.Findings : [.. batch.Findings, late] };
    }

    private static FactBatch Stamped(FactBatch batch, Transaction transaction) => batch with
    {
        Facts = batch.Facts.WithOrigins(
            origin => origin.IsAmendment ? origin : origin with { Revision = transaction.Revision, Delivery = batch.Delivery }),
    };

    private static FactBatch Conflict(FactBatch batch) => batch with
    {
        Facts = FactPage.Empty,
        Findings =
        [
            new Finding(
                Severity.Warning, batch.Feed.Exchange, null, "id", batch.Id,
                "was used by an earlier event that said something else; this one was ignored as a duplicate, so send it with a new id"),
        ],
    };
}
