using System.Text;
using CsCheck;
using Pipeline.Tables;

namespace Pipeline.Deliveries.Tests;

/// <summary>The quick ways to fold and find names, each against the plain one.</summary>
public class KeyTests
{
    [Fact]
    public void A_name_is_folded_from_its_bytes_as_from_its_text() => Gen.String[Gen.Char["@AZ[`az{09-_~ü"], 1, 26].ForAll(2000, name =>
        Assert.Equal(Keys.Of(name), Keys.WriteIdentifier(Encoding.UTF8.GetBytes(name), new ByteWriter()).ToArray()));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3000)]
    public void Many_keys_are_found_at_once_as_each_is_alone(int known)
    {
        var index = new KeyIndex();
        Enumerable.Range(0, known).ToList().ForEach(number => index.Add(Keys.Of($"P{2 * number}")));
        var wanted = Enumerable.Range(0, 500).ToList();
        var keys = new ByteWriter();
        int[] ends = [.. wanted.Select(number => Keys.WriteIdentifier(Encoding.UTF8.GetBytes($"p{number}"), keys).Length)];
        var found = new int[ends.Length];

        index.FindAll(keys.Written, ends, found);

        Assert.Equal(wanted.Select(number => number % 2 == 0 && number / 2 < known ? number / 2 : KeyIndex.Absent), found);
    }

    [Fact]
    public void Names_that_look_alike_at_a_glance_are_never_taken_for_each_other()
    {
        var cache = new PairCache<int>();
        cache.Offer("KV1-A00"u8, "women"u8, 1);
        cache.Offer("KV2-A00"u8, "women"u8, 2);

        Assert.Equal(1, cache.Find("KV1-A00"u8, "women"u8)?.Value);
        Assert.Null(cache.Find("KV2-A00"u8, "women"u8));
        Assert.Null(cache.Find("KV1-A00"u8, "wOmen"u8));
    }
}
