using Pipeline.Host;
using Pipeline.Host.Shell;

var profile = StartupProfile.Start(args);
Modules.Join();
var exitCode = await CommandLine.RunAsync(args, Terminal.OfThisProcess(), CancellationToken.None);
profile?.Keep();
return exitCode;
