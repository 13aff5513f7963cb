using Pipeline.Host.Tests.Deliveries;
using Pipeline.Service.Tests.Harness;

namespace Pipeline.Host.Tests.Upkeep;

public sealed class StartupProfileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_run_needs_no_profile_survives_a_broken_one_and_leaves_one_without_data()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && Environment.ProcessorCount > 1, "Needs XDG_DATA_HOME and a second core.");
        Array.ForEach([.. Nights.Basis, Nights.Policies([77310])], file => _folder.Write("in/" + file.Item1, file.Item2));
        var profile = _folder.Write("home/pipeline/run.profile", "cut off");

        Assert.Equal(0, await RunAsync(home: _folder.Write("not-a-folder", "")));
        Assert.Equal(0, await RunAsync(home: _folder["home"]));

        Assert.Equal([profile], Directory.GetFiles(_folder["home/pipeline"]));
        Assert.Contains("Pipeline.Health", await File.ReadAllTextAsync(profile, TestContext.Current.CancellationToken));
        Assert.DoesNotContain("P77310", await File.ReadAllTextAsync(profile, TestContext.Current.CancellationToken));
    }

    private async Task<int> RunAsync(string home)
    {
        string[] arguments = [Path.Combine(AppContext.BaseDirectory, "pipeline.dll"), "run", "in", "--as-of", Nights.AsOf];
        using var process = new Child("dotnet", arguments, _folder.Root, [new("XDG_DATA_HOME", home)]);
        return await process.ExitCodeAsync();
    }
}
