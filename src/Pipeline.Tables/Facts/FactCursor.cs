namespace Pipeline.Tables.Facts;

/// <summary>Steps through sorted pages, to join them with others by key. It loads only the pages that it stops in.</summary>
internal sealed class FactCursor(IReadOnlyList<PageRef> pages)
{
    private int _number;
    private FactPage? _page;
    private int _position;

    public bool IsDone => _number == pages.Count;

    /// <summary>The key that it stands at, unless it is done.</summary>
    public ReadOnlySpan<byte> Key => _page is null ? pages[_number].FirstKey : new Fact(_page, _position).Key;

    /// <summary>Moves past a key, and gives its fact if there is one.</summary>
    public Fact? Take(ReadOnlySpan<byte> key)
    {
        while ((_page ?? Open(key)) is { } page)
        {
            var fact = new Fact(page, _position);
            var order = fact.Key.SequenceCompareTo(key);
            if (order > 0)
            {
                break;
            }

            _position = fact.End;
            if (_position == page.Data.Length)
            {
                _page = null;
                _number++;
            }

            if (order == 0)
            {
                return fact;
            }
        }

        return null;
    }

    /// <summary>Moves past a key without loading a page that ends with it.</summary>
    public void Pass(ReadOnlySpan<byte> key)
    {
        while (_page is null && !IsDone && key.SequenceCompareTo(pages[_number].LastKey) >= 0)
        {
            _number++;
        }

        Take(key);
    }

    private FactPage? Open(ReadOnlySpan<byte> key)
    {
        while (!IsDone && key.SequenceCompareTo(pages[_number].LastKey) > 0)
        {
            _number++;
        }

        _position = 0;
        _page = IsDone || key.SequenceCompareTo(pages[_number].FirstKey) < 0 ? null : pages[_number].Load();
        return _page;
    }
}
