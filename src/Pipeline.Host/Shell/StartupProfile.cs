using System.Runtime;

namespace Pipeline.Host.Shell;

/// <summary>
/// Has the runtime compile on an idle core what a command needed the last time. A profile names methods and holds no data. Where none
/// can be kept, the command only starts more slowly.
/// </summary>
/// <remarks>
/// The runtime writes a profile in place, and can crash on one that two processes have written at once. So each process has a copy of its
/// own, which replaces the shared one when it is whole.
/// </remarks>
internal sealed class StartupProfile
{
    private readonly string _shared;
    private readonly string _own;

    private StartupProfile(string folder, string command)
    {
        _shared = Path.Combine(folder, command + ".profile");
        _own = $"{_shared}.{Guid.NewGuid():N}";
        Directory.CreateDirectory(folder);
        if (File.Exists(_shared))
        {
            File.Copy(_shared, _own);
        }

        ProfileOptimization.SetProfileRoot(folder);
        ProfileOptimization.StartProfile(Path.GetFileName(_own));
        File.Delete(_own);
    }

    public static StartupProfile? Start(string[] arguments)
    {
        var home = Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        try
        {
            return home.Length > 0 && arguments is ["run" or "year-end" or "proposal", ..]
                ? new StartupProfile(Path.Combine(home, "pipeline"), arguments[0])
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Keep()
    {
        ProfileOptimization.StartProfile(null);
        try
        {
            using (var file = new FileStream(_own, FileMode.Open, FileAccess.ReadWrite))
            {
                file.Flush(flushToDisk: true);
            }

            File.Move(_own, _shared, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // On one core the runtime records nothing.
        }
    }
}
