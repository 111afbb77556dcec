using System.Runtime.InteropServices;

namespace DeviceFramework.Cli.Boards;

/// <summary>The computer that the board commands run on: its programs, ports and clock. Tests replace them with doubles.</summary>
internal sealed record Workstation
{
    public Func<string, string?> GetVariable { get; init; } = Environment.GetEnvironmentVariable;

    public IProgramRunner Programs { get; init; } = new ProcessRunner();

    public IBoardPorts Ports { get; init; } = new SerialBoardPorts();

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public OSPlatform Platform { get; init; } =
        OperatingSystem.IsWindows() ? OSPlatform.Windows : OperatingSystem.IsMacOS() ? OSPlatform.OSX : OSPlatform.Linux;
}
