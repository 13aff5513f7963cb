namespace Pipeline.Engine.Input;

/// <summary>Something that waits to be committed.</summary>
internal sealed record Waiting<T>(T Item, CancellationToken Token)
{
    public TaskCompletionSource Stored { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>
/// Commits what arrives during one commit together in the next, in order. So a stream of small items shares its writes to disk, and a
/// lone one waits at most for one pause.
/// </summary>
/// <param name="bytes">The size of an item.</param>
/// <param name="mostBytes">A group is closed when it reaches this.</param>
/// <param name="commit">Stores a group. It may complete items itself; the rest complete, or fail, as it does.</param>
internal sealed class GroupCommit<T>(Func<T, int> bytes, int mostBytes, Func<List<Waiting<T>>, Task> commit)
{
    private const int MostPauses = 10;

    private readonly Queue<Waiting<T>> _waiting = new();
    private TaskCompletionSource? _filled;
    private bool _isWriting;

    /// <summary>A group waits for more items until none has come for so long.</summary>
    public TimeSpan Pause { get; init; }

    /// <summary>With so many it waits no longer.</summary>
    public int FullCount { get; init; } = int.MaxValue;

    /// <summary>Completes when the item is durable.</summary>
    public Task StoreAsync(T item, CancellationToken token)
    {
        var waiting = new Waiting<T>(item, token);
        lock (_waiting)
        {
            _waiting.Enqueue(waiting);
            if (_waiting.Count >= FullCount)
            {
                _filled?.TrySetResult();
            }

            if (!_isWriting)
            {
                _isWriting = true;
                _ = Task.Run(WriteAllAsync, CancellationToken.None);
            }
        }

        return waiting.Stored.Task.WaitAsync(token);
    }

    private async Task WriteAllAsync()
    {
        while (await GatherAsync() is { Count: > 0 } group)
        {
            try
            {
                await commit(group);
                group.ForEach(waiting => waiting.Stored.TrySetResult());
            }
            catch (Exception error)
            {
                group.ForEach(waiting => waiting.Stored.TrySetException(error));
            }
        }
    }

    private async ValueTask<List<Waiting<T>>> GatherAsync()
    {
        var seen = 0;
        for (var pauses = 0; Pause > TimeSpan.Zero && pauses < MostPauses && Filling(ref seen) is { } filled; pauses++)
        {
            await filled.WaitAsync(Pause).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return NextGroup();
    }

    /// <summary>Completes when the group is full. Null if it is full already, or has stopped growing.</summary>
    private Task? Filling(ref int seen)
    {
        lock (_waiting)
        {
            var before = seen;
            seen = _waiting.Count;
            var isGrowing = seen > before && seen < FullCount && _waiting.Sum(waiting => (long)bytes(waiting.Item)) < mostBytes;
            _filled = isGrowing ? new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously) : null;
            return _filled?.Task;
        }
    }

    private List<Waiting<T>> NextGroup()
    {
        lock (_waiting)
        {
            var group = new List<Waiting<T>>(_waiting.Count);
            for (long size = 0; size < mostBytes && _waiting.TryDequeue(out var next); size += bytes(next.Item))
            {
                group.Add(next);
            }

            _isWriting = group.Count > 0;
            return group;
        }
    }
}
