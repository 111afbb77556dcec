namespace DeviceFramework.Cli.Boards;

/// <summary>How one run of an image ended.</summary>
/// <param name="Fault">What went wrong, if anything did.</param>
/// <param name="BlamesTest">Whether the running test is the likely cause, so that the later ones are worth another run.</param>
internal sealed record RunEnd(string? Fault, bool BlamesTest = false)
{
    public static RunEnd Whole { get; } = new(Fault: null);

    public static RunEnd Early { get; } = new("The program stopped before its end.");

    public static RunEnd InATest(string fault) => new(fault, BlamesTest: true);
}

/// <summary>Where tests run: the virtual device or a board.</summary>
internal interface ITestDevice
{
    string Name { get; }

    /// <summary>For a dry run. The image is null if it has not been built.</summary>
    Task PrintPlanAsync(DeploymentImage? image);

    /// <summary>Runs an image from its start until it ends, crashes or takes too long.</summary>
    /// <exception cref="InvalidDataException">This image does not suit the device.</exception>
    /// <exception cref="IOException">The device cannot be used.</exception>
    Task<RunEnd> RunAsync(DeploymentImage image, TestRun run, TestLimits limits);
}
