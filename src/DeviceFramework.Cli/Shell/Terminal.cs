using System.Text;
using Spectre.Console;

namespace DeviceFramework.Cli;

/// <summary>Where a command reads and writes: results go to <see cref="Out"/>, all else to <see cref="Error"/>.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private const int WidthOfAFile = 200;

    /// <summary>A write throws <see cref="OutputClosedException"/> once nobody reads it.</summary>
    public TextWriter Out { get; } = output;

    public TextWriter Error { get; } = error;

    public Func<Stream> OpenInput { get; init; } = () => Stream.Null;

    /// <summary>Whether a person watches <see cref="Out"/>, so that it may be coloured and redrawn.</summary>
    public bool IsInteractive { get; init; }

    public static Terminal OfProcess()
    {
        bool redirected = Console.IsOutputRedirected;
        TextWriter output = redirected ? new StreamWriter(RedirectedOutput.Open(), new UTF8Encoding(false)) { AutoFlush = true } : Console.Out;
        return new Terminal(TextWriter.Synchronized(output), Console.Error)
        {
            OpenInput = Console.OpenStandardInput,
            IsInteractive = !redirected && Environment.GetEnvironmentVariable("TERM") != "dumb",
        };
    }

    /// <summary>Spectre.Console over <see cref="Out"/>: plain text unless a person watches.</summary>
    public IAnsiConsole CreateConsole()
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(IsInteractive ? Console.Out : Out),
            Ansi = IsInteractive ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = IsInteractive ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Interactive = IsInteractive ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!IsInteractive)
        {
            console.Profile.Width = WidthOfAFile;
        }

        return console;
    }

    /// <summary>Tells the user something that is not a result.</summary>
    public void Note(string message) => Error.WriteLine(SafeText.Lines(message));

    public void Warn(string message) => Note($"warning: {message}");

    public void Fail(string message) => Note($"error: {message}");
}
