using Pipeline.Engine.Flows;
using Pipeline.Storage;
using Pipeline.Storage.Work;
using Pipeline.Tables;
using Pipeline.Tables.Facts;

namespace Pipeline.Engine.Input;

/// <summary>The results that the new facts of one transaction make stale.</summary>
internal sealed class Touches
{
    // Beyond this in one batch, one mark for the whole flow is cheaper than one for each subject.
    private const int MostSubjects = 64;

    private readonly OrderedDictionary<Flow, HashSet<string>> _subjects = [];

    // For each feed, the flows that are asked about each of its facts, until all of their results are stale.
    private readonly Dictionary<Feed, List<Flow>> _asking = [];

    public void Add(FactBatch batch)
    {
        if (!_asking.TryGetValue(batch.Feed, out var flows))
        {
            flows = _asking[batch.Feed] = Begin(batch.Feed);
        }

        for (var index = flows.Count - 1; index >= 0; index--)
        {
            var subjects = _subjects[flows[index]];
            subjects.UnionWith(SubjectsOfFacts(flows[index], batch));
            if (subjects.Contains(StaleMarks.All))
            {
                flows.RemoveAt(index);
            }
        }
    }

    public void Mark(Transaction transaction)
    {
        foreach (var flow in _subjects.Keys.Where(flow => flow.HasInput(transaction)))
        {
            StaleMarks.Mark(transaction, flow.Name, _subjects[flow]);
        }
    }

    private static HashSet<string> SubjectsOfFacts(Flow flow, FactBatch batch)
    {
        HashSet<string> subjects = [];
        var row = batch.Feed.Table.NewRow();
        foreach (var fact in batch.Facts)
        {
            // A retraction has only its key, which may not say what it touches.
            if (fact.Origin.Retracts
                || flow.SubjectOf(batch.Feed, fact.Read(row)) is not { } subject
                || (subjects.Add(subject) && subjects.Count > MostSubjects))
            {
                return [StaleMarks.All];
            }
        }

        return subjects;
    }

    private List<Flow> Begin(Feed feed)
    {
        List<Flow> asking = [];
        foreach (var flow in Catalog.Current.Flows.Where(flow => flow.Reads.Contains(feed)))
        {
            _subjects.TryAdd(flow, []);
            if (flow.SubjectOf(feed) is { } only)
            {
                _subjects[flow].Add(only);
            }
            else
            {
                asking.Add(flow);
            }
        }

        return asking;
    }
}
