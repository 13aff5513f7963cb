using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Pipeline.Engine.Flows;
using Pipeline.Engine.Input;
using Pipeline.Storage;
using Pipeline.Storage.Facts;
using Pipeline.Tables;
using Pipeline.Workers.Service;
using Waiting = Pipeline.Engine.Input.Waiting<Pipeline.Workers.Broker.ReceivedMessage>;

namespace Pipeline.Workers.Broker;

/// <summary>Stores the broker's messages, or sets them aside. While the database is away, they wait unacknowledged.</summary>
internal sealed partial class MessageIntake(Database database, WorkSignal signal, Stalls stalls, ILogger<MessageIntake> log)
{
    private const int MostBytes = 32 << 20;

    private GroupCommit<ReceivedMessage>? _commit;

    /// <summary>How many messages of one queue can wait at a time.</summary>
    public int Prefetch { get; init; } = int.MaxValue;

    /// <summary>Completes when the message is durable, as facts or set aside. Only then may it be acknowledged.</summary>
    public Task ReceiveAsync(Feed feed, byte[] body, PartOfDelivery? part, CancellationToken token)
    {
        try
        {
            return StoreAsync(ReceivedMessage.Read(feed, body, database.Clock.GetUtcNow(), part), token);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return StoreAsync(new ReceivedMessage(feed, body, part).Postponed($"The message could not be read: {error.Message}"), token);
        }
    }

    public Task StoreAsync(ReceivedMessage message, CancellationToken token) =>
        LazyInitializer.EnsureInitialized(ref _commit, NewCommit).StoreAsync(message, token);

    private GroupCommit<ReceivedMessage> NewCommit() =>
        new(each => each.Body.Length, MostBytes, StoreAsync) { Pause = database.GatherPause, FullCount = Prefetch / database.GroupsAtOnce };

    // Whatever is dropped from the group here has been stored, or is no longer waited for.
    private async Task StoreAsync(List<Waiting> group)
    {
        stalls.Begin(Stall.Messages, StoreWatch.NoAnswer);
        for (var failures = 1; group.Count > 0 && TryStore(group) is { } error; failures++)
        {
            stalls.Note(Stall.Messages, error.GetBaseException().Message);
            LogWaiting(group.Count, error.GetBaseException().Message);
            await Task.Delay(ServiceLoop.BackOff(failures));
            group.RemoveAll(waiting => waiting.Stored.Task.IsCompleted || waiting.Token.IsCancellationRequested);
        }

        stalls.End(Stall.Messages);
    }

    /// <summary>
    /// Returns an error only where the database takes nothing at all. A message that alone cannot be stored is set aside.
    /// </summary>
    private Exception? TryStore(List<Waiting> group) => TryCommit(group) is null
        ? null
        : TryCommit([]) ?? group.Select(TryStoreAlone).FirstOrDefault(error => error is not null);

    private Exception? TryStoreAlone(Waiting waiting) => TryCommit([waiting]) is { } error
        ? TryCommit(
            [waiting with { Item = waiting.Item.Postponed($"The message could not be stored: {error.GetBaseException().Message}") }])
        : null;

    private Exception? TryCommit(List<Waiting> group)
    {
        using var activity = Telemetry.Traces.StartActivity("store messages")?.SetTag("messages", group.Count);
        try
        {
            var messages = group.ConvertAll(waiting => waiting.Item);
            database.Write(transaction => ReceivedMessage.Store(transaction, messages));
        }
        catch (Exception error)
        {
            activity?.SetStatus(ActivityStatusCode.Error);
            return error;
        }

        signal.Pulse();
        group.ForEach(Complete);
        return null;
    }

    private void Complete(Waiting waiting)
    {
        var message = waiting.Item;
        waiting.Stored.TrySetResult();
        Telemetry.CountMessage(message.Feed.Name, setAside: message.Reason is not null);
        if (message.Reason is not null)
        {
            LogSetAside(message.Body.Length, message.Feed.Exchange);
        }
    }

    [LoggerMessage(LogLevel.Warning, "A message of {Bytes} bytes on {Exchange} was set aside; `pipeline failed list` says why")]
    private partial void LogSetAside(int bytes, string exchange);

    [LoggerMessage(LogLevel.Error, "{Count} message(s) are waiting for the database: {Cause}")]
    private partial void LogWaiting(int count, string cause);
}
