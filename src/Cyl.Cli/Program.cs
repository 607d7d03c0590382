using System.Runtime.InteropServices;
using System.Text;
using Cyl.Cli;
using Cyl.Host.Notes;

var utf8 = new UTF8Encoding(false);
if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
    Console.OutputEncoding = utf8;
var output = new StreamWriter(new StandardOutput(), utf8, bufferSize: 1 << 16) { NewLine = "\n" };
TextWriter error =
    TextWriter.Synchronized(new StreamWriter(new StandardError(), utf8) { NewLine = "\n", AutoFlush = true });

// Whatever a plugin prints must not end up inside the results.
Console.SetOut(new PluginConsole(error));
Console.SetError(Console.Out);

if (Environment.GetEnvironmentVariable("CYL_DEBUG") is not null)
    PluginFailure.Observer = new StackPrinter(error).Print;

// The first signal asks the work to stop; a second one ends the process.
using var stop = new CancellationTokenSource();
void OnSignal(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);

// SIGXFSZ would end the process at a limit on the size of files. Ignored, it lets the write fail and be cleaned up.
const PosixSignal FileTooLarge = (PosixSignal)25;
using var tooLarge = OperatingSystem.IsWindows()
    ? null
    : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);

// Returning would wait for any thread that a plugin has left running.
Environment.Exit(App.Run(new Terminal(args, output, error, ShowsProgress: !Console.IsErrorRedirected, stop.Token)));
